import { clauseAt, type Problem } from "../formula/problem.ts";

/**
 * The values of all variables, by variable, if the first ones have the values `own` and that extends to a model.
 * Throws unless unit propagation alone decides it, which shows that each helper is a function of the user's variables.
 */
export function evaluateGates(problem: Problem, own: readonly boolean[]): boolean[] | undefined {
  const values: boolean[] = [false, ...own];
  for (let changed = true; changed;) {
    changed = false;
    for (let index = 0; index < problem.clauses.count; index++) {
      const clause = clauseAt(problem.clauses, index);
      if (clause.some((literal) => values[Math.abs(literal)] === literal > 0)) continue;
      const open = clause.filter((literal) => values[Math.abs(literal)] === undefined);
      if (open.length === 0) return undefined;
      if (open.length > 1) continue;
      values[Math.abs(open[0])] = open[0] > 0;
      changed = true;
    }
  }
  for (let variable = 1; variable <= problem.variables; variable++) {
    if (values[variable] === undefined) throw new Error(`Helper variable ${variable} is not determined`);
  }
  return values;
}

/** The assignments to the first `count` variables that extend to a model. Bit `v - 1` holds variable `v`. */
export function gateModels(problem: Problem, count: number): number[] {
  return Array.from({ length: 2 ** count }, (_, bits) => bits).filter((bits) =>
    evaluateGates(problem, Array.from({ length: count }, (_, i) => (bits >> i & 1) === 1)) !== undefined
  );
}
