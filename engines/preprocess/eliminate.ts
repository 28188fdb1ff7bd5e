import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import { type Clause, NONE } from "./clause_set.ts";
import { Definitions } from "./definitions.ts";
import { Fill } from "./fill.ts";
import { findSubset, subsume } from "./subsume.ts";
import { TUNING } from "./tuning.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { gatelessDegree, growthPerLiteral, longestResolvent, mostPairs, safeBounds, shortResolvent } = TUNING;
const { literalGrowth, subsumedAllowance } = TUNING;

export interface EliminationBounds {
  /** How many more clauses an elimination may add than it removes. */
  readonly growth: number;
  /** No resolvent may be longer than this and than both its parents. */
  readonly resolventSize: number;
  /** Whether to hide and eliminate shown variables that their clauses define. */
  readonly shown: boolean;
  /** The variables that may go only where that cannot raise the treewidth. */
  readonly keepWidth: "all" | "shown" | "none";
  /** By variable: 1 if it may go only where it leaves no resolvent. */
  readonly frozen?: Uint8Array;
}

/** Eliminations that cannot make a formula harder to compile. */
export const SAFE_BOUNDS: EliminationBounds = { ...safeBounds, shown: true, keepWidth: "all" };

const NO_BOUNDS: EliminationBounds = { growth: Infinity, resolventSize: Infinity, shown: false, keepWidth: "none" };

export function boundsFor(growth: number): EliminationBounds {
  const resolventSize = Math.min(longestResolvent, shortResolvent + growth / growthPerLiteral);
  return { growth, resolventSize, shown: true, keepWidth: "shown" };
}

/** A resolvent that has yet to be added. */
const MISSING = -1;

/**
 * Bounded variable elimination. If some of a variable's clauses define it, then they are its gate, and resolvents of
 * two other clauses are implied. Otherwise all count as its gate.
 */
export class Eliminator {
  private readonly definitions: Definitions;
  private readonly fill: Fill;
  /** By variable: the value of `formula.changes` when it was last tried under `bounds`. */
  private readonly triedAt: Int32Array;
  private bounds: EliminationBounds | undefined;
  private positive: readonly Clause[] = [];
  private negative: readonly Clause[] = [];
  private gate: ReadonlySet<Clause> | undefined;
  /** By pair of a positive and a negative clause, row by row: a subset of its resolvent, `NONE`, or `MISSING`. */
  private readonly resolvents = new IntList();
  private readonly resolvent = new IntList();
  private readonly partners = new IntList();

  constructor(private readonly formula: WorkingFormula) {
    this.definitions = new Definitions(formula);
    this.fill = new Fill(formula);
    this.triedAt = new Int32Array(formula.variables + 1);
  }

  /** Eliminates what it can, cheapest first, until nothing changes or the budget is spent. Returns how many. */
  run(bounds: EliminationBounds, budget: number): number {
    const { formula, triedAt } = this;
    const { counts } = formula;
    const limit = formula.ticks + budget;
    const pairs = (variable: Variable): number => counts[2 * variable] * counts[2 * variable + 1];
    if (bounds !== this.bounds) triedAt.fill(0);
    this.bounds = bounds;
    let eliminated = 0;
    for (let before = -1; before < eliminated && formula.ticks < limit;) {
      before = eliminated;
      subsume(formula, limit - formula.ticks);
      eliminated += this.eliminateUnused(bounds, limit);
      const keys: number[] = [];
      for (const variable of formula.activeVariables()) {
        if (this.isCandidate(variable, bounds) && !bounds.frozen?.[variable]) {
          keys.push(pairs(variable) * 2 ** 32 + variable);
        }
      }
      for (const key of Float64Array.from(keys).sort()) {
        const variable = key >>> 0;
        if (formula.refuted || formula.ticks >= limit) return eliminated;
        // One that has become dearer waits for its place in the next round.
        if (formula.degree(variable) === 0 || pairs(variable) > 2 * (key / 2 ** 32) + 4) continue;
        if (this.tryToEliminate(variable, bounds)) eliminated++;
      }
    }
    return eliminated;
  }

  /**
   * Eliminates the variables that leave no resolvent, such as the outputs of unused gates, from the outside in.
   * Eliminating an inner gate first would tangle it with the rest.
   */
  private eliminateUnused(bounds: EliminationBounds, limit: number): number {
    const { formula } = this;
    const stack = formula.activeVariables().filter((variable) => this.triedAt[variable] < formula.changedAt[variable]);
    let eliminated = 0;
    while (stack.length > 0 && formula.ticks < limit && !formula.refuted) {
      const variable = stack.pop()!;
      if (!this.isCandidate(variable, bounds) || this.hasResolvent(variable)) continue;
      if (!this.tryToEliminate(variable, bounds)) continue;
      eliminated++;
      for (const clause of this.positive.concat(this.negative)) {
        for (let i = clause, end = formula.end(clause); i < end; i++) stack.push(formula.literals[i] >> 1);
      }
    }
    return eliminated;
  }

  private isCandidate(variable: Variable, bounds: EliminationBounds): boolean {
    const { formula } = this;
    if (formula.degree(variable) === 0 || this.triedAt[variable] >= formula.changedAt[variable]) return false;
    if (formula.counts[2 * variable] * formula.counts[2 * variable + 1] > mostPairs) return false;
    return !formula.shown[variable] || (bounds.shown && formula.isHideable(variable));
  }

  private hasResolvent(variable: Variable): boolean {
    const negative = this.formula.occurrences(2 * variable + 1);
    for (const first of this.formula.occurrences(2 * variable)) {
      for (const second of negative) if (this.formula.resolve(first, second, 2 * variable, this.resolvent)) return true;
    }
    return false;
  }

  /** Whether the variable could go within the bounds, if it were hidden. */
  isCheap(variable: Variable, bounds: EliminationBounds): boolean {
    const { counts } = this.formula;
    if (counts[2 * variable] * counts[2 * variable + 1] > mostPairs) return false;
    this.load(variable, undefined);
    return this.plan(variable, bounds);
  }

  /** Eliminates a hidden variable, whatever that adds. */
  force(variable: Variable): void {
    if (!this.formula.refuted && this.formula.degree(variable) > 0) this.tryToEliminate(variable, NO_BOUNDS);
  }

  private tryToEliminate(variable: Variable, bounds: EliminationBounds): boolean {
    const { formula, definitions } = this;
    const shown = formula.shown[variable] === 1;
    this.triedAt[variable] = formula.changes;
    const needsGate = shown || formula.degree(variable) > gatelessDegree;
    const gate = needsGate ? definitions.find(variable, shown) : undefined;
    if (shown && gate === undefined) return false;
    this.load(variable, gate);
    if (!this.plan(variable, bounds)) return false;
    if (shown && !definitions.toggle(variable, gate!)) return false;
    this.addResolvents(variable);
    this.removeClauses(variable);
    propagateUnits(formula);
    return true;
  }

  private load(variable: Variable, gate: readonly Clause[] | undefined): void {
    const { formula } = this;
    this.positive = formula.occurrences(2 * variable).slice();
    this.negative = formula.occurrences(2 * variable + 1).slice();
    this.gate = gate === undefined || gate.length === formula.degree(variable) ? undefined : new Set(gate);
  }

  private isInGate(clause: Clause): boolean {
    return this.gate === undefined || this.gate.has(clause);
  }

  /** Fills `resolvents`, and says whether those that are missing stay within the bounds. */
  private plan(variable: Variable, bounds: EliminationBounds): boolean {
    const { formula, positive, negative, resolvents, resolvent } = this;
    const allowed = positive.length + negative.length + bounds.growth;
    let missing = 0;
    resolvents.clear();
    for (const first of positive) {
      const firstInGate = this.isInGate(first);
      for (const second of negative) {
        const needed = (firstInGate || this.isInGate(second)) &&
          formula.resolve(first, second, 2 * variable, resolvent);
        resolvents.push(needed ? MISSING : NONE);
        if (needed && ++missing > subsumedAllowance * allowed) return false;
      }
    }
    const keepWidth = bounds.keepWidth === "all" || (bounds.keepWidth === "shown" && formula.shown[variable] === 1);
    let added = 0;
    let spareLiterals = bounds.growth * bounds.resolventSize;
    for (const clause of positive) spareLiterals += literalGrowth * formula.size(clause);
    for (const clause of negative) spareLiterals += literalGrowth * formula.size(clause);
    if (keepWidth) this.fill.clear();
    for (let pair = 0; pair < resolvents.size; pair++) {
      if (resolvents.items[pair] === NONE) continue;
      const first = positive[(pair / negative.length) | 0];
      const second = negative[pair % negative.length];
      formula.resolve(first, second, 2 * variable, resolvent);
      const subset = findSubset(formula, resolvent);
      if (subset !== NONE) resolvents.items[pair] = subset;
      else if (++added > allowed || (spareLiterals -= resolvent.size) < 0) return false;
      else if (resolvent.size > Math.max(bounds.resolventSize, formula.size(first), formula.size(second))) return false;
      else if (keepWidth) this.fill.addResolvent(resolvent);
    }
    return !keepWidth || this.fill.keepsWidth();
  }

  private addResolvents(variable: Variable): void {
    const { formula, positive, negative, resolvents } = this;
    for (let pair = 0; pair < resolvents.size; pair++) {
      if (resolvents.items[pair] !== MISSING) continue;
      const first = positive[(pair / negative.length) | 0];
      const second = negative[pair % negative.length];
      this.formula.resolve(first, second, 2 * variable, this.resolvent);
      resolvents.items[pair] = formula.add(this.resolvent, formula.hints(formula.id(first), formula.id(second)));
    }
  }

  /** Clauses outside the gate follow from the gate and their resolvents. After them, the gate is blocked. */
  private removeClauses(variable: Variable): void {
    const { formula, positive, negative, resolvents, partners } = this;
    const columns = negative.length;
    for (let row = 0; row < positive.length; row++) {
      if (!this.isInGate(positive[row])) this.removeOutsideGate(positive[row], 2 * variable, row * columns, 1);
    }
    for (let column = 0; column < columns; column++) {
      if (!this.isInGate(negative[column])) this.removeOutsideGate(negative[column], 2 * variable + 1, column, columns);
    }
    for (let row = 0; row < positive.length; row++) {
      if (formula.isRemoved(positive[row])) continue;
      partners.clear();
      for (let column = 0; column < columns; column++) {
        if (formula.isRemoved(negative[column])) continue;
        const subset = resolvents.items[row * columns + column];
        partners.push(formula.id(negative[column]));
        partners.push(subset === NONE ? 0 : formula.id(subset));
      }
      formula.removeBlocked(positive[row], 2 * variable, partners);
    }
    for (const clause of negative) if (!formula.isRemoved(clause)) formula.removeBlocked(clause, 2 * variable + 1);
  }

  /** The clause's row or column of `resolvents` starts at `firstPair` and goes on in steps of `stride`. */
  private removeOutsideGate(clause: Clause, pivot: Literal, firstPair: number, stride: number): void {
    const { formula, resolvents, definitions: { prover } } = this;
    const [same, opposite] = pivot & 1 ? [this.negative, this.positive] : [this.positive, this.negative];
    prover.clear();
    for (let i = 0; i < opposite.length; i++) {
      const subset = resolvents.items[firstPair + i * stride];
      if (subset !== NONE) prover.include(subset);
    }
    for (const other of same) if (this.isInGate(other)) prover.include(other);
    for (let i = clause, end = formula.end(clause); i < end; i++) prover.assume(formula.literals[i] ^ 1);
    if (!prover.refute(Infinity)) throw new Error("A gate and its resolvents fail to imply a clause that they must");
    formula.removeImplied(clause, prover.hints);
  }
}
