import type { Constraint } from "../../trusted/links/shared/constraint.ts";

/**
 * The scope of each constraint, which is the set of its variables. The variables that stand in some constraint are
 * numbered from 0 without gaps, and such a number is called a vertex.
 */
export class Scopes {
  /** By vertex: its variable. They ascend. */
  readonly variables: readonly number[];
  /** By constraint: its vertices, in the order of its terms. */
  readonly members: readonly number[][];

  constructor(readonly constraints: readonly Constraint[]) {
    const named = constraints.map(({ terms }) => terms.map(({ literal }) => Math.abs(literal)));
    this.variables = [...new Set(named.flat())].sort((a, b) => a - b);
    const vertices = new Map(this.variables.map((variable, vertex) => [variable, vertex]));
    this.members = named.map((variables) => variables.map((variable) => vertices.get(variable)!));
  }
}
