import type { Problem } from "../../trusted/kernel/formula/problem.ts";

/**
 * A problem with variables that a query will speak of. Preprocessing may fix one, or merge it into an equal literal,
 * which is then kept in its place, but never hides it for being defined. The count does not depend on this.
 */
export interface KeepingProblem extends Problem {
  readonly kept?: readonly number[];
}
