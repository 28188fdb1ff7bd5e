import type { Solver } from "../sat/solver.ts";
import type { Workspace } from "./workspace.ts";

/** What a decision and a conflict cost beside their propagation, in ticks. */
const DECISION_TICKS = 6;
const CONFLICT_TICKS = 150;
/** The share of a budget that may pass without any change to the formula. */
const PATIENCE = 1 / 4;

/** The ticks that a pass with a solver may spend. A pass that finds nothing ends long before they are gone. */
export class Budget {
  private readonly end: number;
  private charged = 0;
  private changes = 0;
  private deadline = 0;

  constructor(private readonly space: Workspace, private readonly solver: Solver, private readonly ticks: number) {
    this.end = space.ticks + ticks;
    this.renewPatience();
  }

  /** For a pass that turns to another kind of question. */
  renewPatience(): void {
    this.changes = this.space.changes;
    this.deadline = Math.min(this.end, this.space.ticks + PATIENCE * this.ticks);
  }

  /** Charges the solver's work to the workspace. Returns the ticks left, which are none once the formula is refuted. */
  left(): number {
    const { space, solver: { search, propagator } } = this;
    const spent = propagator.ticks + DECISION_TICKS * search.decisions + CONFLICT_TICKS * search.conflicts;
    space.ticks += spent - this.charged;
    this.charged = spent;
    if (space.changes !== this.changes) this.renewPatience();
    return space.refuted ? 0 : Math.max(0, this.deadline - space.ticks);
  }
}
