import assert from "node:assert/strict";
import { judge } from "./agreement.ts";
import { writtenGuarantee } from "./claims.ts";

const row = (count, guarantee = writtenGuarantee(count)) => ({ instance: "f", tool: "t", count, guarantee });
const ESTIMATE = { epsilon: 0.8, delta: 0.2 };
const HUGE = 10n ** 400n;

Deno.test("a count is held to the expected one within its own tolerance and no more", () => {
  for (
    const [count, guarantee, expected, agreement] of [
      [`${HUGE + 1n}`, "exact", `${HUGE}`, "wrong"],
      ["26/50", "exact", "13/25", "right"],
      ["0.52", "exact", "13/25", "right"],
      ["3.33333e-01", undefined, "1/3", "right"],
      ["-3.33333e-01", undefined, "-1/3", "right"],
      ["3.33333e-01", undefined, "-1/3", "wrong"],
      ["0.3334", undefined, "1/3", "wrong"],
      ["0.3334", { tolerance: 0.001 }, "1/3", "right"],
      ["0.33", undefined, "1/3", "right"],
      ["-0.67", undefined, "-2/3", "right"],
      ["0.66", undefined, "2/3", "wrong"],
      ["0.3333334", undefined, "1/3", "wrong"],
      ["0.33333333333333331483", undefined, "1/3", "right"],
      ["0.000000", undefined, "1e-300", "wrong"],
      ["3.297109e-13648", undefined, `32971094/1${"0".repeat(13655)}`, "right"],
      ["3.297109e-13648", undefined, `32971096/1${"0".repeat(13655)}`, "wrong"],
      ["27/50", "exact", "0.5", "wrong"],
      ["1/3", "exact", "0.333333", "right"],
      ["1.0e400", undefined, `${HUGE + 1n}`, "right"],
      ["1e-400", undefined, "0", "wrong"],
      ["180", ESTIMATE, "100", "right"],
      ["181", ESTIMATE, "100", "outside"],
      ["100", ESTIMATE, "180", "right"],
      ["100", ESTIMATE, "181", "outside"],
      ["1", "none", "1000", "outside"],
      ["600", "none", "1000", "right"],
    ]
  ) {
    const { rows, disagreement } = judge([row(count, guarantee)], expected);
    assert.equal(rows[0].agreement, agreement, `${count} for ${expected}`);
    assert.equal(disagreement?.certain, { wrong: true, outside: false }[agreement]);
  }
});

Deno.test("without an expected count, answers disagree when no number could satisfy them all", () => {
  const certain = (...rows) => judge(rows).disagreement?.certain;
  assert.equal(certain(row("100", ESTIMATE), row("320", ESTIMATE), { tool: "timed out" }), undefined);
  assert.equal(certain(row("100", ESTIMATE), row("330", ESTIMATE)), false);
  assert.equal(certain(row("100", ESTIMATE), row("101"), row("102")), true);
  assert.equal(certain({ tool: "timed out" }), undefined);
});

Deno.test("an estimate's error is the same above and below", () => {
  const { rows } = judge([row(`${HUGE * 3n}`, ESTIMATE), row(`${HUGE * 4n / 3n}`, "none")], `${HUGE * 2n}`);
  assert.deepEqual(rows.map(({ error }) => error), [0.5, 0.5]);
});

const certified = (count, guarantee = "exact") => ({ ...row(count, guarantee), status: "certified" });
const doubted = (count) => ({ ...certified(count), doubts: [{ about: "line", text: "an unknown line" }] });

/** Each case has the rows, their agreements, whether the campaign fails, and the expected count if there is one. */
function assertJudged(cases) {
  for (const [given, agreements, certain, expected] of cases) {
    for (const order of [(items) => items, (items) => items.toReversed()]) {
      const { rows, disagreement } = judge(order(given), expected);
      const found = [order(rows).map(({ agreement }) => agreement ?? "-").join(" "), disagreement?.certain];
      assert.deepEqual(found, [agreements, certain], JSON.stringify(given));
    }
  }
}

Deno.test("a certified exact count refutes all that leave it out, however many they are", () => {
  assertJudged([
    [[certified("6"), row("5"), row("5"), row("6")], "right wrong wrong right", true],
    [[certified("0"), row("5"), row("0", ESTIMATE)], "right wrong right", true],
    [
      [certified("1/3"), row("0.333333"), row("0.3334"), row("0.3334", { tolerance: 0.001 })],
      "right right wrong right",
      true,
    ],
    [
      [certified("100"), row("180", ESTIMATE), certified("181", ESTIMATE), row("5", "none")],
      "right right outside outside",
      false,
    ],
    [
      [certified("100"), row("60", ESTIMATE), row("170", "none"), { tool: "timed out" }],
      "right right right -",
      undefined,
    ],
    [[certified("6"), doubted("7")], "right wrong", true],
  ]);
  assert.equal(judge([certified("100"), row("150", ESTIMATE)]).rows[1].error, 0.5);
});

Deno.test("counts that disagree are disputed unless a proof without doubts or an expected count decides", () => {
  assertJudged([
    [[row("5"), row("6"), row("6")], "disputed disputed disputed", true],
    [[row("6"), row("6.0")], "- -", undefined],
    [[doubted("6"), row("5")], "disputed disputed", true],
    [[doubted("6"), row("5")], "wrong right", true, "5"],
    [[certified("100", ESTIMATE), row("5")], "disputed disputed", false],
    [[certified("100", ESTIMATE), row("5")], "outside right", false, "5"],
    [[row("100"), row("101"), row("110", ESTIMATE)], "disputed disputed -", true],
    [[certified("6"), certified("7"), row("7"), row("5")], "disputed disputed disputed wrong", true],
    [[certified("6"), certified("7"), row("7")], "wrong right right", true, "7"],
    // A rounded expected count admits both.
    [[row("1000000"), row("1000001"), row("5")], "disputed disputed wrong", true, "1e6"],
  ]);
});

Deno.test("an estimate without a guarantee can be disputed, but disputes only others of its kind", () => {
  assertJudged([
    [[row("100"), row("5", "none")], "- disputed", false],
    [[row("100", "none"), row("5", "none")], "disputed disputed", false],
    [[row("100", "none"), row("120", "none")], "- -", undefined],
  ]);
});

Deno.test("a certified count refutes the expected one, and that fails the campaign", () => {
  assertJudged([[[certified("6"), row("5")], "right wrong", true, "5"], [[certified("6")], "right", true, "5"]]);
  const refuted = (answer) => judge([answer], "5").disagreement.expectedRefuted;
  assert.deepEqual([certified("6"), doubted("6"), certified("60", ESTIMATE), row("6")].map(refuted), [
    true,
    false,
    false,
    false,
  ]);
});
