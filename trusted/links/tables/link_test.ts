import assert from "node:assert/strict";
import * as fc from "fast-check";
import { hardSquareClauses, hardSquaresCount } from "../../../dev/testing/hard_squares.ts";
import { bruteForce, problemOf } from "../../../dev/testing/problems.ts";
import { AMPLE_COST, checkPlan, plannedProblems } from "../../../dev/testing/random_plan.ts";
import { planText } from "../../../engines/tables/plan_text.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { COST_KINDS } from "../shared/table_plan.ts";

const said = ({ count, satisfiable }) => `${count} ${satisfiable}`;
const range = (length, first = 1) => Array.from({ length }, (_, index) => first + index);
const planOf = (...lines) => `p tables 1\n${lines.map((line) => `${line} 0\n`).join("")}`;
const oneByOne = (kind, variables) => planOf(...range(variables).map((variable) => `${kind} ${variable}`));
const LARGE = { ...AMPLE_COST, bytes: 1 << 28 };

function assertHolds({ count, guarantee }, truth) {
  const ratio = Rational.ONE.plus(Rational.ofDecimal(`${guarantee.epsilon}`));
  const [low, high] = [count.dividedBy(ratio), count.times(ratio)].sort((left, right) => left.compare(right));
  assert.ok(low.compare(truth) <= 0 && truth.compare(high) <= 0, `${count} against ${truth}`);
  assert.ok(guarantee.epsilon <= 1e-10 && guarantee.delta === 0);
}

Deno.test("any plan that keeps to the rules gives the count of brute force", () => {
  for (const [variables, numRuns] of [[8, 2500], [14, 120]]) {
    const property = fc.property(plannedProblems(variables), ({ problem, plan }) => {
      assert.equal(said(checkPlan(problem, planText(plan)).verdict), said(bruteForce(problem)));
    });
    fc.assert(property, { seed: 1, numRuns });
  }
});

Deno.test("a plan is accepted at the cost that was measured, and rejected at any less", () => {
  const property = fc.property(plannedProblems(), ({ problem, plan }) => {
    const { cost } = checkPlan(problem, planText(plan)).parameters;
    assert.deepEqual(checkPlan(problem, planText(plan), { cost }).parameters, { cost });
    for (const kind of COST_KINDS.filter((one) => cost[one] > 0)) {
      const less = { ...cost, [kind]: cost[kind] - 1 };
      assert.throws(() => checkPlan(problem, planText(plan), { cost: less }), {
        name: "Rejection",
        message: new RegExp(`needs more ${kind}`),
      });
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

Deno.test("a plan that breaks a rule is rejected for that reason", () => {
  const problem = problemOf({ variables: 4, clauses: [[1, 2], [-2, 3], [3, 4]], shown: [1, 2, 3] });
  assert.equal(said(checkPlan(problem, planOf("d 1", "d 4", "s 2 3")).verdict), "4 true");
  for (
    const [text, message] of [
      [planOf("d 1", "d 4", "s 2"), /3 is not in the plan/],
      [planOf("d 1", "d 4", "s 2 3 1"), /1 is in the plan twice/],
      [planOf("f 1", "d 4", "s 2 3 1"), /1 is in the plan twice/],
      [planOf("d 1", "d 4", "s 2 3 5"), /no variable 5/],
      [planOf("d 1", "d 4", "s 2 -3"), /no variable -3/],
      [planOf("d 1", "d 4 2 3"), /either shown or hidden/],
      [planOf("d", "d 1", "d 4", "s 2 3"), /either shown or hidden/],
      [planOf("d 3", "d 4", "s 1 2"), /step 1 sums over shown variables while its bag has a hidden one/],
      [planOf("f 4", "d 1 2 3"), /hidden variable cannot be fixed/],
      [planOf("d 4", "f 1", "d 2 3"), /expected a step/],
      ["d 1 2 3 0\n", /expected "p tables 1"/],
      [planOf("d 1 2 3", "d 4").slice(0, -2), /expected an integer/],
    ]
  ) assert.throws(() => checkPlan(problem, text), { name: "Rejection", message }, text);
  assert.throws(() => checkPlan(problem, "p tables 2\n"), { name: "InputError", message: /version 2/ });
  for (const cost of [undefined, 5, { ...AMPLE_COST, rows: -1 }, { ...AMPLE_COST, bytes: "9" }]) {
    assert.throws(() => checkPlan(problem, planOf("d 4", "d 1 2 3"), { cost }), /must state its cost/);
  }
});

Deno.test("a plan that asks for endless work stops at its stated cost", () => {
  const problem = problemOf({ variables: 200, clauses: [range(200)] });
  const cost = { ...LARGE, probes: 1e6 };
  assert.throws(() => checkPlan(problem, oneByOne("s", 200), { cost }), /needs more probes/);
  assert.throws(() => checkPlan(problem, oneByOne("d", 200)), { name: "LimitError" });
});

const hardSquares = (side) => problemOf({ variables: side * side, clauses: hardSquareClauses(side) });

Deno.test("long numbers, helper threads and slices give the known count of hard squares, at one cost", () => {
  // OEIS A006506.
  const truth = "2030049051145980050";
  assert.equal(`${checkPlan(hardSquares(10), oneByOne("s", 100)).verdict.count}`, truth);
  const sliced = planOf(
    "f 45 56",
    ...range(100).filter((v) => v !== 45 && v !== 56).map((v) => `${"ds"[v >> 2 & 1]} ${v}`),
  );
  assert.equal(`${checkPlan(hardSquares(10), sliced).verdict.count}`, truth);
  const dense = checkPlan(hardSquares(17), oneByOne("d", 289), { cost: LARGE, jobs: 2 });
  const [alone, shared] = [1, 3].map((jobs) => checkPlan(hardSquares(17), oneByOne("s", 289), { cost: LARGE, jobs }));
  assert.deepEqual(shared, alone);
  for (const { verdict } of [dense, shared]) assert.equal(`${verdict.count}`, `${hardSquaresCount(17)}`);
});

Deno.test("keys of several words count the placements of nine queens", () => {
  const at = (cell) => [Math.floor((cell - 1) / 9), (cell - 1) % 9];
  const attacks = ([a, b], [c, d]) => a === c || b === d || Math.abs(a - c) === Math.abs(b - d);
  const pairs = range(81).flatMap((one) =>
    range(one - 1).filter((other) => attacks(at(one), at(other))).map((other) => [-one, -other])
  );
  const problem = problemOf({ variables: 81, clauses: [...range(9, 0).map((row) => range(9, 9 * row + 1)), ...pairs] });
  const rows = planOf(...range(9, 0).map((row) => `s ${range(9, 9 * row + 1).join(" ")}`));
  assert.equal(`${checkPlan(problem, rows, { cost: LARGE }).verdict.count}`, "352");
});

Deno.test("a power of two at the very end of a limb keeps its top bit", () => {
  for (const leaves of range(30, 50)) {
    const problem = problemOf({
      variables: leaves + 2,
      clauses: range(leaves).map((y) => [y, leaves + 1, leaves + 2]),
    });
    for (const kind of "ds") {
      assert.equal(
        `${checkPlan(problem, oneByOne(kind, leaves + 2)).verdict.count}`,
        `${3n * 2n ** BigInt(leaves) + 1n}`,
      );
    }
  }
});

Deno.test("bounded numbers hold the true count, and their claim is accepted again", () => {
  const property = fc.property(plannedProblems(8), fc.constantFrom(1n, 4n, 9n), ({ problem: signed, plan }, power) => {
    const sizes = signed.weights.entries().map(([literal, { numerator, denominator }]) => [
      literal,
      // High powers put the values of a table too far apart for plain doubles.
      Rational.of((numerator < 0n ? -numerator : numerator) ** power, denominator),
    ]);
    const problem = { ...signed, weights: new Map(sizes) };
    const { verdict, parameters } = checkPlan(problem, planText(plan), { bounded: {} });
    const truth = bruteForce(problem);
    assertHolds(verdict, truth.count);
    assert.equal(verdict.satisfiable, truth.satisfiable);
    assert.deepEqual(checkPlan(problem, planText(plan), parameters).verdict, verdict);
  });
  fc.assert(property, { seed: 3, numRuns: 600 });
});

Deno.test("near and past underflow, bounded numbers hold the true count", () => {
  for (
    const bits of [100, 240, 245, 249, 251, 255, 257, 330, 334, 499, 501, 512, 537, 997, 999, 1001, 1074, 1080, 3000]
  ) {
    for (const last of [[5], [4, 5], [2, -1]]) {
      // The clause [5] leaves only the least of all products.
      const chain = problemOf({ variables: 5, clauses: [[-2, 1], [-3, 2], [-4, 3], [-5, 4], last] });
      const weights = new Map(range(4).map((v) => [v, Rational.of(1n, BigInt(2 * v + 1) << BigInt(bits))]));
      const plans = [oneByOne("d", 5), oneByOne("s", 5), planOf("d 1 2", "s 3 4 5"), planOf("f 1 2 3", "d 5", "d 4")];
      for (const problem of [{ ...chain, weights }, { ...chain, weights: new Map(weights).set(-3, weights.get(1)) }]) {
        for (const text of plans) {
          assertHolds(checkPlan(problem, text, { bounded: {} }).verdict, bruteForce(problem).count);
        }
      }
    }
  }
});

Deno.test("bounded numbers refuse a negative weight and a claim that they do not show", () => {
  const weighted = (top) => problemOf({ variables: 2, clauses: [[1, 2]], weights: [[1, top, 3]] });
  const check = (bounded, top = 1) => checkPlan(weighted(top), planOf("d 1 2"), { bounded });
  assert.equal(`${check({ count: "1.666666667", epsilon: 1e-9 }).verdict.count}`, "1666666667/1000000000");
  assert.throws(() => check({}, -1), /negative weights/);
  for (const count of ["1.66666667", "1.66666666", "0", "-1.666666667", "1e999999999"]) {
    assert.throws(() => check({ count, epsilon: 1e-9 }), /not shown to be within/);
  }
  assert.throws(() => check({ count: "1.6666666666666666667", epsilon: 1e-17 }), /not shown to be within/);
  for (const epsilon of [0, 0.5, "1e-9", undefined]) {
    assert.throws(() => check({ count: "1.666666667", epsilon }), /needs/);
  }
});
