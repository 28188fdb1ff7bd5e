import type { ByteSink } from "../../formula/bytes.ts";
import { IntList } from "../../formula/int_list.ts";
import type { Problem } from "../../formula/problem.ts";
import { type ClauseRef, NO_CLAUSE } from "../sat/clause_arena.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Propagator } from "../sat/propagator.ts";
import type { Resolver } from "../sat/resolver.ts";
import type { Search } from "../sat/search.ts";
import { Solver } from "../sat/solver.ts";
import { Branching } from "./branching.ts";
import { ID, LITERALS, SIZE } from "./clause_table.ts";
import { type Component, ComponentStack } from "./component.ts";
import * as entryLayout from "./component_cache.ts";
import { ComponentCache } from "./component_cache.ts";
import { compileLoneClause } from "./lone_clause.ts";
import { ModelFinder } from "./model_finder.ts";
import { type Node, ScpogWriter } from "./scpog_writer.ts";
import { Splitter } from "./splitter.ts";

const { CONTEXT, CONTEXT_SIZE, LEMMA, NODE } = entryLayout;

export interface CompileOptions {
  /** Memory for compiled components. */
  readonly cacheBytes?: number;
  /** Conflicts before the first reduction of the learned clauses. */
  readonly reduceInterval?: number;
  /** Called now and then, and at the end. */
  readonly onProgress?: (statistics: CompileStatistics) => void;
}

export type CompileStatistics = Readonly<
  Record<"decisions" | "conflicts" | "nodes" | "cacheHits" | "cacheRefusals" | "cacheEvictions" | "width", number>
>;

/** Compiles a problem to a Skolem circuit, writing the SCPOG proof that the two agree as it goes. */
export function compile(problem: Problem, proof: ByteSink, options: CompileOptions = {}): CompileStatistics {
  return new Compiler(problem, proof, options).run();
}

const PROGRESS_TICKS = 1 << 21;

/**
 * Top-down search with components, a cache and learning.
 *
 * Compiling a component gives a node that entails the component's clauses, and a lemma `node ∨ context` whose context
 * is false on the trail. Every component on the stack has a model, found before it was pushed. So a first branch, which
 * follows that model, cannot fail, and no unsatisfiable sibling can make a learned clause cut models away.
 */
class Compiler {
  private readonly writer: ScpogWriter;
  private readonly solver: Solver;
  private readonly search: Search;
  private readonly propagator: Propagator;
  private readonly resolver: Resolver;
  private readonly splitter: Splitter;
  private readonly cache: ComponentCache;
  private readonly models: ModelFinder;
  private readonly branching: Branching;
  /** Components with an open branch, each below those of its parts that are not compiled yet. */
  private readonly stack = new ComponentStack();
  /** For each open branch: its decision, its other shown literals, and its Skolem node if it has one. */
  private readonly arguments = new IntList();
  /** For each open branch: the cache entries of its compiled parts. */
  private readonly parts = new IntList();
  /** For each open second branch: the context of the first one's lemma. */
  private readonly contexts = new IntList();
  private readonly list = new IntList();
  private decisions = 0;
  private nextProgress = PROGRESS_TICKS;

  constructor(problem: Problem, sink: ByteSink, private readonly options: CompileOptions) {
    this.writer = new ScpogWriter(problem, sink);
    this.solver = new Solver(problem.variables, { proof: this.writer, reduceInterval: options.reduceInterval });
    this.solver.addClauses(problem.clauses);
    this.search = this.solver.search;
    this.propagator = this.search.propagator;
    this.resolver = this.search.resolver;
    this.splitter = new Splitter(problem, this.propagator.values);
    this.cache = new ComponentCache(options.cacheBytes ?? 2 ** 29, this.propagator.values, this.writer);
    this.models = new ModelFinder(this.search, this.splitter, () => this.report());
    this.branching = new Branching(problem, this.splitter, this.search);
  }

  run(): CompileStatistics {
    const whole = this.splitter.whole();
    let conflict = this.solver.inconsistent ? NO_CLAUSE : this.search.propagate();
    if (!this.solver.inconsistent && conflict === NO_CLAUSE) conflict = this.openParts(whole, 0, true);
    if (this.solver.inconsistent || conflict !== NO_CLAUSE) this.refute(conflict);
    else {
      this.branching.prepare(this.stack);
      while (this.stack.size > 0) this.step();
      this.resolver.begin(1);
      const root = this.closeProduct(whole);
      this.writer.root(root);
      this.logLemma(root);
    }
    this.writer.flush();
    return this.report();
  }

  private refute(conflict: ClauseRef): void {
    this.writer.root(0);
    this.resolver.begin(1);
    if (conflict === NO_CLAUSE) this.resolver.hints.push(this.solver.refutation.id);
    else this.resolver.trace(conflict);
    this.search.logResolvent();
  }

  private step(): void {
    const component = this.stack.items[this.stack.size - 1];
    if (component.branches === 2) this.join(component);
    else if (component.branches === 1) this.switchBranch(component);
    else if (component.shown === 0) this.compileHidden(component);
    else if (component.clausesEnd - component.clausesBegin === 1) this.compileClause(component);
    else this.openFirstBranch(component);
  }

  private compileHidden(component: Component): void {
    const unit = this.writer.nextId;
    this.models.cover(component, this.list);
    const node = this.writer.skolem(this.list);
    this.resolver.clause.clear();
    this.finish(component, node, -unit);
  }

  private compileClause(component: Component): void {
    const { records } = this.splitter.table;
    const record = this.splitter.clauses[component.clausesBegin];
    const literals = records.subarray(record + LITERALS, record + LITERALS + records[record + SIZE]);
    this.resolver.begin(this.propagator.level + 1);
    const node = compileLoneClause({ literals, id: records[record + ID] }, this.propagator.values, {
      writer: this.writer,
      resolver: this.resolver,
    });
    this.finish(component, node, this.logLemma(node));
  }

  private openFirstBranch(component: Component): void {
    this.decisions++;
    if (this.splitter.ticks + this.propagator.ticks >= this.nextProgress) this.report();
    if (this.cache.isFull) this.cache.evict(this.parts);
    component.decision = this.models.literalOf(this.branching.choose(component));
    component.branches = 1;
    if (this.assume(component, component.decision) !== NO_CLAUSE) throw new Error("A branch contradicts its own model");
    this.openParts(component, component.decision, false);
  }

  /** Proves `product ∨ ¬decision ∨ context` for the first branch, and opens the second. */
  private switchBranch(component: Component): void {
    const { propagator, resolver, contexts } = this;
    const negation = component.decision ^ 1;
    resolver.begin(propagator.level);
    resolver.keep(negation);
    component.firstDefinition = this.writer.nextId;
    component.firstProduct = this.closeProduct(component);
    component.firstLemma = this.logLemma(component.firstProduct);
    component.contextStart = contexts.size;
    for (let i = 1; i < resolver.clause.size; i++) contexts.push(resolver.clause.items[i]);
    propagator.backtrack(propagator.level - 1);

    component.branches = 2;
    let conflict = this.assume(component, negation);
    const unit = propagator.unitIds[component.decision];
    if (conflict === NO_CLAUSE && unit === 0) conflict = this.openParts(component, negation, true);
    if (conflict === NO_CLAUSE && unit === 0) return;
    this.beginAfterFirstBranch(component, 0);
    if (unit === 0) resolver.trace(conflict);
    else resolver.hints.push(unit);
    this.finishSecondBranch(component, component.firstProduct);
  }

  /** Proves `sum ∨ context`. The second branch needs no lemma of its own: the first one's implies its decision. */
  private join(component: Component): void {
    const { writer, resolver, list } = this;
    const productDefinition = writer.nextId;
    const sumDefinition = productDefinition + 1 + this.arguments.size - component.argumentsStart + this.parts.size -
      component.partsStart;
    this.beginAfterFirstBranch(component, sumDefinition + 1);
    const product = this.closeProduct(component);
    list.clear();
    list.push(component.firstDefinition + 1);
    list.push(productDefinition + 1);
    const sum = writer.sum(component.firstProduct, product, list);
    resolver.hints.push(sumDefinition + 2);
    this.finishSecondBranch(component, sum);
  }

  /** Starts a lemma whose first hints refute the first decision. `link`, unless 0, falsifies the first product. */
  private beginAfterFirstBranch(component: Component, link: ClauseId): void {
    const { resolver, contexts } = this;
    resolver.begin(this.propagator.level);
    resolver.skip(component.decision);
    for (let i = component.contextStart; i < contexts.size; i++) resolver.falsify(contexts.items[i]);
    contexts.size = component.contextStart;
    if (link !== 0) resolver.hints.push(link);
    resolver.hints.push(component.firstLemma);
  }

  private finishSecondBranch(component: Component, node: Node): void {
    const lemma = this.logLemma(node);
    this.writer.forget(component.firstLemma);
    this.propagator.backtrack(this.propagator.level - 1);
    this.finish(component, node, lemma);
  }

  /** Pops a component, and hands it to its parent with the resolver's clause as its context. */
  private finish(component: Component, node: Node, signedLemma: ClauseId): void {
    this.parts.push(this.cache.add(component, node, signedLemma, this.resolver.clause));
    this.stack.size--;
  }

  /** Decides a literal, adds the component's learned units, and propagates. */
  private assume(component: Component, decision: Literal): ClauseRef {
    const { propagator } = this;
    propagator.decide(decision);
    if (this.search.floatingUnits > 0) {
      const { values, unitIds } = propagator;
      const variables = this.splitter.variables;
      for (let i = component.variablesBegin; i < component.variablesEnd; i++) {
        const literal = 2 * variables[i] + (unitIds[2 * variables[i]] === 0 ? 1 : 0);
        if (unitIds[literal] !== 0 && values[literal] === 0) propagator.assignUnit(literal, unitIds[literal]);
      }
    }
    return propagator.propagate();
  }

  /**
   * Splits a component under its branch's decision, takes the parts that the cache has, and pushes the others. If those
   * turn out to have no model, it returns a false clause and leaves the stacks as they were.
   */
  private openParts(component: Component, decision: Literal, needsModel: boolean): ClauseRef {
    const { stack, parts, propagator, splitter } = this;
    const first = stack.size;
    component.partsStart = parts.size;
    for (;;) {
      splitter.split(component, stack);
      for (let index = stack.size - 1; index >= first; index--) {
        const entry = this.cache.find(stack.items[index]);
        if (entry === 0) continue;
        parts.push(entry);
        stack.swap(index, --stack.size);
      }
      if (!needsModel || stack.size === first) break;
      const trailSize = propagator.trailSize;
      const conflict = this.models.solve(stack, first);
      if (conflict === NO_CLAUSE && propagator.trailSize === trailSize) break;
      stack.size = first;
      parts.size = component.partsStart;
      if (conflict !== NO_CLAUSE) return conflict;
    }
    const { shownLiterals, hiddenLiterals } = splitter;
    component.argumentsStart = this.arguments.size;
    if (decision !== 0) this.arguments.push(decision);
    for (let i = 0; i < shownLiterals.size; i++) {
      if (shownLiterals.items[i] !== decision) this.arguments.push(shownLiterals.items[i]);
    }
    component.skolemUnit = hiddenLiterals.size === 0 ? 0 : this.writer.nextId;
    if (hiddenLiterals.size > 0) this.arguments.push(this.writer.skolem(hiddenLiterals));
    return NO_CLAUSE;
  }

  /** Declares the open branch's product, and gives the resolver hints that make all its arguments true. */
  private closeProduct(component: Component): Node {
    const { resolver, list, parts } = this;
    const memory = this.cache.memory;
    const { items, size } = this.arguments;
    const literalsEnd = component.skolemUnit === 0 ? size : size - 1;
    list.clear();
    for (let i = component.argumentsStart; i < size; i++) list.push(items[i]);
    for (let i = component.argumentsStart; i < literalsEnd; i++) resolver.falsify(items[i] ^ 1);
    if (component.skolemUnit !== 0) resolver.hints.push(component.skolemUnit);
    for (let i = component.partsStart; i < parts.size; i++) {
      const entry = parts.items[i];
      const end = entry + CONTEXT + memory[entry + CONTEXT_SIZE];
      for (let offset = entry + CONTEXT; offset < end; offset++) resolver.falsify(memory[offset]);
      resolver.hints.push(Math.abs(memory[entry + LEMMA]));
      list.push(memory[entry + NODE]);
    }
    this.arguments.size = component.argumentsStart;
    parts.size = component.partsStart;
    resolver.hints.push(this.writer.nextId);
    return this.writer.product(list);
  }

  /** Logs `node ∨` the resolver's clause. */
  private logLemma(node: Node): ClauseId {
    this.resolver.clause.push(node);
    const id = this.search.logResolvent();
    this.resolver.clause.pop();
    return id;
  }

  private report(): CompileStatistics {
    const { cache } = this;
    this.nextProgress = this.splitter.ticks + this.propagator.ticks + PROGRESS_TICKS;
    const statistics = {
      decisions: this.decisions,
      conflicts: this.search.conflicts,
      nodes: this.writer.nodes,
      cacheHits: cache.hits,
      cacheRefusals: cache.refusals,
      cacheEvictions: cache.evictions,
      width: this.branching.width,
    };
    this.options.onProgress?.(statistics);
    return statistics;
  }
}
