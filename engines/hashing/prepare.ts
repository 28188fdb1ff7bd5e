import { type Problem, shownVariables } from "../../formula/problem.ts";
import { recoverXors } from "../sat/recover_xors.ts";
import type { PreparedFormula } from "./hashed_solver.ts";

/** Each pass of the elimination visits every row, so many rows cost more than they save. */
const MAX_RECOVERED = 300;

export function prepare(problem: Problem): PreparedFormula {
  const { variables, clauses } = problem;
  const found = recoverXors(clauses, variables);
  return {
    variables,
    clauses,
    support: shownVariables(problem),
    recovered: found.length <= MAX_RECOVERED ? found : [],
  };
}
