import { parityFromBits } from "../../trusted/links/shared/parity.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { HashedSolver } from "./hashed_solver.ts";
import { prepare } from "./prepare.ts";
import { randomBytes } from "./random_bits.ts";
import { TUNING } from "./tuning.ts";

const { pilotConflicts, pilotTicks } = TUNING;

/**
 * Whether a binary search for the number of XORs that leaves no solution ends within a few conflicts. The XORs come from
 * a fixed seed. The count needs random ones, drawn after preprocessing, so it can use none of these answers.
 */
export function hashesEasily(problem: Problem): boolean {
  const formula = prepare(problem);
  const { support } = formula;
  const random = randomBytes(0);
  const hashed = new HashedSolver(formula, {
    maxXors: support.length,
    parityAt: () => parityFromBits(support, random((support.length >> 3) + 1), 0),
  });
  const { cdcl, propagator } = hashed.solver;
  for (let inhabited = -1, empty = support.length; empty - inhabited > 1;) {
    const xors = (inhabited + empty) >> 1;
    const budget = { conflicts: pilotConflicts - cdcl.conflicts, ticks: pilotTicks - propagator.ticks };
    const answer = hashed.solve(xors, budget);
    if (answer === "unknown") return false;
    if (answer === "satisfiable") inhabited = xors;
    else empty = xors;
  }
  return true;
}
