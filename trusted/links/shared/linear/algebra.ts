/** How sets of assignments are summed up: as counts, as circuits, or not at all. The empty set has no value. */
export interface Algebra<Value> {
  /** The value of the empty assignment. */
  readonly one: Value;
  /** Pre: the two have no variable in common. */
  times(first: Value, second: Value): Value;
  /** Pre: the two have no assignment to the shown variables in common. */
  plus(first: Value, second: Value): Value;
  withLiteral(value: Value, literal: number): Value;
  /** Extends each assignment by these literals, and by both values of each free variable. */
  withAll(value: Value, literals: readonly number[], free: readonly number[]): Value;
}
