import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Branching } from "../compile/branching.ts";
import { type Component, ComponentStack } from "../compile/component.ts";
import { ComponentAnalyzer } from "../compile/component_analyzer.ts";
import type { Strategy } from "../compile/strategy.ts";
import { NO_CLAUSE } from "../sat/clause_arena.ts";
import { fromDimacs } from "../sat/literal.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import { Solver } from "../sat/solver.ts";
import { TUNING } from "./tuning.ts";

const { keptCandidates } = TUNING;

/** The largest component that a cube leaves. */
export interface Rest {
  /** Its share of the shown variables plus its share of the clauses. */
  readonly size: number;
  /** What the compiler would branch on there, best first. */
  readonly candidates: readonly number[];
}

/** Looks at what unit propagation leaves of a problem under a cube. It only advises, so it logs no proof. */
export class Lookahead {
  readonly cdcl: Cdcl;
  readonly analyzer: ComponentAnalyzer;
  /** The components under the last cube, which at first is the empty one. */
  readonly stack: ComponentStack = new ComponentStack();
  private readonly solver: Solver;
  private readonly branching: Branching;
  private readonly shown: number;

  constructor(private readonly problem: Problem) {
    this.solver = new Solver(problem.variables, { clauses: problem.clauses });
    this.solver.solve({ conflicts: 0 });
    this.cdcl = this.solver.cdcl;
    this.analyzer = new ComponentAnalyzer(problem, this.cdcl.propagator);
    this.branching = new Branching(this.analyzer, this.cdcl);
    this.shown = problem.shown.reduce((sum, flag) => sum + flag, 0);
    this.open([]);
  }

  restUnder(cube: readonly number[], strategy: Strategy): Rest {
    this.open(cube);
    const components = this.stack.view().filter(({ shown }) => shown > 0);
    if (components.length === 0) return { size: 0, candidates: [] };
    const largest = components.reduce((best, other) => this.sizeOf(other) > this.sizeOf(best) ? other : best);
    this.branching.adopt(strategy);
    return { size: this.sizeOf(largest), candidates: this.branching.rank(largest, strategy).slice(0, keptCandidates) };
  }

  /** A cheaper look, for a cube that only adds an implied literal to the one that `rest` is of. */
  narrowed(rest: Rest, cube: readonly number[], strategy: Strategy): Rest {
    const { values } = this.cdcl.propagator;
    const candidates = this.enter(cube) ? rest.candidates.filter((variable) => values[fromDimacs(variable)] === 0) : [];
    return candidates.length > 0 ? { size: rest.size, candidates } : this.restUnder(cube, strategy);
  }

  private sizeOf({ shown, clauses }: Component): number {
    return shown / this.shown + clauses / this.problem.clauses.count;
  }

  private open(cube: readonly number[]): void {
    this.stack.size = 0;
    if (this.enter(cube)) this.analyzer.analyze(this.analyzer.whole(), this.stack);
  }

  /** False on a conflict. */
  private enter(cube: readonly number[]): boolean {
    this.cdcl.propagator.backtrack(0);
    return !this.solver.inconsistent && cube.every((literal) => this.assume(literal));
  }

  private assume(literal: number): boolean {
    const { propagator } = this.cdcl;
    const value = propagator.values[fromDimacs(literal)];
    if (value !== 0) return value > 0;
    propagator.decide(fromDimacs(literal));
    return propagator.propagate() === NO_CLAUSE;
  }
}
