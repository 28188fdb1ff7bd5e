import type { Problem } from "../../trusted/kernel/formula/problem.ts";

/**
 * The values of all variables, by variable, if the first ones have the values `own` and that extends to a model.
 * Throws unless unit propagation alone decides it, which shows that each helper is a function of the user's variables.
 */
export function evaluateGates(problem: Problem, own: readonly boolean[]): boolean[] | undefined {
  const values: boolean[] = [false, ...own];
  const { count, starts, literals } = problem.clauses;
  for (let changed = true; changed;) {
    changed = false;
    clauses: for (let clause = 0; clause < count; clause++) {
      let open = 0;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        const value = values[Math.abs(literals[i])];
        if (value === literals[i] > 0 || (value === undefined && open !== 0)) continue clauses;
        if (value === undefined) open = literals[i];
      }
      if (open === 0) return undefined;
      values[Math.abs(open)] = open > 0;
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
