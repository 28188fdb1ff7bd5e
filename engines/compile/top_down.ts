import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type ClauseRef, FIRST_CLAUSE, ID, NO_CLAUSE } from "../sat/clause_arena.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Propagator } from "../sat/propagator.ts";
import { forgetLearned } from "../sat/reduce.ts";
import type { Cdcl, CdclOptions } from "../sat/cdcl.ts";
import { Solver } from "../sat/solver.ts";
import { DISCARD } from "../scpog/step_writer.ts";
import { AnalysisSchedule, type ScheduleOptions } from "./analysis_schedule.ts";
import { AutarkyFinder } from "./autarky.ts";
import { Branching } from "./branching.ts";
import { CheckerCost } from "./checker_cost.ts";
import { type Component, ComponentStack, Phase } from "./component.ts";
import { ComponentAnalyzer } from "./component_analyzer.ts";
import { ComponentCache } from "./component_cache.ts";
import { LateImplications } from "./late_implications.ts";
import { Lemmas } from "./lemmas.ts";
import { ModelFinder } from "./model_finder.ts";
import { type Node, type Renumberable, ScpogWriter } from "./scpog_writer.ts";
import type { Strategy } from "./strategy.ts";
import { TUNING } from "./tuning.ts";

const { FIRST_BRANCH, SECOND_BRANCH, UNDECIDED, WAITING } = Phase;
const { activityDecay, decisionEffort } = TUNING;

/** Leaves the rest of 31 bits to the numbers that are kept, and to a long search for a model. */
const EPOCH = 2 ** 29;

export interface TopDownOptions extends Pick<CdclOptions, "reduceInterval"> {
  /** Memory for compiled components, here and in the checker. */
  readonly cacheBytes: number;
  /** After how many clauses the numbering starts again. */
  readonly epoch?: number;
  readonly schedule?: ScheduleOptions;
  /** Called now and then during a long search for a model. */
  readonly onStall: () => void;
}

/**
 * Top-down search with components, a cache and learning, on an explicit stack.
 *
 * Every component on the stack has a model, found before it was pushed. So a first branch, which follows that model,
 * cannot fail, and no unsatisfiable sibling can make a learned clause cut models away.
 */
export class TopDown implements Renumberable {
  readonly cdcl: Cdcl;
  readonly analyzer: ComponentAnalyzer;
  readonly cache: ComponentCache;
  readonly models: ModelFinder;
  /** Components with an open branch, each below those of its parts that are not compiled yet. */
  readonly stack: ComponentStack = new ComponentStack();
  decisions = 0;
  autarkies = 0;
  private readonly solver: Solver;
  private readonly propagator: Propagator;
  private readonly lemmas: Lemmas;
  private readonly late: LateImplications;
  private readonly autarky: AutarkyFinder;
  private readonly branching: Branching;
  private readonly schedule: AnalysisSchedule;
  private readonly whole: Component;
  private readonly list = new IntList();
  private readonly epoch: number;
  private epochStart: ClauseId;

  constructor(problem: Problem, private readonly writer: ScpogWriter, options: TopDownOptions) {
    const { variables, clauses } = problem;
    const { reduceInterval } = options;
    this.solver = new Solver(variables, { clauses, proof: writer, reduceInterval, activityDecay });
    this.cdcl = this.solver.cdcl;
    this.propagator = this.cdcl.propagator;
    this.analyzer = new ComponentAnalyzer(problem, this.propagator);
    this.cache = new ComponentCache(options.cacheBytes, this.propagator.values, writer, new CheckerCost(problem));
    this.models = new ModelFinder(this.cdcl, this.analyzer, options.onStall);
    this.lemmas = new Lemmas(writer, this.cache, this.cdcl);
    this.late = new LateImplications(this.analyzer, this.propagator);
    this.cdcl.onLate = (variable, reason): void => this.late.note(variable, reason);
    this.autarky = new AutarkyFinder(this.analyzer, this.propagator.values);
    this.branching = new Branching(this.analyzer, this.cdcl);
    this.schedule = new AnalysisSchedule(options.schedule);
    this.whole = this.analyzer.whole();
    this.epoch = options.epoch ?? EPOCH;
    this.epochStart = writer.nextId;
  }

  /** Work done so far, in variables and clauses visited: some 20 ns each, but the same on every machine. */
  get effort(): number {
    const { analyzer, branching, autarky, models, propagator } = this;
    const scans = analyzer.ticks + branching.ticks + autarky.ticks + models.ticks;
    return scans + propagator.ticks / 2 + decisionEffort * this.decisions;
  }

  /**
   * Starts afresh from the root, keeping the cache and the learned clauses. Returns false, with the proof complete, if
   * there is no model. A trial may give a cube that has a model; its proof then means nothing.
   */
  start(cube: readonly Literal[] = []): boolean {
    const { stack, propagator, cdcl, solver, whole } = this;
    for (const { phase, firstLemma, firstProduct } of stack.view()) {
      if (phase !== SECOND_BRANCH) continue;
      this.writer.forget(firstLemma);
      this.writer.release(firstProduct);
    }
    stack.size = 0;
    this.lemmas.clear();
    this.models.flipped.clear();
    propagator.backtrack(0);
    let conflict = NO_CLAUSE;
    if (!solver.inconsistent) {
      this.late.assign(whole);
      conflict = cdcl.propagate();
      for (const literal of cube) if (propagator.values[literal] === 0) this.assume(literal);
      if (conflict === NO_CLAUSE) conflict = this.openParts(whole, 0, true);
      if (conflict === NO_CLAUSE) return true;
    }
    this.writer.root(0);
    cdcl.resolver.begin(1);
    if (solver.inconsistent) cdcl.resolver.hints.push(solver.refutation.id);
    else cdcl.resolver.trace(conflict);
    cdcl.logResolvent();
    return false;
  }

  /** Drops what earlier runs have learned, so that the next trial gains nothing from them. Only for trials. */
  forget(): void {
    this.propagator.backtrack(0);
    this.cdcl.proveUnits();
    this.cache.clear();
    this.schedule.clear();
    forgetLearned(this.propagator, undefined);
  }

  /** Searches until all components are compiled, which it reports, or until `effort` reaches the limit. */
  advance(strategy: Strategy, effortLimit: number): boolean {
    const { stack, lemmas } = this;
    this.branching.adopt(strategy);
    this.models.inOrder = strategy.forward;
    while (stack.size > 0) {
      const component = stack.items[stack.size - 1];
      if (component.phase === WAITING) {
        if (this.effort >= effortLimit) return false;
        this.open(component, strategy);
      } else if (component.phase === FIRST_BRANCH) this.switchBranch(component);
      else if (component.phase === SECOND_BRANCH) {
        lemmas.proveBothBranches(component);
        this.models.restore(component.flippedStart);
        this.leaveBranch();
        stack.size--;
      } else {
        lemmas.proveUndecided(component);
        stack.size--;
      }
    }
    return true;
  }

  /** Pre: `advance` has returned true. */
  finish(): void {
    this.lemmas.proveRoot(this.whole);
  }

  renumberClauses(keep: (id: ClauseId) => ClauseId): void {
    const { arena, unitIds } = this.propagator;
    for (let clause = FIRST_CLAUSE; clause < arena.end; clause = arena.next(clause)) {
      arena.memory[clause + ID] = keep(arena.memory[clause + ID]);
    }
    for (let literal = 0; literal < unitIds.length; literal++) unitIds[literal] = keep(unitIds[literal]);
    this.cache.renumberClauses(keep);
    for (const component of [this.whole, ...this.stack.view()]) {
      if (component.phase !== WAITING || component === this.whole) component.skolemUnit = keep(component.skolemUnit);
      if (component.phase !== SECOND_BRANCH) continue;
      component.firstImplication = keep(component.firstImplication);
      component.firstLemma = keep(component.firstLemma);
    }
  }

  renumberNodes(keep: (node: Node) => Node): void {
    this.cache.renumberNodes(keep);
    this.lemmas.renumberNodes(keep);
    for (const component of this.stack.view()) {
      if (component.phase === SECOND_BRANCH) component.firstProduct = keep(component.firstProduct);
    }
  }

  private open(component: Component, strategy: Strategy): void {
    const { lemmas, analyzer } = this;
    if (this.cache.isFull) this.cache.evict(lemmas.parts);
    if (this.writer.nextId - this.epochStart > this.epoch) {
      this.writer.renumber(this);
      this.epochStart = this.writer.nextId;
    }
    this.cdcl.reduceIfDue();
    component.addedBefore = this.cache.added;
    this.autarky.obstacles.clear();
    const hasHidden = component.shown < component.variablesEnd - component.variablesBegin;
    if (component.skippedAnalyses > 0) this.decide(component, strategy);
    else if (component.shown === 0) {
      this.models.list(component, this.list);
      lemmas.proveHidden(component, this.list);
      this.stack.size--;
    } else if (this.isLoneClause(component)) {
      const clause = this.list.items[0];
      lemmas.proveLoneClause(component, { literals: analyzer.incidence.literalsOf(clause), id: clause + 1 });
      this.stack.size--;
    } else if (hasHidden && strategy.flips > 0 && this.autarky.find(component, strategy.flips)) {
      this.autarkies++;
      component.phase = UNDECIDED;
      analyzer.exclude(this.autarky.literals);
      this.openParts(component, 0, false);
    } else this.decide(component, strategy);
  }

  /** Whether the component has a single clause. If so, `list` holds that clause. */
  private isLoneClause(component: Component): boolean {
    const { longClauses, variablesBegin, variablesEnd } = component;
    if (longClauses > 1 || (longClauses === 0 && variablesEnd - variablesBegin > 2)) return false;
    this.analyzer.listClauses(component, this.list);
    return this.list.size === 1;
  }

  private decide(component: Component, strategy: Strategy): void {
    const { analyzer } = this;
    this.decisions++;
    component.phase = FIRST_BRANCH;
    component.decision = this.models.literalOf(this.branching.choose(component, strategy, this.autarky.obstacles));
    if (this.assume(component.decision, component) !== NO_CLAUSE) throw new Error("A branch contradicts its model");
    if (this.schedule.skipsAnalysis(component) && analyzer.skip(component, this.stack)) {
      component.partsStart = this.lemmas.parts.size;
      this.lemmas.openProduct(component, component.decision, analyzer.shownLiterals, analyzer.hiddenLiterals);
    } else this.openParts(component, component.decision, false);
  }

  private switchBranch(component: Component): void {
    this.lemmas.proveFirstBranch(component);
    this.leaveBranch();
    component.phase = SECOND_BRANCH;
    component.flippedStart = this.models.flipped.size;
    const negation = component.decision ^ 1;
    let conflict = this.assume(negation, component);
    if (conflict === NO_CLAUSE && this.propagator.unitIds[component.decision] === 0) {
      const isDoubtful = this.schedule.expectsNoModel(component) && this.analyzer.skip(component, this.stack);
      if (isDoubtful) {
        conflict = this.models.solve(this.stack, this.stack.size - 1, true);
        this.stack.size--;
      }
      if (conflict === NO_CLAUSE) conflict = this.openParts(component, negation, !isDoubtful);
      if (conflict === NO_CLAUSE) return this.schedule.note(component, false);
    }
    this.schedule.note(component, true);
    this.models.restore(component.flippedStart);
    this.lemmas.proveOnlyBranch(component, conflict);
    // Most such branches fail by propagation alone, and would do so again in many components.
    if (conflict !== NO_CLAUSE) this.cdcl.learnAtFloor(conflict);
    this.leaveBranch();
    this.stack.size--;
  }

  private assume(decision: Literal, component?: Component): ClauseRef {
    this.propagator.decide(decision);
    if (component !== undefined) this.late.assign(component);
    return this.propagator.propagate();
  }

  private leaveBranch(): void {
    this.propagator.backtrack(this.propagator.level - 1);
  }

  /**
   * Analyses a component under its branch's decision, takes the parts that the cache has, and pushes the others. If
   * those turn out to have no model, it returns a false clause and leaves the stacks as they were.
   */
  private openParts(component: Component, decision: Literal, needsModel: boolean): ClauseRef {
    const { stack, propagator, analyzer } = this;
    const parts = this.lemmas.parts;
    const first = stack.size;
    component.partsStart = parts.size;
    // A second analysis may keep clauses that the first has dropped, which no model so far need satisfy.
    for (let repairs = decision !== 0;; repairs = false) {
      analyzer.analyze(component, stack);
      for (let index = stack.size - 1; index >= first; index--) {
        const entry = this.cache.find(stack.items[index]);
        if (entry === 0) continue;
        parts.push(entry);
        stack.swap(index, --stack.size);
      }
      if (!needsModel || stack.size === first) break;
      const trailSize = propagator.trailSize;
      const conflict = this.models.solve(stack, first, repairs);
      if (conflict === NO_CLAUSE && propagator.trailSize === trailSize) break;
      stack.size = first;
      parts.size = component.partsStart;
      if (conflict !== NO_CLAUSE) return conflict;
    }
    this.lemmas.openProduct(component, decision, analyzer.shownLiterals, analyzer.hiddenLiterals);
    return NO_CLAUSE;
  }
}

/** A run of the compiler that writes no proof, for pilot runs and races. */
export function trialRun(problem: Problem, options: TopDownOptions): TopDown {
  return new TopDown(problem, new ScpogWriter(problem, DISCARD), options);
}
