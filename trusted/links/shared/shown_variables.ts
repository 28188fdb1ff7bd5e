import { IntList } from "../../base/int_list.ts";
import type { Problem } from "../../kernel/formula/problem.ts";

/** The shown variables, ascending. */
export function shownVariables(problem: Problem): Int32Array {
  const variables = new IntList();
  for (let variable = 1; variable <= problem.variables; variable++) {
    if (problem.shown[variable]) variables.push(variable);
  }
  return variables.view();
}
