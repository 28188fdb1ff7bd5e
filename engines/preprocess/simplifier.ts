import { addVariables } from "./add_variables.ts";
import { removeBlockedClauses } from "./blocked.ts";
import { boundsFor, type EliminationBounds, Eliminator } from "./eliminate.ts";
import { DefinedEliminator } from "./eliminate_defined.ts";
import { substituteEquivalences } from "./equivalences.ts";
import type { Gate } from "./gates.ts";
import { oracleScale } from "./oracle.ts";
import { hideDefined, showDefined } from "./padoa.ts";
import { predictTicks } from "./predict.ts";
import { probe } from "./probe.ts";
import { satProbe } from "./sat_probe.ts";
import { sparsify } from "./sparsify.ts";
import { subsume } from "./subsume.ts";
import { hideGateOutputs, type Preference, showLocallyDefined } from "./support.ts";
import { TUNING } from "./tuning.ts";
import { vivify } from "./vivify.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { queryConflicts, setupTicks, supportRuns, techniqueTicks, visitingRuns, visitsPerLiteral } = TUNING;
const { probeShare, showingRuns, supportConflicts, supportGrowth } = TUNING;

/** Runs each technique of preprocessing on one formula, within its budget. The caller chooses their order. */
export class Simplifier {
  private readonly eliminator: Eliminator;
  private readonly definedEliminator: DefinedEliminator;
  private readonly ticks: number;
  private readonly visitingTicks: number;
  /** The value of `formula.changes` after the last `tidy`. */
  private tidiedAt = 0;
  /** The last answer of `predictTicks`, with the value of `formula.changes` at the time. */
  private prediction: { readonly changes: number; readonly ticks: number } | undefined;

  constructor(readonly formula: WorkingFormula, readonly effort: number) {
    this.eliminator = new Eliminator(formula);
    this.definedEliminator = new DefinedEliminator(formula, this.eliminator);
    this.ticks = effort * techniqueTicks;
    this.visitingTicks = visitingRuns * this.ticks + effort * visitsPerLiteral * formula.literalCount;
  }

  /** Units, equivalences and subsumption. */
  tidy(): void {
    if (this.tidiedAt === this.formula.changes) return;
    substituteEquivalences(this.formula);
    subsume(this.formula, this.ticks);
    this.tidiedAt = this.formula.changes;
  }

  /** Eliminates in turns with `tidy`, whose equivalences open the way for more. */
  eliminate(bounds: EliminationBounds, ticks: number = this.visitingTicks): void {
    const { formula } = this;
    const limit = formula.ticks + ticks;
    do this.tidy(); while (this.eliminator.run(bounds, limit - formula.ticks) > 0);
  }

  /** Eliminates the shown variables that the others define, as if they were hidden. None stays hidden. */
  eliminateDefined(growth: number, ticks: number): void {
    const { formula } = this;
    const bounds = { ...boundsFor(growth), keepWidth: "none" } as const;
    const limit = formula.ticks + ticks;
    for (let settled = 1; settled > 0 && this.affords(limit - formula.ticks);) {
      this.eliminate(bounds, (limit - formula.ticks) / 2);
      settled = this.definedEliminator.round(bounds, { budget: limit - formula.ticks, conflicts: queryConflicts });
    }
    this.tidy();
  }

  addVariables(): void {
    addVariables(this.formula, this.visitingTicks);
  }

  removeBlocked(): void {
    removeBlockedClauses(this.formula, this.ticks);
  }

  /** What unit propagation can show: failed literals, and needless clauses and literals. */
  propagate(ticks: number = this.ticks): void {
    if (!this.affordsOracle(ticks)) return;
    probe(this.formula, probeShare * ticks);
    this.tidy();
    vivify(this.formula, ticks);
    this.tidy();
  }

  /** What a SAT solver can show about literals: the backbone, equivalences and, if wanted, shorter clauses. */
  satProbe(shortening: boolean, ticks: number = this.ticks): void {
    if (this.affordsOracle(ticks)) satProbe(this.formula, ticks, { shortening, conflicts: queryConflicts });
    this.tidy();
  }

  sparsify(blocked: boolean, ticks: number = this.ticks): void {
    if (this.affordsOracle(ticks)) sparsify(this.formula, ticks, { conflicts: queryConflicts, blocked });
  }

  /** Pre: nothing has changed the problem that the gates were found in. */
  hideGateOutputs(gates: readonly Gate[], preference: Preference = "commonest"): void {
    hideGateOutputs(this.formula, gates, { budget: this.visitingTicks, preference });
  }

  /** Padoa queries, rarest variable first. Undecided ones are repeated with more conflicts while that hides any. */
  hideDefined(): void {
    const { formula } = this;
    const limit = formula.ticks + this.effort * (supportRuns * techniqueTicks);
    let candidates = formula.activeVariables().filter((variable) => formula.isHideable(variable));
    let conflicts = supportConflicts;
    for (let before = -1; before < formula.changes && this.affords(limit - formula.ticks); conflicts *= supportGrowth) {
      before = formula.changes;
      candidates.sort((a, b) => formula.degree(b) - formula.degree(a));
      candidates = hideDefined(formula, candidates, { budget: limit - formula.ticks, conflicts });
    }
  }

  showLocallyDefined(): void {
    showLocallyDefined(this.formula, this.visitingTicks);
  }

  /** Each variable that is shown makes the questions about the others easier, so those left open are asked again. */
  showDefined(): void {
    const { formula } = this;
    const limit = formula.ticks + showingRuns * this.ticks;
    for (let before = -1; before < formula.changes && formula.ticks < limit;) {
      this.showLocallyDefined();
      before = formula.changes;
      if (!this.affords(this.ticks)) return;
      if (showDefined(formula, { budget: this.ticks, conflicts: queryConflicts }) === 0) return;
    }
  }

  /** How many variables with clauses are shown, how many are hidden, and how many literals the clauses have. */
  measure(): { shown: number; hidden: number; literals: number } {
    const active = this.formula.refuted ? [] : this.formula.activeVariables();
    const shown = active.filter((variable) => this.formula.shown[variable]).length;
    return { shown, hidden: active.length - shown, literals: this.formula.literalCount };
  }

  /** A guess at the work of compiling the formula. It takes a decomposition, so it is kept until the formula changes. */
  predictTicks(): number {
    const { changes } = this.formula;
    if (this.prediction?.changes !== changes) this.prediction = { changes, ticks: predictTicks(this.formula) };
    return this.prediction.ticks;
  }

  /** Whether a budget is large enough to pay for loading the formula into a SAT solver. */
  affordsOracle(ticks: number = this.ticks): boolean {
    return this.affords(ticks * oracleScale(this.formula));
  }

  private affords(ticks: number): boolean {
    return ticks > setupTicks * this.formula.literalCount;
  }
}
