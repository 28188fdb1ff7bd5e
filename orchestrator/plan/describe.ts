import { type Plan, type Route, routesOf } from "./plan.ts";

/** What to call a route in a list or a drawing. The only route of a plan needs no name. */
export function labelOf({ first }: Plan, { name, isLinear }: Route): string | undefined {
  return isLinear ? "whenLinear" : name ?? (first.isLinear ? "stages" : undefined);
}

/** When a route runs, in words. */
export function guardOf(plan: Plan, route: Route): string {
  const { isLinear, accepts, leastJobs, after = 0 } = route;
  if (isLinear) return "first, on linear constraints that clauses suit badly";
  if (!plan.side.includes(route)) return route === plan.first ? "first" : "on other formulas, or if that gives way";
  const guards = [
    `beside it after ${after} s`,
    accepts && `for ${accepts.join(" and ")}`,
    leastJobs && `with ${leastJobs} jobs or more`,
  ];
  return guards.filter(Boolean).join(", ");
}

/** A line for each route: its name, its stages and, if there are several, when it runs. */
export function routeLines(plan: Plan, routes: readonly Route[] = routesOf(plan)): string[] {
  return routes.map((route) => {
    const [label, stages] = [labelOf(plan, route), route.steps.map(({ name }) => name).join(", ")];
    return label === undefined ? stages : `${label}: ${stages} (${guardOf(plan, route)})`;
  });
}
