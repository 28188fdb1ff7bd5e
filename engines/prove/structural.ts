import { complete, type Task } from "../../trusted/base/trampoline.ts";
import { PRODUCT, SKOLEM } from "../../trusted/kernel/formula/circuit.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type ClauseRef, NO_CLAUSE } from "../sat/clause_arena.ts";
import { fromDimacs, type Literal, toDimacs } from "../sat/literal.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";
import type { Propagator } from "../sat/propagator.ts";
import type { Resolver } from "../sat/resolver.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import { Solver } from "../sat/solver.ts";
import type { Declared } from "./declare.ts";
import { MonolithicProver } from "./monolithic.ts";
import { missingModel } from "./witness.ts";

/** The clause "a node, or its context", where the context is false on the trail. */
interface Lemma {
  readonly id: ClauseId;
  readonly context: readonly Literal[];
  /** True if the current branch has no model. The clause is then the context alone, traced back to the decision. */
  readonly failed: boolean;
  /** The same node's lemma for another context. */
  earlier: Lemma | undefined;
}

/**
 * Proves the root by retracing the compiler's search: it decides what a sum decides, and finds a product's literals by
 * propagation or, failing that, by learning. A shared node's lemma serves again wherever its context is false.
 */
export class StructuralProver {
  /** How many lemmas were proved for nodes that had one already. */
  repeats = 0;
  readonly solver: Solver;
  monolithic: MonolithicProver | undefined;
  private readonly cdcl: Cdcl;
  private readonly propagator: Propagator;
  private readonly resolver: Resolver;
  /** By node: its latest lemma. */
  private readonly lemmas: (Lemma | undefined)[];
  /** The open decisions, as DIMACS literals. */
  private readonly path: number[] = [];

  /** Sums that are no decisions, and those that `isSmall` accepts, are proved monolithically. */
  constructor(
    private readonly problem: Problem,
    private readonly declared: Declared,
    private readonly proof: ProofLog,
    private readonly isSmall: (node: number) => boolean,
  ) {
    this.solver = new Solver(problem.variables, { clauses: problem.clauses, proof });
    this.cdcl = this.solver.cdcl;
    this.propagator = this.cdcl.propagator;
    this.resolver = this.cdcl.resolver;
    this.lemmas = new Array(declared.circuit.count).fill(undefined);
  }

  /** Derives the root's unit clause. Pre: the formula has a model. */
  proveRoot(): void {
    const { root, variables } = this.declared.circuit;
    this.cdcl.propagate();
    complete(this.prove(root - variables - 1));
  }

  private prove(node: number): Task<Lemma> {
    return this.declared.circuit.kinds[node] === PRODUCT ? this.product(node, 0) : this.sum(node);
  }

  private recall(node: number): Lemma | undefined {
    const values = this.propagator.values;
    for (let lemma = this.lemmas[node]; lemma !== undefined; lemma = lemma.earlier) {
      let i = lemma.context.length - 1;
      while (i >= 0 && values[lemma.context[i]] < 0) i--;
      if (i < 0) return lemma;
    }
    return undefined;
  }

  private remember(node: number, lemma: Lemma): Lemma {
    lemma.earlier = this.lemmas[node];
    if (lemma.earlier !== undefined) this.repeats++;
    return this.lemmas[node] = lemma;
  }

  /** With a `decision`, the product is a branch: its context is traced back to that decision, and not remembered. */
  private *product(node: number, decision: Literal): Task<Lemma> {
    const { resolver, declared: { firstIds, circuit: { variables, kinds, starts, args } } } = this;
    const end = starts[node + 1];
    let conflict = decision === 0 ? NO_CLAUSE : this.propagator.propagate();
    for (let i = starts[node]; i < end && conflict === NO_CLAUSE; i++) {
      if (args[i] <= variables) conflict = this.imply(fromDimacs(args[i]));
    }
    if (conflict !== NO_CLAUSE) return this.fail(conflict);
    const parts: Lemma[] = [];
    for (let i = starts[node]; i < end; i++) {
      const child = args[i] - variables - 1;
      if (child < 0) continue;
      const part = kinds[child] === SKOLEM ? given(firstIds[child]) : this.recall(child) ?? (yield this.prove(child));
      if (part.failed) return part;
      parts.push(part);
    }
    resolver.begin(this.propagator.level + (decision === 0 ? 1 : 0));
    for (let i = starts[node]; i < end; i++) if (args[i] <= variables) resolver.falsify(fromDimacs(-args[i]));
    for (const part of parts) this.use(part);
    resolver.hints.push(firstIds[node]);
    return decision === 0 ? this.remember(node, this.conclude(node)) : this.conclude(node);
  }

  private *sum(node: number): Task<Lemma> {
    const { propagator, resolver, declared: { firstIds, circuit: { variables, starts, args } } } = this;
    const candidates = this.declared.decisions(node);
    if (candidates.length === 0 || this.isSmall(node)) return this.remember(node, this.searchWhole(node));
    const settled = candidates.find((literal) => propagator.values[fromDimacs(literal)] !== 0);
    if (settled !== undefined) {
      const side = propagator.values[fromDimacs(settled)] > 0 ? 0 : 1;
      const child = args[starts[node] + side] - variables - 1;
      const part = this.recall(child) ?? (yield this.prove(child));
      if (part.failed) return part;
      resolver.begin(propagator.level + 1);
      this.use(part);
      resolver.hints.push(firstIds[node] + 1 + side);
      return this.remember(node, this.conclude(node));
    }
    const decision = this.choose(candidates);
    const branches: Lemma[] = [];
    for (let side = 0; side < 2; side++) {
      propagator.decide(decision ^ side);
      this.path.push(toDimacs(decision ^ side));
      branches.push(yield this.product(args[starts[node] + side] - variables - 1, decision ^ side));
      this.path.pop();
      this.cdcl.backtrack(propagator.level - 1);
    }
    resolver.begin(propagator.level + 1);
    resolver.skip(decision);
    for (let side = 0; side < 2; side++) {
      resolver.hints.push(firstIds[node] + 1 + side);
      this.use(branches[side]);
    }
    const lemma = this.conclude(node);
    for (const branch of branches) this.proof.forget(branch.id);
    return this.remember(node, lemma);
  }

  /** Any candidate would do, but under the compiler's own decision the others follow without a search. */
  private choose(candidates: Int32Array): Literal {
    const propagator = this.propagator;
    const decides = (side: number, literal: number): boolean => {
      propagator.decide(fromDimacs(side * literal));
      const all = propagator.propagate() === NO_CLAUSE &&
        candidates.every((other) => propagator.values[fromDimacs(side * other)] > 0);
      propagator.backtrack(propagator.level - 1);
      return all;
    };
    const best = candidates.length === 1
      ? undefined
      : candidates.find((literal) => decides(1, literal) && decides(-1, literal));
    return fromDimacs(best ?? candidates[0]);
  }

  /** Makes a literal true on the trail, or returns a clause that is false there. */
  private imply(literal: Literal): ClauseRef {
    const { cdcl, propagator } = this;
    if (propagator.values[literal] > 0) return NO_CLAUSE;
    if (propagator.values[literal] === 0 && propagator.unitIds[literal] !== 0) {
      propagator.assignUnit(literal, propagator.unitIds[literal]);
      return cdcl.propagate();
    }
    cdcl.floor = propagator.level;
    cdcl.assumptions.clear();
    cdcl.assumptions.push(literal ^ 1);
    const end = cdcl.run();
    if (end === "model") throw missingModel(this.problem, (variable) => this.solver.isTrue(variable));
    return end === "conflict" ? cdcl.conflict : NO_CLAUSE;
  }

  private searchWhole(node: number): Lemma {
    const variable = this.problem.variables + 1 + node;
    this.monolithic ??= new MonolithicProver(this.problem, this.declared, this.proof);
    const { id, clause } = this.monolithic.prove(variable, this.path);
    const context = clause.filter((literal) => literal !== variable).map(fromDimacs);
    return { id, context, failed: false, earlier: undefined };
  }

  private fail(conflict: ClauseRef): Lemma {
    this.resolver.begin(this.propagator.level);
    this.resolver.trace(conflict);
    return { id: this.cdcl.logResolvent(), context: this.context(), failed: true, earlier: undefined };
  }

  private use({ id, context }: Lemma): void {
    for (let i = 0; i < context.length; i++) this.resolver.falsify(context[i]);
    this.resolver.hints.push(id);
  }

  /** Logs "the node, or the resolver's clause". */
  private conclude(node: number): Lemma {
    const context = this.context();
    this.resolver.clause.push(fromDimacs(this.problem.variables + 1 + node));
    return { id: this.cdcl.logResolvent(), context, failed: false, earlier: undefined };
  }

  private context(): Literal[] {
    const { items, size } = this.resolver.clause;
    const context = new Array<Literal>(size);
    for (let i = 0; i < size; i++) context[i] = items[i];
    return context;
  }
}

function given(unit: ClauseId): Lemma {
  return { id: unit, context: [], failed: false, earlier: undefined };
}
