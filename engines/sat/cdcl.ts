import { IntList } from "../../trusted/base/int_list.ts";
import { type ClauseRef, GLUE_SHIFT, LEARNED, LITERALS, NO_CLAUSE, USED } from "./clause_arena.ts";
import { ConflictAnalyzer } from "./conflict_analyzer.ts";
import type { Literal, Variable } from "./literal.ts";
import { type ClauseId, type ProofLog, UNNAMED } from "./proof_log.ts";
import { Propagator } from "./propagator.ts";
import { collectGarbage, flagUseless } from "./reduce.ts";
import { Resolver } from "./resolver.ts";
import { Restarts } from "./restarts.ts";
import { TargetPhases } from "./target_phases.ts";
import { TUNING } from "./tuning.ts";
import { VariableOrder } from "./variable_order.ts";
import { type Unit, vivifyLearned } from "./vivify.ts";

const { activityDecay, longestJump, reduceGrowth, reduceInterval, reduceSpeedup, vivifyShare } = TUNING;

export interface CdclOptions {
  readonly proof?: ProofLog;
  /** Conflicts before the first reduction of the learned clauses. Later ones are further apart. */
  readonly reduceInterval?: number;
  /** How much of its activity a variable keeps at each conflict. */
  readonly activityDecay?: number;
  /** The most levels that a conflict undoes at once. Beyond, it undoes one. */
  readonly longestJump?: number;
}

/**
 * Why a search ended: every candidate has a value; `conflict` is false at the floor; the next assumption is false; or
 * the budget is spent.
 */
export type CdclEnd = "model" | "conflict" | "assumption" | "budget";

/**
 * Conflict-driven clause learning above a floor: a level that it never backtracks below, and where it asserts what it
 * learns about the levels beneath. A plain solver's floor is 0; the compiler searches on top of its own branches.
 */
export class Cdcl {
  readonly propagator: Propagator;
  readonly resolver: Resolver;
  readonly order: VariableOrder;
  readonly proof: ProofLog | undefined;
  /** By variable: 1 if its last value was false. */
  readonly phases: Uint8Array;
  /** Literals decided first, item `i` at level `floor + i + 1`. */
  readonly assumptions: IntList = new IntList();
  floor = 0;
  /** The false clause, after a search has ended in "conflict". */
  conflict: ClauseRef = NO_CLAUSE;
  conflicts = 0;
  decisions = 0;
  /** Told of a clause that implies a variable below the floor, where backtracking undoes it; of a unit as `NO_CLAUSE`. */
  onLate?: (variable: Variable, reason: ClauseRef) => void = undefined;
  /** Searches since the last reduction that count towards the next as a conflict does. For the caller to raise. */
  recentSearches = 0;
  private readonly analyzer: ConflictAnalyzer;
  private readonly restarts = new Restarts();
  private readonly activityDecay: number;
  private readonly reduceInterval: number;
  private readonly longestJump: number;
  private readonly targets: TargetPhases;
  private conflictsAtReduction = 0;
  private ticksAtVivification = 0;
  /** How much of level 0 has its unit clauses. */
  private provedUnits = 0;

  constructor(variables: number, options: CdclOptions = {}) {
    this.propagator = new Propagator(variables);
    this.resolver = new Resolver(this.propagator);
    this.order = new VariableOrder(variables);
    this.analyzer = new ConflictAnalyzer(this.propagator, this.order);
    this.targets = new TargetPhases(this.propagator);
    this.phases = new Uint8Array(variables + 1).fill(1);
    this.proof = options.proof;
    this.activityDecay = options.activityDecay ?? activityDecay;
    this.longestJump = options.longestJump ?? longestJump;
    this.reduceInterval = options.reduceInterval ?? reduceInterval;
  }

  /** Searches until it has an answer, or until the totals of conflicts or ticks reach these limits. */
  run(conflictLimit: number = Infinity, tickLimit: number = Infinity): CdclEnd {
    const { propagator, assumptions, restarts } = this;
    const assumed = this.floor + assumptions.size;
    restarts.reset();
    this.targets.clear();
    for (;;) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        if (!this.learnFrom(conflict)) return "conflict";
      } else if (this.conflicts >= conflictLimit || propagator.ticks >= tickLimit) return "budget";
      else if (propagator.level < assumed) {
        const literal = assumptions.items[propagator.level - this.floor];
        if (propagator.values[literal] < 0) return "assumption";
        if (propagator.values[literal] > 0) propagator.openLevel();
        else propagator.decide(literal);
      } else {
        if (restarts.due()) this.backtrack(assumed);
        if (this.isReductionDue()) this.inprocess();
        else if (!this.decide()) return "model";
      }
    }
  }

  /** Propagates, and at level 0 gives each implied literal a unit clause, so that hints never reach past one. */
  propagate(): ClauseRef {
    const conflict = this.propagator.propagate();
    if (this.propagator.level === 0) this.proveUnits();
    return conflict;
  }

  /** Pre: the level is 0. */
  proveUnits(): void {
    const { propagator, resolver } = this;
    for (; this.provedUnits < propagator.trailSize; this.provedUnits++) {
      const literal = propagator.trail[this.provedUnits];
      if (propagator.reasons[literal >> 1] === NO_CLAUSE) continue;
      if (this.proof !== undefined) {
        resolver.begin(1);
        resolver.keep(literal);
        resolver.trace(propagator.reasonOf(literal >> 1));
      }
      propagator.unitIds[literal] = this.logResolvent();
      propagator.reasons[literal >> 1] = NO_CLAUSE;
    }
  }

  /** Backtracks, saving phases and returning variables to the order. */
  backtrack(level: number): void {
    const { propagator, phases, order } = this;
    if (level >= propagator.level) return;
    const trail = propagator.trail;
    for (let i = propagator.levelStarts.items[level]; i < propagator.trailSize; i++) {
      phases[trail[i] >> 1] = trail[i] & 1;
      order.restore(trail[i] >> 1);
    }
    propagator.backtrack(level);
  }

  /** Learns a clause, jumps back and asserts it. Returns false, and sets `conflict`, if the floor is to blame. */
  learnFrom(conflict: ClauseRef): boolean {
    const { propagator, analyzer, analyzer: { learned } } = this;
    this.conflicts++;
    // A theory may notice a conflict only after further decisions.
    if (propagator.theory !== undefined) this.backtrack(Math.max(this.floor, this.highestLevel(conflict)));
    if (propagator.level === this.floor) {
      this.conflict = conflict;
      return false;
    }
    const id = this.derive(conflict);
    if (this.restarts.stable) this.targets.consider(this.floor);
    const level = Math.max(this.floor, analyzer.backjumpLevel);
    // Chronological backtracking (Nadel and Ryvchin): a long jump would only make the same decisions again.
    const isFar = learned.size > 1 && propagator.level - level > this.longestJump;
    this.backtrack(isFar ? propagator.level - 1 : level);
    if (learned.size > 1) propagator.assign(learned.items[0], this.store(id));
    else this.assignUnit(learned.items[0], id);
    this.restarts.recordConflict(analyzer.glue);
    return true;
  }

  /** Learns from a conflict at the floor, which the caller leaves next. Nothing is asserted: `onLate` is told instead. */
  learnAtFloor(conflict: ClauseRef): void {
    const { propagator, propagator: { arena, levels }, analyzer: { learned } } = this;
    let count = 0;
    let last = 0;
    for (let offset = conflict + LITERALS, end = arena.next(conflict); offset < end; offset++) {
      if (levels[arena.memory[offset] >> 1] < propagator.level) continue;
      count++;
      last = arena.memory[offset];
    }
    this.floor = propagator.level;
    if (count === 1) this.onLate?.(last >> 1, conflict);
    if (count <= 1) return;
    this.conflicts++;
    const id = this.derive(conflict);
    if (learned.size > 1) return void this.store(id);
    propagator.unitIds[learned.items[0]] = id;
    this.onLate?.(learned.items[0] >> 1, NO_CLAUSE);
  }

  private derive(conflict: ClauseRef): ClauseId {
    const { analyzer, analyzer: { learned }, resolver, proof } = this;
    analyzer.analyze(conflict, this.assumptions.size);
    this.order.decay(this.activityDecay);
    if (proof === undefined) return UNNAMED;
    resolver.begin(1);
    for (let i = 0; i < learned.size; i++) resolver.keep(learned.items[i]);
    resolver.trace(conflict);
    return proof.derive(learned, resolver.hints);
  }

  private store(id: ClauseId): ClauseRef {
    const { propagator, analyzer: { learned, glue, backjumpLevel } } = this;
    const clause = propagator.arena.allocate(learned, id, LEARNED | USED | (glue << GLUE_SHIFT));
    propagator.attach(clause);
    if (backjumpLevel < this.floor) this.onLate?.(learned.items[0] >> 1, clause);
    return clause;
  }

  /** Logs the clause that the resolver holds. */
  logResolvent(): ClauseId {
    return this.proof?.derive(this.resolver.clause, this.resolver.hints) ?? UNNAMED;
  }

  /** For a caller that learns at the floor. Pre: it holds no `ClauseRef`. */
  reduceIfDue(): void {
    if (this.isReductionDue()) this.reduce(0);
  }

  private isReductionDue(): boolean {
    const learned = this.conflicts - this.conflictsAtReduction;
    const age = (learned + this.recentSearches) / this.reduceInterval;
    return reduceSpeedup * learned >= this.reduceInterval && age * age * age >= 1 + this.conflicts / reduceGrowth;
  }

  /** Drops learned clauses, and spends these ticks on shortening those that stay. Returns the units that it finds. */
  private reduce(ticks: number): Unit[] {
    const { propagator, proof } = this;
    flagUseless(propagator);
    const units = ticks > 0 ? vivifyLearned(propagator, proof, ticks) : [];
    collectGarbage(propagator, proof);
    if (ticks > 0) this.ticksAtVivification = propagator.ticks;
    this.conflictsAtReduction = this.conflicts;
    this.recentSearches = 0;
    return units;
  }

  /** The caller must propagate afterwards. */
  private inprocess(): void {
    const { propagator } = this;
    const ticks = vivifyShare * (propagator.ticks - this.ticksAtVivification) - propagator.arena.end;
    for (const { literal, id } of this.reduce(ticks)) {
      this.backtrack(this.floor);
      if (propagator.values[literal] === 0) this.assignUnit(literal, id);
      else this.proof?.forget(id);
    }
  }

  private assignUnit(literal: Literal, id: ClauseId): void {
    this.propagator.assignUnit(literal, id);
    if (this.floor > 0) this.onLate?.(literal >> 1, NO_CLAUSE);
  }

  private decide(): boolean {
    const { propagator, order } = this;
    let variable = order.pop();
    while (propagator.values[2 * variable] !== 0) variable = order.pop();
    if (variable === 0) return false;
    this.decisions++;
    const literal = 2 * variable + this.phases[variable];
    propagator.decide(this.restarts.stable ? this.targets.preferred(literal) : literal);
    return true;
  }

  private highestLevel(clause: ClauseRef): number {
    const { arena, levels } = this.propagator;
    let highest = 0;
    for (let offset = clause + LITERALS, end = arena.next(clause); offset < end; offset++) {
      highest = Math.max(highest, levels[arena.memory[offset] >> 1]);
    }
    return highest;
  }
}
