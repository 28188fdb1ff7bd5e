/** The steps of a plan under one assignment to its fixed variables. */
import { productOf } from "../../kernel/formula/integers.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { IntegerWeights } from "../shared/integer_weights.ts";
import type { Bags, Step } from "./bags.ts";
import type { Contractor } from "./contractor.ts";
import type { Contraction, KeyClause } from "./job.ts";
import type { Numbers } from "./numbers.ts";
import type { Table } from "./table.ts";

/** Small factors are multiplied first if they have at most this many variables together, and that many fewer than the bag. */
const GATHERING = { denseBits: 16, sparseBits: 10, fewerBits: 4 };

export type Shape = Pick<Contraction, "summed" | "kept" | "clauses">;

export function timesPowerOfTwo(integer: bigint, exponent: number): Rational {
  const power = 1n << BigInt(Math.abs(exponent));
  return exponent < 0 ? Rational.of(integer, power) : Rational.of(integer * power);
}

export class Slice {
  /** By step, but for the last of each component. Unless the tables are kept, only those are valid that wait. */
  readonly tables = new Map<Step, Table>();

  /** `literals` are true in it. Without `weights`, the question is only whether there is a model. */
  constructor(
    readonly bags: Bags,
    readonly contractor: Contractor,
    readonly literals: ReadonlySet<number>,
    readonly numbers: Numbers,
    private readonly weights?: IntegerWeights,
  ) {}

  /** Carries out the steps, and returns the slice's count under the integer weights. */
  fill({ keepsTables }: { keepsTables: boolean }): Rational {
    const { bags: { settled, steps }, contractor, numbers, tables } = this;
    if (this.keyClauses(settled).length > 0) return Rational.ZERO;
    const constants = [...this.literals].map((literal) => this.weightsOf(Math.abs(literal))?.[+(literal > 0)] ?? 1n);
    let exponent = 0;
    for (const step of steps) {
      const taken = step.inputs.map((input) => tables.get(input)!);
      const shape = {
        summed: this.bitsOf(step.variables),
        kept: this.bitsOf(step.kept),
        clauses: this.keyClauses(step.clauses),
      };
      const table = step.isHidden || this.weights === undefined
        ? contractor.contract({ ...shape, factors: taken, arithmetic: "or", width: 1 }, step.isDense)
        : this.sum(shape, [...taken, ...this.weighed(step)], step.isDense);
      if (table.most === -Infinity) return Rational.ZERO;
      if (step.kept.length > 0) tables.set(step, table);
      else {
        const [integer, shift] = numbers.read(table, 0);
        constants.push(integer);
        exponent += shift;
      }
      contractor.memory.replace(keepsTables ? [] : taken, step.kept.length > 0 ? [table] : []);
    }
    return timesPowerOfTwo(productOf(constants), exponent + numbers.exponent);
  }

  /** The table that sums the product of the factors. It lies on top of the memory. */
  sum(shape: Shape, factors: readonly Table[], isDense: boolean): Table {
    const { summed, kept } = shape;
    const most = Math.min(
      summed.length + kept.length - GATHERING.fewerBits,
      isDense ? GATHERING.denseBits : GATHERING.sparseBits,
    );
    const sorted = this.gathered(factors, most).sort((left, right) => left.most - right.most);
    const table = this.contractor.contract({
      ...shape,
      factors: sorted,
      ...this.numbers.formFor(sorted, summed.length),
    }, isDense);
    return table.most === -Infinity ? table : this.numbers.adopt(table);
  }

  /** New tables of the weights of a step's variables. */
  weighed({ variables }: Step): Table[] {
    return variables.flatMap((variable) => {
      const pair = this.weightsOf(variable);
      return pair === undefined ? [] : this.numbers.weigh(this.bags.keyBits[variable], pair);
    });
  }

  /** Where the variable is 0 and 1. Undefined if both are 1. */
  weightsOf(variable: number): [bigint, bigint] | undefined {
    const position = this.weights?.positions[variable] ?? -1;
    return position < 0 ? undefined : [this.weights!.negative[position], this.weights!.positive[position]];
  }

  bitsOf(variables: readonly number[]): number[] {
    return variables.map((variable) => this.bags.keyBits[variable]);
  }

  /** What the slice leaves of these clauses. */
  keyClauses(clauses: readonly Int32Array[]): KeyClause[] {
    const { literals, bags: { keyBits }, contractor: { memory } } = this;
    memory.meter.spendOnClauses(clauses);
    return clauses.filter((clause) => !clause.some((literal) => literals.has(literal))).map((clause) =>
      [...clause].filter((literal) => !literals.has(-literal)).map((literal) =>
        2 * keyBits[Math.abs(literal)] + +(literal < 0)
      )
    );
  }

  /** Replaces the smallest factors by their product, so that a large step has fewer to multiply in each of its rows. */
  private gathered(factors: readonly Table[], mostBits: number): Table[] {
    const small: Table[] = [];
    const large: Table[] = [];
    let bits = new Set<number>();
    for (const table of factors.toSorted((left, right) => left.bits.length - right.bits.length)) {
      const union = bits.union(new Set(table.bits));
      (union.size <= mostBits ? small : large).push(table);
      if (union.size <= mostBits) bits = union;
    }
    if (small.length < 2 || factors.length < 3) return [...factors];
    const product = this.sum({ summed: [], kept: [...bits], clauses: [] }, small, true);
    return product.most === -Infinity ? [...factors] : [product, ...large];
  }
}
