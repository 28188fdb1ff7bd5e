import { removeBlockedClauses } from "./blocked.ts";
import { type EliminationBounds, Eliminator } from "./eliminate.ts";
import { substituteEquivalences } from "./equivalences.ts";
import type { Gate } from "./gates.ts";
import { hideDefined, showDefined } from "./padoa.ts";
import { probe } from "./probe.ts";
import { sparsify } from "./sparsify.ts";
import { subsume } from "./subsume.ts";
import { hideGateOutputs, showLocallyDefined } from "./support.ts";
import { sweep } from "./sweep.ts";
import { vivify } from "./vivify.ts";
import type { Workspace } from "./workspace.ts";

/** The ticks that one pass may take at effort 1. Passes that only visit clauses get `VISITING` times as many. */
export const PASS_TICKS = 6e6;
const VISITING = 2;
/** A defined variable left in the support makes every cell far harder to search, so this is where effort pays. */
const SUPPORT_TICKS = 30 * PASS_TICKS;
const QUESTION_CONFLICTS = 300;

/** The techniques, each with its budget, for schedules to put in order. */
export class Simplifier {
  private readonly eliminator: Eliminator;
  private readonly ticks: number;
  /** The value of `space.changes` after the last `tidy`. */
  private tidiedAt = 0;

  constructor(readonly space: Workspace, readonly effort: number) {
    this.eliminator = new Eliminator(space);
    this.ticks = effort * PASS_TICKS;
  }

  /** Units, equivalences and subsumption. */
  tidy(): void {
    if (this.tidiedAt === this.space.changes) return;
    substituteEquivalences(this.space);
    subsume(this.space, this.ticks);
    this.tidiedAt = this.space.changes;
  }

  /** Eliminates in turns with `tidy`, whose equivalences open the way for more. */
  eliminate(bounds: EliminationBounds): void {
    const { space } = this;
    const limit = space.ticks + VISITING * this.ticks;
    do this.tidy(); while (this.eliminator.run(bounds, limit - space.ticks) > 0);
  }

  removeBlocked(): void {
    removeBlockedClauses(this.space, this.ticks);
  }

  /** What unit propagation can show: failed literals, and needless clauses and literals. */
  propagate(ticks: number = this.ticks): void {
    probe(this.space, ticks / 2);
    this.tidy();
    vivify(this.space, ticks);
    this.tidy();
  }

  /** What a SAT solver can show about literals: the backbone, equivalences and, if wanted, shorter clauses. */
  sweep(shortening: boolean, ticks: number = this.ticks): void {
    sweep(this.space, ticks, { shortening, conflicts: QUESTION_CONFLICTS });
    this.tidy();
  }

  sparsify(blocked: boolean, ticks: number = this.ticks): void {
    sparsify(this.space, ticks, { conflicts: QUESTION_CONFLICTS, blocked });
  }

  /** Pre: nothing has changed the problem that the gates were found in. */
  hideGateOutputs(gates: readonly Gate[]): void {
    hideGateOutputs(this.space, gates, VISITING * this.ticks);
  }

  /** Padoa's questions, rarest variable first. Those left open are asked again, at more length, while that pays. */
  hideDefined(): void {
    const { space } = this;
    const limit = space.ticks + this.effort * SUPPORT_TICKS;
    let candidates = space.activeVariables().filter((variable) => space.isHideable(variable));
    for (let conflicts = 3000, before = -1; before < space.changes && space.ticks < limit; conflicts *= 8) {
      before = space.changes;
      candidates.sort((a, b) => space.degree(b) - space.degree(a));
      candidates = hideDefined(space, candidates, { budget: limit - space.ticks, conflicts });
    }
  }

  showLocallyDefined(): void {
    showLocallyDefined(this.space, VISITING * this.ticks);
  }

  showDefined(ticks: number = this.ticks): void {
    this.showLocallyDefined();
    showDefined(this.space, { budget: ticks, conflicts: QUESTION_CONFLICTS });
  }

  /** How many variables with clauses are shown, and how many hidden. */
  census(): { shown: number; hidden: number } {
    const active = this.space.refuted ? [] : this.space.activeVariables();
    const shown = active.filter((variable) => this.space.shown[variable]).length;
    return { shown, hidden: active.length - shown };
  }
}
