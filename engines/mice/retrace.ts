import { complete, type Task } from "../../trusted/base/trampoline.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { conjuncts } from "../../trusted/links/shared/circuit_folding.ts";
import { clauseAt, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { Connections, type Residual, residual } from "../../trusted/links/shared/residual.ts";
import { NO_CLAUSE } from "../sat/clause_arena.ts";
import { fromDimacs, toDimacs } from "../sat/literal.ts";
import type { Propagator } from "../sat/propagator.ts";
import { Solver } from "../sat/solver.ts";
import { Guide, type Side } from "./guide.ts";
import { LocalProver } from "./local_prover.ts";
import type { Branch, Component, ProofWriter } from "./proof_writer.ts";

/** A component, and decisions of the circuit whose conjunction is equivalent to it. There is at least one. */
interface Goal {
  readonly component: Component;
  readonly sums: readonly number[];
}

/** Yields a task for each part of a branch, and is resumed with its result, so that depth costs no call stack. */
type BranchTask<Result> = Generator<Task<Result>, Branch<Result>, Result>;

/**
 * Walks the formula along the decisions of a circuit that has the same models, and hands each component to the writer.
 * The circuit spares the search: every branch taken has a model, and its implied literals are known.
 */
export class Retracer<Result> {
  /** How many components were decided, how many were met again, and how many literals needed a SAT call. */
  readonly counters = { components: 0, cacheHits: 0, reforms: 0, satCalls: 0 };
  private readonly guide: Guide;
  /** Holds the assignment of the current path, over the formula's own clauses. */
  private readonly propagator: Propagator;
  private readonly connections: Connections;
  private readonly cache = new Map<string, Result>();
  /** By variable: `mark` if it is open and in a clause that the last `scan` found unsatisfied. */
  private readonly marks: Int32Array;
  private mark = 0;

  constructor(private readonly problem: Problem, circuit: Circuit, private readonly writer: ProofWriter<Result>) {
    this.propagator = new Solver(problem.variables, { clauses: problem.clauses }).propagator;
    this.guide = new Guide(circuit);
    this.connections = new Connections(problem.variables);
    this.marks = new Int32Array(problem.variables + 1);
  }

  run(): void {
    const { count, starts, literals } = this.problem.clauses;
    const whole = {
      variables: Int32Array.from(new Set(literals.subarray(0, starts[count]).map(Math.abs))).sort(),
      clauses: Int32Array.from({ length: count }, (_, index) => index + 1),
    };
    const { circuit } = this.guide;
    if (circuit.root === 0) this.writer.refute(whole, new LocalProver(whole.variables, this.clausesOf(whole)).prove());
    else {
      const root = this.branch(whole, { literal: 0, conjuncts: conjuncts(circuit, circuit.root) });
      let step = root.next();
      while (!step.done) step = root.next(complete(step.value));
      this.writer.conclude(whole, step.value);
    }
    this.writer.flush();
  }

  private *solve({ component, sums: [sum, ...others] }: Goal): Task<Result> {
    const key = `${component.variables};${component.clauses}`;
    let result = this.cache.get(key);
    if (result !== undefined) this.counters.cacheHits++;
    else if ((result = this.writer.recall(component, () => this.guide.fingerprintOf([sum, ...others]))) !== undefined) {
      this.counters.reforms++;
    } else {
      const branches: Branch<Result>[] = [];
      for (const { literal, conjuncts } of this.guide.sidesOf(sum)) {
        branches.push(yield* this.branch(component, { literal, conjuncts: [...conjuncts, ...others] }));
      }
      result = this.writer.decide(component, branches);
      this.counters.components++;
    }
    this.cache.set(key, result);
    return result;
  }

  private *branch(component: Component, { literal: decision, conjuncts }: Side): BranchTask<Result> {
    const { propagator } = this;
    const level = propagator.level;
    if (decision !== 0) propagator.decide(fromDimacs(decision));
    const start = decision === 0 ? 0 : propagator.trailSize;
    this.propagate();
    const derivations = new Map<number, Residual>();
    const { clauses, sums } = this.follow(component, conjuncts, derivations);
    const implied = Array.from(propagator.trail.subarray(start, propagator.trailSize), toDimacs);
    const free = [...component.variables.filter((variable) => this.valueOf(variable) === 0 && !this.isLive(variable))];
    const parts: Result[] = [];
    for (const goal of this.goalsOf(component, clauses, sums)) parts.push(yield this.solve(goal));
    propagator.backtrack(level);
    return { decision, implied, derivations, parts, free };
  }

  /** Makes the literals among the conjuncts true. Returns the clauses that are left, and the sums that decide them. */
  private follow(
    component: Component,
    conjuncts: readonly number[],
    derivations: Map<number, Residual>,
  ): { clauses: Int32Array; sums: number[] } {
    const { variables } = this.problem;
    let prover: LocalProver | undefined;
    for (;;) {
      for (const literal of conjuncts) {
        if (literal > variables || this.valueOf(literal) > 0) continue;
        prover ??= new LocalProver(component.variables, residual(this.clausesOf(component), this.valueOf.bind(this)));
        derivations.set(literal, prover.prove(literal));
        this.counters.satCalls++;
        this.propagator.assign(fromDimacs(literal), NO_CLAUSE);
        this.propagate();
      }
      const clauses = this.scan(component);
      const sums = conjuncts.filter((conjunct) => conjunct > variables);
      const idle = new Set(sums.filter((sum) => !this.isLive(this.guide.decisionOf(sum))));
      if (idle.size === 0) return { clauses, sums };
      // No clause depends on what these decide, so either side says all that the sum says.
      conjuncts = sums.flatMap((sum) => idle.has(sum) ? this.guide.sidesOf(sum)[0].conjuncts : sum);
    }
  }

  /** Returns the unsatisfied clauses, marks their open variables as live, and links those that share a clause. */
  private scan(component: Component): Int32Array {
    const { connections, marks, propagator: { values }, problem: { clauses: { starts, literals } } } = this;
    const mark = ++this.mark;
    for (const variable of component.variables) connections.isolate(variable);
    return component.clauses.filter((clause) => {
      for (let i = starts[clause - 1]; i < starts[clause]; i++) if (values[fromDimacs(literals[i])] > 0) return false;
      for (let i = starts[clause - 1], first = 0; i < starts[clause]; i++) {
        const variable = Math.abs(literals[i]);
        if (values[2 * variable] !== 0) continue;
        marks[variable] = mark;
        connections.link(variable, first ||= variable);
      }
      return true;
    });
  }

  /** The connected parts of the scanned clauses. Those that one sum of the circuit spans stay together. */
  private goalsOf(component: Component, clauses: Int32Array, sums: readonly number[]): Goal[] {
    const { connections, guide, problem: { clauses: { starts, literals } } } = this;
    for (const sum of sums) {
      const decided = guide.decisionOf(sum);
      for (const variable of guide.variablesOf(sum)) if (this.isLive(variable)) connections.link(variable, decided);
    }
    const groups = Map.groupBy(sums, (sum) => connections.leaderOf(guide.decisionOf(sum)));
    const parts = new Map<number, { variables: number[]; clauses: number[] }>();
    for (const leader of groups.keys()) parts.set(leader, { variables: [], clauses: [] });
    const partOf = (variable: number): { variables: number[]; clauses: number[] } =>
      parts.get(connections.leaderOf(variable)) ?? mismatch();
    for (const variable of component.variables) if (this.isLive(variable)) partOf(variable).variables.push(variable);
    for (const clause of clauses) {
      let open = starts[clause - 1];
      while (!this.isLive(Math.abs(literals[open]))) open++;
      partOf(Math.abs(literals[open])).clauses.push(clause);
    }
    return Array.from(parts, ([leader, { variables, clauses }]) => ({
      component: { variables: Int32Array.from(variables), clauses: Int32Array.from(clauses) },
      sums: groups.get(leader)!,
    }));
  }

  private propagate(): void {
    if (this.propagator.propagate() !== NO_CLAUSE) mismatch();
  }

  private clausesOf(component: Component): Residual {
    return Array.from(component.clauses, (clause) => clauseAt(this.problem.clauses, clause - 1));
  }

  private valueOf(literal: number): number {
    return this.propagator.values[fromDimacs(literal)];
  }

  private isLive(variable: number): boolean {
    return this.marks[variable] === this.mark;
  }
}

function mismatch(): never {
  throw new Error("Cannot write a MICE proof: the circuit has a model that the formula lacks");
}
