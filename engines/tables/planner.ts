/** Plans tables for a formula as it is and with its long clauses cut, and spends most on the form that does better. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { cutClauses } from "../preprocess/cut_clauses.ts";
import { chooseCut } from "./choose_cut.ts";
import { OrderSearch, type PlanningOptions } from "./order_search.ts";
import type { Estimate } from "./steps.ts";
import { TUNING } from "./tuning.ts";

const { earlySeconds, earlyShare, laggingShare, planningShare, threadGain, tickNanoseconds } = TUNING;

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
  private readonly cuttingTicks: number;
  private readonly secondsPerNanosecond: number;

  constructor(problem: Problem, options: PlannerOptions) {
    const { isWholeUsable, longest, ticks } = chooseCut(problem);
    this.cuttingTicks = ticks;
    if (isWholeUsable) this.forms.push({ search: new OrderSearch(problem, options) });
    if (longest !== undefined) {
      const cut = cutClauses(problem, { write(): void {} }, longest);
      this.cuttingTicks += TUNING.cuttingTicks * cut.clauses.literals.length;
      this.forms.push({ longest, search: new OrderSearch(cut, options) });
    }
    this.secondsPerNanosecond = 1e-9 / (1 + threadGain * (options.jobs - 1));
  }

  /** The time that it has used, by its ticks. */
  get spentSeconds(): number {
    return this.forms.reduce((sum, { search }) => sum + search.ticks, this.cuttingTicks) * tickNanoseconds * 1e-9;
  }

  /** What the best plan so far should take on all threads. */
  get seconds(): number {
    return (this.leader?.search.nanoseconds ?? Infinity) * this.secondsPerNanosecond;
  }

  get width(): number {
    return Math.min(...this.forms.map(({ search }) => search.width));
  }

  /** True if it is better to carry out the best plan than to look further, or if no form is narrow enough to look. */
  get isContent(): boolean {
    return this.forms.length === 0 ||
      this.spentSeconds >= Math.min(earlyShare * this.seconds, earlySeconds + planningShare * this.seconds);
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
    if (this.leader === undefined) return undefined;
    const { longest, search } = this.leader;
    const estimate = search.finished();
    return estimate && { ...estimate, longest, seconds: estimate.nanoseconds * this.secondsPerNanosecond };
  }

  private get leader(): Form | undefined {
    return this.forms.length === 0 ? undefined : this.forms.reduce((best, form) => {
      const lead = best.search.nanoseconds - form.search.nanoseconds || best.search.width - form.search.width;
      return lead > 0 ? form : best;
    });
  }
}
