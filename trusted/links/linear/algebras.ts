import { SKOLEM } from "../../kernel/formula/circuit.ts";
import type { FoldingBuilder } from "../shared/circuit_folding.ts";
import type { IntegerWeights } from "../shared/integer_weights.ts";
import { productOf } from "../../kernel/formula/integers.ts";
import type { Algebra } from "../shared/linear/algebra.ts";

/** A hidden variable has no weights, and one value of it is as good as both. */
export function counting(
  { positions, positive, negative, totals }: IntegerWeights,
  shown: Uint8Array,
): Algebra<bigint> {
  return {
    one: 1n,
    times: (first, second) => first === 1n ? second : first * second,
    plus: (first, second) => first + second,
    withLiteral(value: bigint, literal: number): bigint {
      const position = positions[Math.abs(literal)];
      return position < 0 ? value : value * (literal > 0 ? positive : negative)[position];
    },
    withAll(value: bigint, literals: readonly number[], free: readonly number[]): bigint {
      const factors = [value];
      let doublings = 0;
      for (const literal of literals) {
        const position = positions[Math.abs(literal)];
        if (position >= 0) factors.push((literal > 0 ? positive : negative)[position]);
      }
      for (const variable of free) {
        if (positions[variable] >= 0) factors.push(totals[positions[variable]]);
        else doublings += shown[variable];
      }
      return productOf(factors) << BigInt(doublings);
    },
  };
}

export function building(builder: FoldingBuilder, shown: Uint8Array): Algebra<number> {
  const factorOf = (literal: number): number => shown[Math.abs(literal)] ? literal : builder.add(SKOLEM, [literal]);
  return {
    one: builder.truth,
    times: (first, second) => builder.and([first, second]),
    plus: (first, second) => builder.or(first, second),
    withLiteral: (node, literal) => builder.and([factorOf(literal), node]),
    withAll: (node, literals) => builder.and([...literals.map(factorOf), node]),
  };
}
