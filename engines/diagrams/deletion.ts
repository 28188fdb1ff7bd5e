/** PBCounter's deletion of constraints that the others imply (Lai, Xu and Yin). */
import { type Constraint, totalOf } from "../../trusted/links/shared/constraint.ts";
import { type Amount, type Row, SlackPropagator } from "../../trusted/links/shared/linear/slack_propagator.ts";
import { TUNING } from "./tuning.ts";

const { deletionSteps, longestDeleted } = TUNING;

/** A row with the sum that its true literals must reach. */
interface Bound {
  readonly row: Row;
  readonly degree: Amount;
}

/** Lowers a row's degree. With the degree 0 it always holds, so it propagates nothing, but its sums are still kept. */
function lower(row: Row, amount: Amount): void {
  row.need -= amount;
  row.slack += amount;
}

/**
 * Whether the other rows imply a bound. It splits on the bound's literals, until each branch either meets the bound or
 * is refuted by propagation. Pre: the bound's row is lowered to the degree 0.
 */
function isImplied(propagator: SlackPropagator, bound: Bound): boolean {
  const { row, degree } = bound;
  if (row.need + degree <= 0) return true;
  if (row.slack < degree || propagator.steps > deletionSteps) return false;
  const literal = row.literals.find((literal) => propagator.values[Math.abs(literal)] === 0)!;
  const { size } = propagator.trail;
  // Most bounds are not implied, and the branch with the false literal shows that soonest.
  return [-literal, literal].every((choice) => {
    const holds = !propagator.assume(choice) || isImplied(propagator, bound);
    propagator.undo(size);
    return holds;
  });
}

/** Drops short constraints that those which remain imply, as far as the budget lasts. Pre: none implies a literal. */
export function withoutImplied(constraints: readonly Constraint[], variables: number): Constraint[] {
  const propagator = new SlackPropagator(variables, constraints);
  let nextRow = 0;
  return constraints.filter(({ terms, least, most }) => {
    // The propagator has a row for each bound that can fail, in the order of the constraints.
    const rows = propagator.rows.slice(nextRow, nextRow += Number(least > 0n) + Number(most < totalOf(terms)));
    if (terms.length > longestDeleted) return true;
    // No variable has a value here, so what a row needs is its degree.
    const bounds = rows.map((row) => ({ row, degree: row.need }));
    for (const { row, degree } of bounds) lower(row, degree);
    if (bounds.every((bound) => isImplied(propagator, bound))) return false;
    for (const { row, degree } of bounds) lower(row, -degree);
    return true;
  });
}
