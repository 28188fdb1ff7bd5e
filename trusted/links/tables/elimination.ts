import { productOf } from "../../kernel/formula/integers.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { IntegerWeights } from "../shared/integer_weights.ts";
import type { Bags, Step } from "./bags.ts";
import type { Contractor } from "./contractor.ts";
import { ExactNumbers } from "./exact_numbers.ts";
import type { Contraction, KeyClause } from "./job.ts";
import type { Form, Numbers } from "./numbers.ts";
import type { Memory, Table } from "./table.ts";

/** Small factors are multiplied first if they have at most this many variables together, and that many fewer than the bag. */
const GATHERING = { denseBits: 16, sparseBits: 10, fewerBits: 4 };

/** What is to be summed. Without it, the question is only whether there is a model. */
export interface Weighing {
  readonly weights: IntegerWeights;
  readonly Numbers: new (memory: Memory) => Numbers;
}

export interface Total {
  /** The count under the integer weights. */
  readonly sum: Rational;
  /** The most roundings of any slice. */
  readonly roundings: number;
}

/** Carries out a plan. */
export class Elimination {
  /** By fixed variable: its literal that is true in the current slice. Others have 0. */
  private readonly values: Int32Array;

  constructor(private readonly problem: Problem, private readonly bags: Bags, private readonly contractor: Contractor) {
    this.values = new Int32Array(problem.variables + 1);
  }

  total(weighing?: Weighing): Total {
    const { bags: { fixed }, contractor: { memory } } = this;
    let [sum, roundings] = [Rational.ZERO, 0];
    memory.meter.spend("slices", 2 ** fixed.length);
    for (let slice = 0; slice < 2 ** fixed.length; slice++) {
      fixed.forEach((variable, place) => this.values[variable] = slice >> place & 1 ? variable : -variable);
      const numbers = new (weighing?.Numbers ?? ExactNumbers)(memory);
      const product = this.productOfSlice(numbers, weighing?.weights);
      memory.clear();
      const power = 1n << BigInt(Math.abs(numbers.exponent));
      sum = sum.plus(numbers.exponent < 0 ? Rational.of(product, power) : Rational.of(product * power));
      roundings = Math.max(roundings, numbers.roundings);
    }
    return { sum, roundings };
  }

  private productOfSlice(numbers: Numbers, weights?: IntegerWeights): bigint {
    const { bags: { fixed, settled, steps }, contractor, values } = this;
    if (this.keyClauses(settled).length > 0) return 0n;
    const constants = fixed.map((variable) => weightsOf(variable, weights)?.[+(values[variable] > 0)] ?? 1n);
    const tables = new Map<Step, Table>();
    for (const step of steps) {
      const taken = step.inputs.map((input) => tables.get(input)!);
      const table = contractor.contract(this.contractionOf(step, taken, numbers, weights), step.isDense);
      if (table.most === -Infinity) return 0n;
      if (step.kept.length > 0) tables.set(step, numbers.adopt(table));
      else constants.push(numbers.integerOf(table));
      contractor.memory.replace(taken, tables.get(step));
    }
    return productOf(constants);
  }

  private contractionOf(step: Step, taken: readonly Table[], numbers: Numbers, weights?: IntegerWeights): Contraction {
    const { keyBits } = this.bags;
    const [summed, kept] = [step.variables, step.kept].map((variables) => variables.map((one) => keyBits[one]));
    const shape = { summed, kept, clauses: this.keyClauses(step.clauses) };
    if (weights === undefined || !this.problem.shown[step.variables[0]]) {
      return { ...shape, factors: taken, arithmetic: "or", width: 1 };
    }
    const factors = [...taken];
    for (const variable of step.variables) {
      const pair = weightsOf(variable, weights);
      if (pair !== undefined) factors.push(numbers.weigh(keyBits[variable], pair));
    }
    const bagBits = summed.length + kept.length;
    const mostBits = Math.min(bagBits - GATHERING.fewerBits, step.isDense ? GATHERING.denseBits : GATHERING.sparseBits);
    return { ...shape, ...productOfAll(this.gathered(factors, mostBits, numbers), summed.length, numbers) };
  }

  /** Replaces the smallest factors by their product, so that a large step has fewer to multiply in each of its rows. */
  private gathered(factors: readonly Table[], mostBits: number, numbers: Numbers): readonly Table[] {
    const small: Table[] = [];
    const large: Table[] = [];
    let bits = new Set<number>();
    for (const table of factors.toSorted((left, right) => left.bits.length - right.bits.length)) {
      const union = bits.union(new Set(table.bits));
      (union.size <= mostBits ? small : large).push(table);
      if (union.size <= mostBits) bits = union;
    }
    if (small.length < 2 || factors.length < 3) return factors;
    const shape = { summed: [], kept: [...bits], clauses: [] };
    const product = this.contractor.contract({ ...shape, ...productOfAll(small, 0, numbers) }, true);
    return product.most === -Infinity ? factors : [numbers.adopt(product), ...large];
  }

  /** What the slice leaves of these clauses. */
  private keyClauses(clauses: readonly Int32Array[]): KeyClause[] {
    const { values, bags: { keyBits }, contractor: { memory } } = this;
    memory.meter.spendOnClauses(clauses);
    return clauses.filter((clause) => !clause.some((literal) => values[Math.abs(literal)] === literal)).map((clause) =>
      [...clause].filter((literal) => values[Math.abs(literal)] === 0)
        .map((literal) => 2 * keyBits[Math.abs(literal)] + +(literal < 0))
    );
  }
}

function productOfAll(tables: readonly Table[], summed: number, numbers: Numbers): Form & Pick<Contraction, "factors"> {
  const factors = tables.toSorted((left, right) => left.most - right.most);
  return { factors, ...numbers.formFor(factors, summed) };
}

/** Where the variable is 0 and 1. Undefined if both are 1. */
function weightsOf(variable: number, weights?: IntegerWeights): [bigint, bigint] | undefined {
  const position = weights?.positions[variable] ?? -1;
  return position < 0 ? undefined : [weights!.negative[position], weights!.positive[position]];
}
