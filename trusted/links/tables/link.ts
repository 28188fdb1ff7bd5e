import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { Link, LinkContext, Verdict } from "../../kernel/link.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { IntegerWeights } from "../shared/integer_weights.ts";
import { shownVariables } from "../shared/shown_variables.ts";
import { isCost, type TableParameters } from "../shared/table_plan.ts";
import { bagsOf } from "./bags.ts";
import { acceptClaim, type Claim, claimFor } from "./bound.ts";
import { BoundedNumbers } from "./bounded_numbers.ts";
import { Contractor } from "./contractor.ts";
import { Elimination } from "./elimination.ts";
import { ExactNumbers } from "./exact_numbers.ts";
import { Meter } from "./meter.ts";
import { readPlan } from "./plan.ts";
import { Memory } from "./table.ts";

/** Settles a problem by carrying out the plan with the role `plan`. `parameters` are those that a manifest should state. */
export function checkLink(
  problem: Problem,
  link: Link,
  context: Pick<LinkContext, "open" | "jobs">,
): { readonly verdict: Verdict; readonly parameters: TableParameters } {
  const { cost, bounded } = (link.parameters ?? {}) as Partial<TableParameters>;
  if (!isCost(cost)) throw new Rejection("a link of tables must state its cost");
  const leastWeight = problem.weights.values().reduce(
    (least, { numerator }) => numerator < least ? numerator : least,
    1n,
  );
  if (bounded && leastWeight < 0n) throw new Rejection("bounded numbers cannot have negative weights");
  const meter = new Meter(cost);
  const bags = bagsOf(problem, readPlan(problem, new Scanner(context.open("plan"), link.files.plan)), meter);
  using contractor = new Contractor(new Memory(meter), bags.words, context.jobs);
  const elimination = new Elimination(problem, bags, contractor);
  const weights = new IntegerWeights(problem, shownVariables(problem));
  const { sum, roundings } = elimination.total({ weights, Numbers: bounded ? BoundedNumbers : ExactNumbers });
  const satisfiable = sum.numerator !== 0n || (leastWeight <= 0n && elimination.total().sum.numerator !== 0n);
  const count = weights.unscaled(sum.numerator).dividedBy(Rational.of(sum.denominator)).times(problem.factor);
  const parameters = { cost: meter.cost() };
  if (!bounded) return { verdict: { count, satisfiable, guarantee: "exact", trusted: [] }, parameters };
  const claim = bounded.count === undefined ? claimFor(count, roundings) : bounded as Claim;
  const guarantee = { epsilon: claim.epsilon, delta: 0 };
  return {
    verdict: { count: acceptClaim(claim, count, roundings), satisfiable, guarantee, trusted: [] },
    parameters: { ...parameters, bounded: claim },
  };
}
