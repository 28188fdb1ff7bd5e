import assert from "node:assert/strict";
import * as fc from "fast-check";
import { hardSquareClauses, hardSquaresCount } from "../../dev/testing/hard_squares.ts";
import { bruteForce, problemOf, sketches } from "../../dev/testing/problems.ts";
import { AMPLE_COST, checkPlan } from "../../dev/testing/random_plan.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { checkLink as checkReduction } from "../../trusted/kernel/preprocess/link.ts";
import { fixedRandom } from "../compile/random.ts";
import { cutClauses } from "../preprocess/cut_clauses.ts";
import { planText } from "./plan_text.ts";
import { Planner } from "./planner.ts";
import { RowSampler } from "./row_sampler.ts";

const anySketch = fc.oneof(...["mc", "wmc", "pmc", "pwmc"].map((type) => sketches(type, 12)));
const said = ({ count, satisfiable }) => `${count} ${satisfiable}`;

function planned(problem, memoryBytes = AMPLE_COST.bytes) {
  const planner = new Planner(problem, { isBounded: false, jobs: 1, memoryBytes });
  planner.improve(1);
  return planner.finished();
}

async function checkedCut(problem, longest) {
  const proof = new MemorySink();
  const cut = cutClauses(problem, proof, longest);
  const checked = await checkReduction(problem, { files: { proof: "p" } }, { open: () => memorySource(proof.bytes()) });
  assert.deepEqual(checked.problem.clauses, cut.clauses);
  return checked.problem;
}

Deno.test("the planner's plans keep to the rules, also after long clauses are cut", async () => {
  const property = fc.asyncProperty(anySketch, async (sketch) => {
    const whole = problemOf(sketch);
    for (const problem of [whole, await checkedCut(whole, 3)]) {
      assert.equal(said(checkPlan(problem, planText(planned(problem).plan)).verdict), said(bruteForce(whole)));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

Deno.test("a clause of a thousand literals is cut along a chain", async () => {
  const all = Array.from({ length: 1000 }, (_, index) => index + 1);
  // The chain is true from some variable on, and the long clause excludes that none is.
  const shuffled = all.map((variable) => variable * 387 % 1000 + 1);
  const problem = problemOf({ variables: 1000, clauses: [shuffled, ...all.slice(1).map((next) => [1 - next, next])] });
  const { plan, longest } = planned(problem);
  assert.equal(`${checkPlan(await checkedCut(problem, longest), planText(plan)).verdict.count}`, "1000");
});

Deno.test("slices keep a plan within the memory", () => {
  const random = fixedRandom();
  const literal = () => (random() < 0.5 ? -1 : 1) * (1 + Math.floor(17 * random()));
  const problem = problemOf({
    variables: 17,
    clauses: Array.from({ length: 60 }, () => Array.from({ length: 6 }, literal)),
  });
  const { plan } = planned(problem, 4000);
  assert.ok(plan.fixed.length > 0);
  const { verdict } = checkPlan(problem, planText(plan), { cost: { ...AMPLE_COST, bytes: 4000 } });
  assert.equal(said(verdict), said(bruteForce(problem)));
});

Deno.test("samples estimate the rows of a grid within a factor of two", () => {
  const sampler = new RowSampler(problemOf({ variables: 64, clauses: hardSquareClauses(8) }), fixedRandom());
  const sums = [0];
  sampler.addRows(sums, { head: Array.from({ length: 64 }, (_, v) => v + 1), tail: [], scopesOf: () => 1, batches: 8 });
  assert.ok(Math.abs(Math.log2(sums[0] / 8 / Number(hardSquaresCount(8)))) < 1, `${sums[0] / 8}`);
});
