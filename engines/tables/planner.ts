/** Plans tables for a formula as it is and with its long clauses cut, and spends most on the form that does better. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { cutClauses } from "../preprocess/cut_clauses.ts";
import { OrderSearch, type PlanningOptions } from "./order_search.ts";
import type { Estimate } from "./steps.ts";
import { TUNING } from "./tuning.ts";

const { laggingShare, longestWhole, planningShare, threadGain, tickNanoseconds, widestBag } = TUNING;

export interface FoundPlan extends Estimate {
  /** Present if the plan is for the formula with all clauses cut that are longer than this. */
  readonly longest?: number;
  /** What it should take on all threads. */
  readonly seconds: number;
}

export interface PlannerOptions extends PlanningOptions {
  readonly jobs: number;
}

interface Form {
  readonly longest?: number;
  readonly search: OrderSearch;
}

export class Planner {
  private readonly forms: Form[] = [];
  private readonly secondsPerNanosecond: number;

  constructor(problem: Problem, options: PlannerOptions) {
    const { count, starts } = problem.clauses;
    const longest = starts.subarray(0, count).reduce(
      (most, start, index) => Math.max(most, starts[index + 1] - start),
      0,
    );
    if (longest <= widestBag) this.forms.push({ search: new OrderSearch(problem, options) });
    if (longest > longestWhole) {
      const cut = cutClauses(problem, { write(): void {} }, longestWhole);
      this.forms.push({ longest: longestWhole, search: new OrderSearch(cut, options) });
    }
    this.secondsPerNanosecond = 1e-9 / (1 + threadGain * (options.jobs - 1));
  }

  /** The time that it has used, by its ticks. */
  get spentSeconds(): number {
    return this.forms.reduce((sum, { search }) => sum + search.ticks, 0) * tickNanoseconds * 1e-9;
  }

  /** What the best plan so far should take on all threads. */
  get seconds(): number {
    return this.leader.search.nanoseconds * this.secondsPerNanosecond;
  }

  get width(): number {
    return Math.min(...this.forms.map(({ search }) => search.width));
  }

  /** True if it is better to carry out the best plan than to look further. */
  get isContent(): boolean {
    return this.spentSeconds >= planningShare * this.seconds;
  }

  /** Plans until it is content, or has used this many seconds in all. */
  improve(seconds: number): void {
    while (this.spentSeconds < seconds && !this.isContent) {
      const { leader } = this;
      const used = (form: Form): number => form.search.ticks / (form === leader ? 1 : laggingShare);
      const { search } = this.forms.reduce((least, form) => used(form) < used(least) ? form : least);
      search.advance((seconds - this.spentSeconds) * 1e9 / tickNanoseconds);
    }
  }

  /** Undefined if no plan so far fits in the memory. */
  finished(): FoundPlan | undefined {
    const { longest, search } = this.leader;
    const estimate = search.finished();
    return estimate && { ...estimate, longest, seconds: estimate.nanoseconds * this.secondsPerNanosecond };
  }

  private get leader(): Form {
    return this.forms.reduce((best, form) => {
      const lead = best.search.nanoseconds - form.search.nanoseconds || best.search.width - form.search.width;
      return lead > 0 ? form : best;
    });
  }
}
