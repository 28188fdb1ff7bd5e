import { isWeighted, type Problem, problemType, weightOf } from "./problem.ts";
import { Rational } from "./rational.ts";

export interface Compacted {
  readonly problem: Problem;
  /** By variable of `problem`: its earlier number. Ascending; index 0 is unused and 0. */
  readonly earlier: Int32Array;
}

/**
 * The same count over the variables that clauses mention, renumbered from 1 in their order. Each other shown variable
 * is free, so the sum of its weights goes into the factor.
 */
export function compact(problem: Problem): Compacted {
  const { count, starts, literals } = problem.clauses;
  const later = new Int32Array(problem.variables + 1);
  for (let i = 0; i < starts[count]; i++) later[Math.abs(literals[i])] = 1;
  const earlier = [0];
  const isWeighed = (variable: number): boolean => problem.weights.has(variable) || problem.weights.has(-variable);
  const sums: Rational[] = [];
  let doublings = 0;
  for (let variable = 1; variable <= problem.variables; variable++) {
    if (later[variable] !== 0) later[variable] = earlier.push(variable) - 1;
    else if (problem.shown[variable] === 0) continue;
    else if (isWeighed(variable)) sums.push(weightOf(problem, variable).plus(weightOf(problem, -variable)));
    else doublings++;
  }
  const rename = (literal: number): number => literal < 0 ? -later[-literal] : later[literal];
  const renamed = new Int32Array(starts[count]);
  for (let i = 0; i < renamed.length; i++) renamed[i] = rename(literals[i]);
  const weights = new Map<number, Rational>();
  for (const [literal, weight] of problem.weights) if (rename(literal) !== 0) weights.set(rename(literal), weight);
  const shown = Uint8Array.from(earlier, (variable) => problem.shown[variable]);
  return {
    problem: {
      type: problemType({ weighted: isWeighted(problem.type), projected: shown.includes(0, 1) }),
      variables: earlier.length - 1,
      clauses: { count, starts, literals: renamed },
      shown,
      weights,
      factor: problem.factor.times(Rational.product(sums)).times(Rational.of(1n << BigInt(doublings))),
    },
    earlier: Int32Array.from(earlier),
  };
}
