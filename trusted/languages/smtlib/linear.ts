/** A script that only compares sums of integers, as linear constraints over their bits. */
import { type Constraint, isTrivial, normalized } from "../../links/shared/constraint.ts";
import { spendOnSum } from "../shared/linear/costs.ts";
import type { ConstantBits } from "./constant_bits.ts";
import { conjuncts } from "./facts.ts";
import { flattened, inequalitiesOf, type Multiples } from "./inequalities.ts";
import type { Range } from "./ranges.ts";
import type { Script, Term } from "./term.ts";

/** A sum of multiples of declared constants, and its bounds. A Boolean is 0 or 1. */
export interface LinearFact {
  readonly multiples: Multiples;
  readonly least?: bigint;
  readonly most: bigint;
}

/** Undefined unless the assertions are a conjunction of Boolean constants and comparisons of such sums. */
export function linearFacts({ assertions, budget }: Script): LinearFact[] | undefined {
  const found: LinearFact[] = [];
  for (const [term, holds] of conjuncts(assertions.map((one) => [one, true]), budget)) {
    const truth = BigInt(holds);
    if (term.operator === "declared") found.push({ multiples: [[term, 1n]], least: truth, most: truth });
    else if (term.value !== undefined) found.push({ multiples: [], most: term.value === truth ? 0n : -1n });
    else {
      const [first, opposite] = inequalitiesOf([term, holds]);
      if (first === undefined) return undefined;
      const { multiples, bound } = flattened(first, budget);
      if (multiples.some(([{ operator }]) => operator !== "declared")) return undefined;
      found.push({ multiples, least: opposite && bound, most: bound });
    }
  }
  return found;
}

export function linearConstraints(
  facts: readonly LinearFact[],
  { budget }: Script,
  ranges: ReadonlyMap<Term, Range>,
  { variablesOf }: ConstantBits,
): Constraint[] {
  const inRange = Array.from(
    ranges,
    ([term, { low, high }]): LinearFact => ({ multiples: [[term, 1n]], least: low, most: high }),
  );
  return [...facts, ...inRange].map(({ multiples, least, most }) => {
    const terms = multiples.flatMap(([constant, multiple]) => {
      const bits = variablesOf.get(constant)!;
      const sign = (ranges.get(constant)?.low ?? 0n) < 0n ? bits.length - 1 : undefined;
      budget.spend("summands", bits.length, constant.line);
      const own = bits.map((literal, bit) => ({
        coefficient: (bit === sign ? -multiple : multiple) << BigInt(bit),
        literal,
      }));
      spendOnSum(budget, own, constant.line);
      return own;
    });
    return normalized(terms, { least, most });
  }).filter((constraint) => !isTrivial(constraint));
}
