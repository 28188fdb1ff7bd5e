import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mutated, mutations } from "../dev/testing/mutations.ts";
import { bruteForce, problemOf } from "../dev/testing/problems.ts";
import { proved, withProved } from "../dev/testing/proved.ts";
import { checkPlan, plannedProblems } from "../dev/testing/random_plan.ts";
import { pathFormula } from "../dev/testing/sandbox.ts";
import { split } from "../engines/cubes/split.ts";
import { simplify } from "../engines/preprocess/preprocess.ts";
import { planText } from "../engines/tables/plan_text.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { Scanner } from "../trusted/kernel/scanner.ts";
import { checkSplit } from "../trusted/links/cubes/split.ts";
import { restriction } from "../trusted/links/shared/restriction.ts";
import { replay } from "../trusted/queries/origins.ts";

const RUNS = Number(Deno.env.get("COUNTERSIGN_TEST_RUNS") ?? 1);

const range = (length, first = 1) => Array.from({ length }, (_, index) => first + index);
const planOf = (...lines) => `p tables 1\n${lines.map((line) => `${line} 0\n`).join("")}`;

function ourCount(problem, text) {
  try {
    return `${checkPlan(problem, text).verdict.count}`;
  } catch (error) {
    assert.match(error.name, /^(Rejection|InputError)$/, error);
  }
}

Deno.test("both checkers give the count of brute force on any plan that keeps to the rules", withProved, () => {
  for (const [variables, runs] of [[8, 2000], [13, 100]]) {
    const property = fc.property(plannedProblems(variables), ({ problem, plan }) => {
      const [text, count] = [planText(plan), `${bruteForce(problem).count}`];
      assert.deepEqual([proved(problem, text), ourCount(problem, text)], [{ count }, count]);
    });
    fc.assert(property, { seed: 17, numRuns: runs * RUNS, endOnFailure: true });
  }
});

Deno.test("both checkers rule alike on mutated plans, and on steps in any order", withProved, () => {
  const seen = { accepted: 0, rejected: 0 };
  const faults = fc.array(mutations, { minLength: 3, maxLength: 3 });
  const property = fc.property(plannedProblems(), faults, ({ problem, plan }, faults) => {
    const turn = faults[0][1] % (plan.steps.length + 1);
    const reordered = [plan.steps.toReversed(), [...plan.steps.slice(turn), ...plan.steps.slice(0, turn)]];
    const count = `${bruteForce(problem).count}`;
    for (
      const mutant of [
        ...faults.map((fault) => mutated(planText(plan), fault)),
        ...reordered.map((steps) => planText({ ...plan, steps })),
      ]
    ) {
      const ours = ourCount(problem, mutant);
      assert.equal(proved(problem, mutant).count, ours, mutant);
      if (ours !== undefined) assert.equal(ours, count, mutant);
      seen[ours === undefined ? "rejected" : "accepted"]++;
    }
  });
  fc.assert(property, { seed: 18, numRuns: 300 * RUNS, endOnFailure: true });
  assert.ok(seen.accepted > 200 && seen.rejected > 500, JSON.stringify(seen));
});

Deno.test("a plan that breaks a rule is rejected for that reason", withProved, () => {
  const problem = problemOf({ variables: 4, clauses: [[1, 2], [-2, 3], [3, 4]], shown: [1, 2, 3] });
  assert.deepEqual(proved(problem, planOf("d 1", "d 4", "s 2 3")), { count: "4" });
  for (
    const [lines, reason] of [
      [["d 1", "d 4", "s 2"], /variable 3 is not in the plan/],
      [["f 1", "d 4", "s 2 3 1"], /variable 1 stands twice/],
      [["d 1", "d 4", "s 2 3 5"], /no variable 5/],
      [["d 1", "d 4", "s 2 -3"], /must be positive/],
      [["d", "d 1", "d 4", "s 2 3"], /step 1 is empty/],
      [["d 1", "d 4 2 3"], /step 2 mixes/],
      [["d 3", "d 4", "s 1 2"], /step 1 is shown, but its bag has a hidden variable/],
      [["f 4", "d 1 2 3"], /fixed variable is hidden/],
      [["d 4", "f 1", "d 2 3"], /must come first/],
      [["f 1", "f 2", "d 4", "d 3"], /must come first/],
    ]
  ) assert.match(proved(problem, planOf(...lines)).reason, reason);
  assert.match(proved("p cnf 31 0\n", planOf(`f ${range(31).join(" ")}`)).reason, /more than 30/);
});

Deno.test("a plan may follow preprocessing, and may count the part of a cube", withProved, () => {
  const simplePlan = ({ variables, shown }) =>
    planOf(...range(variables).sort((left, right) => shown[left] - shown[right]).map((variable) => `s ${variable}`));
  const property = fc.property(plannedProblems(), ({ problem }) => {
    const [steps, cubes] = [new MemorySink(), new MemorySink()];
    simplify(problem, steps);
    const reduced = replay(problem, memorySource(steps.text()), "f").problem;
    split(problem, cubes, { workers: 1, cubesPerWorker: 3, onPart() {} });
    const parts = checkSplit(problem, new Scanner(memorySource(cubes.text()), "f"))
      .flatMap((component) => component.cubes.map((cube) => restriction(problem, component, cube)));
    const count = `${bruteForce(problem).count}`;
    assert.deepEqual(proved(problem, steps.text(), simplePlan(reduced)), { count });
    assert.deepEqual(proved(problem, cubes.text(), ...parts.map(simplePlan)), { count });
  });
  fc.assert(property, { seed: 19, numRuns: 100 * RUNS, endOnFailure: true });
});

Deno.test("thousands of small steps give the closed form of a path", withProved, () => {
  const { text, count } = pathFormula(20000);
  const steps = range(20000).map((variable) => `${variable % 3 === 0 ? "s" : "d"} ${variable}`);
  assert.deepEqual(proved(text, planOf(...steps)), { count });
});

Deno.test("sparse keys may be longer than a machine word", withProved, () => {
  const all = range(150);
  const atMostOne = all.flatMap((first) => all.slice(first).map((second) => [-first, -second]));
  const steps = range(15, 0).map((step) => `s ${range(10, 10 * step + 1).join(" ")}`);
  assert.deepEqual(proved(problemOf({ variables: 150, clauses: atMostOne }), planOf(...steps)), { count: "151" });
});
