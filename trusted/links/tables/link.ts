import type { Problem } from "../../kernel/formula/problem.ts";
import type { Link, LinkContext, Verdict } from "../../kernel/link.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { isCost, type TableParameters, type TablePlan } from "../shared/table_plan.ts";
import { acceptClaim, type Claim, claimFor } from "./bound.ts";
import { Elimination } from "./elimination.ts";
import { readPlan } from "./plan.ts";

/** Settles a problem by carrying out the plan with the role `plan`. `parameters` are those that a manifest should state. */
export function checkLink(
  problem: Problem,
  link: Link,
  context: Pick<LinkContext, "open" | "jobs">,
): { readonly verdict: Verdict; readonly parameters: TableParameters; readonly plan: TablePlan } {
  const { cost, bounded } = (link.parameters ?? {}) as Partial<TableParameters>;
  if (!isCost(cost)) throw new Rejection("a link of tables must state its cost");
  const leastWeight = problem.weights.values().reduce(
    (least, { numerator }) => numerator < least ? numerator : least,
    1n,
  );
  if (bounded && leastWeight < 0n) throw new Rejection("bounded numbers cannot have negative weights");
  const plan = readPlan(problem, new Scanner(context.open("plan"), link.files.plan));
  using elimination = new Elimination(problem, plan, { cost, jobs: context.jobs });
  const { count, isZero, roundings } = elimination.total(bounded ? "bounded" : "exact");
  const satisfiable = !isZero || (leastWeight <= 0n && !elimination.total("satisfiable").isZero);
  const parameters = { cost: elimination.meter.cost() };
  if (!bounded) return { verdict: { count, satisfiable, guarantee: "exact", trusted: [] }, parameters, plan };
  const claim = bounded.count === undefined ? claimFor(count, roundings) : bounded as Claim;
  const guarantee = { epsilon: claim.epsilon, delta: 0 };
  const verdict = { count: acceptClaim(claim, count, roundings), satisfiable, guarantee, trusted: [] };
  return { verdict, parameters: { ...parameters, bounded: claim }, plan };
}
