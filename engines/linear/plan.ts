import { LimitError } from "../../trusted/base/errors.ts";
import { type Constraint, totalOf } from "../../trusted/links/shared/constraint.ts";
import type { SweepPlan } from "../../trusted/links/shared/linear/sweep.ts";
import { sweepCost } from "../diagrams/sweep.ts";
import { layOut } from "../diagrams/layout.ts";
import { orderOf } from "../diagrams/orders.ts";
import { Scopes } from "../diagrams/scopes.ts";
import { TUNING } from "./tuning.ts";

const { layoutBytes, mostSums } = TUNING;

export interface PricedPlan extends SweepPlan {
  /** The logarithm of a bound on its states. */
  readonly cost: number;
}

function planOf(scopes: Scopes, choice: "auto" | readonly number[], memoryBytes: number): PricedPlan | undefined {
  try {
    const { order, factors } = layOut(scopes, choice, memoryBytes);
    const cost = sweepCost(factors, order.length);
    return { order: order.map((vertex) => scopes.variables[vertex]), hosts: factors.hosts, cost };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The cheapest plan among the automatic orders. Undefined if the diagram of a single constraint may be too large. */
export function sweepPlanOf(
  constraints: readonly Constraint[],
  memoryBytes: number = layoutBytes,
): PricedPlan | undefined {
  const scopes = new Scopes(constraints);
  const plan = planOf(scopes, "auto", memoryBytes);
  if (plan !== undefined || constraints.some(({ terms }) => terms.length * Number(totalOf(terms)) > mostSums)) {
    return plan;
  }
  const order = orderOf("frontier", scopes).map((vertex) => scopes.variables[vertex]);
  return { order, hosts: new Map(), cost: Infinity };
}

/** A plan that follows a given order. Pre: `order` has exactly the variables of the constraints. */
export function sweepPlanAlong(constraints: readonly Constraint[], order: readonly number[]): SweepPlan {
  const scopes = new Scopes(constraints);
  const vertices = new Map(scopes.variables.map((variable, vertex) => [variable, vertex]));
  const plan = constraints.length > 1 &&
    planOf(scopes, order.map((variable) => vertices.get(variable)!), layoutBytes);
  return plan || { order, hosts: new Map() };
}
