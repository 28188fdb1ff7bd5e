import type { Problem } from "../../formula/problem.ts";
import { NO_CLAUSE } from "../sat/clause_arena.ts";
import { fromDimacs } from "../sat/literal.ts";
import type { Propagator } from "../sat/propagator.ts";
import { Solver } from "../sat/solver.ts";

/** The choice is among so many variables from the top of the order, which mostly share the decomposition's first bag. */
const CANDIDATES = 16;

/** Measures cubes by what unit propagation assigns under them. It only advises, so it logs no proof. */
export class Lookahead {
  private readonly propagator: Propagator;

  constructor(problem: Problem) {
    const solver = new Solver(problem.variables);
    solver.addClauses(problem.clauses);
    solver.solve({ conflicts: 0 });
    this.propagator = solver.propagator;
  }

  /** How many variables the cube assigns. The fewer, the more work is likely to be left under it. */
  assigned(cube: readonly number[]): number {
    this.propagator.backtrack(0);
    return cube.every((literal) => this.assume(literal)) ? this.propagator.trailSize : this.propagator.variables;
  }

  /** The open variable near the top of `order` whose two branches both assign the most, if any is open. */
  choose(cube: readonly number[], order: readonly number[]): number | undefined {
    const { propagator } = this;
    const before = this.assigned(cube);
    if (before === propagator.variables) return undefined;
    const { level } = propagator;
    const gain = (literal: number): number => {
      const after = this.assume(literal) ? propagator.trailSize : propagator.variables;
      propagator.backtrack(level);
      return after - before;
    };
    let best: number | undefined;
    let bestScore = 0;
    for (const variable of order.values().filter((one) => propagator.values[fromDimacs(one)] === 0).take(CANDIDATES)) {
      const score = gain(variable) * gain(-variable);
      if (score > bestScore) [best, bestScore] = [variable, score];
    }
    return best;
  }

  /** False on a conflict. */
  private assume(literal: number): boolean {
    const { propagator } = this;
    const value = propagator.values[fromDimacs(literal)];
    if (value !== 0) return value > 0;
    propagator.decide(fromDimacs(literal));
    return propagator.propagate() === NO_CLAUSE;
  }
}
