/** Random problems with random plans for the link `tables`, and the check of a plan. */
import * as fc from "fast-check";
import { memorySource } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { Cost, PlannedStep, TableParameters, TablePlan } from "../../trusted/links/shared/table_plan.ts";
import { checkLink } from "../../trusted/links/tables/link.ts";
import { problemOf, sketches } from "./problems.ts";

export const AMPLE_COST: Cost = { slices: 1e6, rows: 1e12, probes: 1e12, products: 1e12, bytes: 1 << 22 };

export function checkPlan(
  problem: Problem,
  text: string,
  { jobs = 1, ...parameters }: Partial<TableParameters> & { jobs?: number } = {},
): ReturnType<typeof checkLink> {
  const link = { kind: "tables", files: { plan: "plan" }, parameters: { cost: AMPLE_COST, ...parameters } };
  return checkLink(problem, link, { open: () => memorySource(text), jobs });
}

/** Keeps to the rules in the simplest way: all hidden variables go first. */
function planOf({ shown }: Problem, order: readonly number[], draws: readonly number[]): TablePlan {
  const fixed = order.filter((variable) => shown[variable] && draws[variable] % 16 === 15).slice(0, 3);
  const steps: (PlannedStep & { variables: number[] })[] = [];
  for (const variable of order.toSorted((left, right) => shown[left] - shown[right])) {
    if (fixed.includes(variable)) continue;
    const last = steps.at(-1);
    if (last && shown[last.variables[0]] === shown[variable] && draws[variable] % 3 === 0) {
      last.variables.push(variable);
    } else steps.push({ variables: [variable], isDense: draws[variable] % 2 === 0 });
  }
  return { fixed, steps };
}

/** Problems of all four types, with zero, negative and huge weights, each with a plan that keeps to the rules. */
export function plannedProblems(maxVariables: number = 10): fc.Arbitrary<{ problem: Problem; plan: TablePlan }> {
  const types = (["mc", "wmc", "pmc", "pwmc"] as const).map((type) => sketches(type, maxVariables));
  return fc.oneof(...types).chain((sketch) => {
    const small = problemOf(sketch);
    const all = Array.from({ length: small.variables }, (_, index) => index + 1);
    const each = <Value>(value: fc.Arbitrary<Value>): fc.Arbitrary<Value[]> =>
      fc.array(fc.noBias(value), { minLength: all.length + 1, maxLength: all.length + 1 });
    const scale = fc.constantFrom(1n, 1n, 1n, 2n ** 25n - 1n, 2n ** 25n, 2n ** 52n + 1n, 3n ** 70n, 2n ** 225n - 1n);
    const order = fc.shuffledSubarray(all, { minLength: all.length });
    return fc.tuple(order, each(fc.nat(47)), each(scale), fc.integer({ min: -1, max: 3 })).map(
      ([order, draws, scales, factor]) => {
        const scaled = small.weights.entries().map(([literal, weight]): [number, Rational] => [
          literal,
          weight.times(Rational.of(scales[literal > 0 ? literal : -literal - 1])),
        ]);
        const problem = {
          ...small,
          weights: new Map(scaled),
          factor: sketch.weights ? Rational.of(BigInt(factor), 2n) : Rational.ONE,
        };
        return { problem, plan: planOf(problem, order, draws) };
      },
    );
  });
}
