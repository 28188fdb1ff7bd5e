import type { Solver } from "../sat/solver.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { advanceShare, conflictTicks, decisionTicks, mostRewards, rewardShare } = TUNING;

export interface Terms {
  /** The whole budget, most of which a technique must earn by changing the formula. */
  readonly ticks: number;
  /** How many changes earn the whole budget. */
  readonly worth: number;
  /** If present, the advance and the reward for each find are shares of this, and not of `ticks`. */
  readonly onTrust?: number;
}

/** The ticks that a technique with a solver may spend. It must earn most of them. */
export class Budget {
  private end: number;
  private granted = 0;
  private charged = 0;
  private changes = 0;
  private deadline = 0;
  private readonly ticksPerChange: number;
  private readonly onTrust: number;

  constructor(
    private readonly formula: WorkingFormula,
    private readonly solver: Solver,
    { ticks, worth, onTrust }: Terms,
  ) {
    this.ticksPerChange = ticks / worth;
    this.onTrust = onTrust ?? ticks;
    this.end = formula.ticks + ticks;
    this.advance();
  }

  /** Grants the advance again, for a technique that turns to another kind of question. */
  advance(): void {
    this.changes = this.formula.changes;
    this.deadline = Math.min(this.end, this.formula.ticks + advanceShare * this.onTrust);
  }

  /** For a find that takes a variable out of the formula, which is worth more than its changes show. */
  reward(): void {
    if (++this.granted > mostRewards) return;
    this.end += rewardShare * this.onTrust;
    this.deadline += rewardShare * this.onTrust;
  }

  /** Charges the solver's work to the working formula. Returns the ticks left, which are none once the formula is refuted. */
  left(): number {
    const { formula, solver: { cdcl, propagator } } = this;
    const spent = propagator.ticks + decisionTicks * cdcl.decisions + conflictTicks * cdcl.conflicts;
    formula.ticks += spent - this.charged;
    this.charged = spent;
    this.deadline = Math.min(this.end, this.deadline + this.ticksPerChange * (formula.changes - this.changes));
    this.changes = formula.changes;
    return formula.refuted ? 0 : Math.max(0, this.deadline - formula.ticks);
  }
}
