import { bitLength } from "../../kernel/formula/integers.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { IntegerWeights } from "../shared/integer_weights.ts";
import { shownVariables } from "../shared/shown_variables.ts";
import type { Cost, TablePlan } from "../shared/table_plan.ts";
import { type Bags, bagsOf } from "./bags.ts";
import { BoundedNumbers } from "./bounded_numbers.ts";
import { Contractor } from "./contractor.ts";
import { ExactNumbers } from "./exact_numbers.ts";
import { Meter } from "./meter.ts";
import { Slice } from "./slice.ts";
import { Memory } from "./table.ts";

/** Bounded numbers need weights that are not negative. Under "satisfiable" the weights are left out. */
export type Question = "exact" | "bounded" | "satisfiable";

export interface Total {
  /** The problem's count, with the multiplier. */
  readonly count: Rational;
  /** Whether it is 0 before the multiplier. */
  readonly isZero: boolean;
  /** The most of any slice. */
  readonly roundings: number;
}

/** Carries out a plan within a cost. Pre: the plan is one that `readPlan` accepts for the problem. */
export class Elimination implements Disposable {
  readonly meter: Meter;
  private readonly bags: Bags;
  private readonly contractor: Contractor;
  private readonly weights: IntegerWeights;

  constructor(private readonly problem: Problem, plan: TablePlan, { cost, jobs }: { cost: Cost; jobs: number }) {
    this.meter = new Meter(cost);
    this.bags = bagsOf(problem, plan, this.meter);
    this.contractor = new Contractor(new Memory(this.meter), this.bags.words, jobs);
    this.weights = new IntegerWeights(problem, shownVariables(problem));
  }

  /** True if the count is 0 whatever the slices give: some variable weighs 0 either way, or the multiplier is 0. */
  isWeightless(): boolean {
    return this.weights.unscaled(this.problem.factor.numerator).numerator === 0n;
  }

  /** Each has the whole memory until the next is asked for. */
  *slices(question: Question): Generator<Slice, void> {
    const { bags, bags: { fixed }, contractor, contractor: { memory } } = this;
    this.meter.spend("slices", 2 ** fixed.length);
    // Each slice converts the weights, and ends in arithmetic on integers as long as all of them together.
    const { positive, negative } = this.weights;
    const bits = [...positive, ...negative].reduce((sum, weight) => sum + bitLength(weight), this.problem.variables);
    this.meter.spend("products", 2 ** fixed.length * bits);
    for (let slice = 0; slice < 2 ** fixed.length; slice++) {
      const literals = new Set(fixed.map((variable, place) => slice >> place & 1 ? variable : -variable));
      const numbers = question === "bounded" ? new BoundedNumbers(memory) : new ExactNumbers(memory);
      yield new Slice(bags, contractor, literals, numbers, question === "satisfiable" ? undefined : this.weights);
      memory.clear();
    }
  }

  total(question: Question): Total {
    let [sum, roundings] = [Rational.ZERO, 0];
    for (const slice of this.slices(question)) {
      sum = sum.plus(slice.fill({ keepsTables: false }));
      roundings = Math.max(roundings, slice.numbers.roundings);
    }
    const count = this.weights.unscaled(sum.numerator).dividedBy(Rational.of(sum.denominator)).times(
      this.problem.factor,
    );
    return { count, isZero: sum.numerator === 0n, roundings };
  }

  [Symbol.dispose](): void {
    this.contractor[Symbol.dispose]();
  }
}
