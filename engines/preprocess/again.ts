/** Tries more preprocessing, without a proof, on a formula whose search has lasted. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { reduceForCompiling } from "./for_compiling.ts";
import { recoverGates } from "./gates.ts";
import { widthOf } from "./predict.ts";
import { TUNING } from "./tuning.ts";

const { again, widthTicks } = TUNING;

/**
 * Spends a share of `searchEffort` on preprocessing. Returns the effort that this took if the result is clearly smaller
 * and no wider.
 */
export function effortWorthAnotherRound(problem: Problem, searchEffort: number): number | undefined {
  const effort = Math.min(Math.floor(searchEffort / again.searchPerEffort), again.mostEffort);
  if (effort < again.leastEffort) return undefined;
  const reduced = reduceForCompiling(problem, undefined, recoverGates(problem), effort).problem;
  const variables = reduced.variables / problem.variables;
  const literals = reduced.clauses.literals.length / problem.clauses.literals.length;
  const isSmaller = literals <= (variables <= again.fewerVariables ? again.moreLiterals : again.fewerLiterals);
  return isSmaller && widthOf(reduced, effort * widthTicks) <= widthOf(problem, effort * widthTicks)
    ? effort
    : undefined;
}
