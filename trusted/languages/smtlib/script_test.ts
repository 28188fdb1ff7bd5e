import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { gateModels } from "../../../dev/testing/encodings.ts";
import { weightOf } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { readInput } from "../input.ts";

const read = (text, options) => readInput(Buffer.from(text), { file: "f.smt2", ...options });

/** By brute force over the bits of the constants. */
async function count(text, options) {
  const { problem, userVariables } = await read(text, options);
  const shown = Array.from({ length: userVariables }, (_, i) => i + 1).filter((variable) => problem.shown[variable]);
  const literalsOf = (bits) => shown.map((variable) => bits >> variable - 1 & 1 ? variable : -variable);
  const projections = new Map(gateModels(problem, userVariables).map(literalsOf).map((one) => [`${one}`, one]));
  const weight = (literals) => literals.reduce((product, l) => product.times(weightOf(problem, l)), Rational.ONE);
  return `${projections.values().map(weight).reduce((sum, one) => sum.plus(one), Rational.of(0n))}`;
}

const PQ = "(declare-const p Bool) (declare-const q Bool) (assert (or p q))";
const X = "(declare-const x (_ BitVec 3))";
const N = "(declare-const n Int) (assert (<= 0 n 11))";

for (
  const [what, text, expected] of [
    ["projections add up", `${PQ} ${X} (declare-projvar x p) (declare-projvar p) (assert (bvult x #b011))`, "6"],
    ["an integer can be projected on", `${N} (declare-const m Int) (declare-projvar m) (assert (= m (div n 5)))`, "3"],
    ["a lone weight w leaves 1 - w", `${PQ} (declare-weight p 0.25) (declare-weight -q 0.1)`, "37/40"],
    ["both sides can have a weight", `${PQ} (declare-weight p q 2.0) (declare-weight -p (not q) 3.0)`, "16"],
    [
      "hidden constants need no weight",
      `${PQ} ${X} (declare-weight p 0.2) (declare-projvar p) (assert (not q))`,
      "1/5",
    ],
    ["a name may start with a minus", "(declare-const -p Bool) (declare-weight -p 0.2) (assert -p)", "1/5"],
    ["the logic's name does not matter", `(set-logic QF_AUFLIRA) ${X} ${PQ}`, "24"],
    ["a logic may lack a sort that is used", `(set-logic QF_BV) ${N}`, "12"],
    ["assumptions hold", `${PQ} (check-sat-assuming ((not p))) (get-model)`, "1"],
    ["the operands of check-sat are assumptions", `${PQ} (check-sat p)`, "2"],
    ["a query without assumptions may be repeated", `${PQ} (check-sat) (check-sat-assuming ())`, "3"],
    [
      "a constant may be named like an operator",
      "(declare-const div Bool) (declare-const extract (_ BitVec 2)) (assert (= div (= #b1 ((_ extract 0 0) extract))))",
      "4",
    ],
    [
      "a function may be named like an operator that the logic lacks",
      `(set-logic QF_BV) ${X} (define-fun abs ((a (_ BitVec 3))) Bool (bvult a #b010)) (assert (abs x))`,
      "2",
    ],
    [
      "a file's own overflow function is used",
      `${X} (define-fun bvnego ((a (_ BitVec 3))) Bool true) (assert (bvnego x))`,
      "8",
    ],
    [
      "a divisor may come from a parameter",
      `${N} (define-fun f ((a Int) (k Int)) Int (mod a (- k 1))) (define-fun g ((k Int)) Int (f n (* k k)))
      (assert (= 0 (g 2)))`,
      "4",
    ],
    ["an unused function may be nonlinear", `${N} (define-fun f ((a Int)) Int (* a (+ a n)))`, "12"],
  ]
) {
  Deno.test(`SMT-LIB: ${what}`, async () => {
    assert.equal(await count(text), expected);
    const spread = text.replaceAll(" ", "\t; é\r\n ").replaceAll("(", "(\r");
    assert.equal(await count(gzipSync(Buffer.from(`\ufeff${spread}`, "utf16le"))), expected);
  });
}

Deno.test("weights make the type pwmc, and assumptions leave a note", async () => {
  const { problem, notes } = await read(`${PQ} (declare-weight p q 0.5) (check-sat-assuming (p))`);
  assert.equal(problem.type, "pwmc");
  assert.match(notes.join(), /under the assumptions/);
});

Deno.test("reading 1 keeps the meanings that are corrected since", async () => {
  const names = Buffer.from("(declare-const |é| Bool) (assert (let ((|è| true)) |é|))", "latin1");
  for (const [text, old, current] of [[`${PQ} (check-sat p)`, "3", "2"], [names, "2", "1"]]) {
    assert.deepEqual([await count(text, { reading: 1 }), await count(text)], [old, current]);
  }
  const named = `${PQ} (define-fun f ((a Bool)) Bool (! a :named l)) (assert l)`;
  assert.equal(await count(named, { reading: 1 }), "3");
  await assert.rejects(read(named), /named term cannot depend on a parameter/);
});

Deno.test("an unclear question is refused with its line and cause", async () => {
  for (
    const [text, cause] of [
      ["(declare-projvar)", /names no constant/],
      ["(declare-projvar r)", /expected a declared constant, found "r"/],
      ["(define-const r Bool p) (declare-projvar r)", /expected a declared constant/],
      ["(declare-projvar (not p))", /found a term/],
      ["(declare-weight p 0.5)", /"q" is counted but has no weight/],
      [`${X} (declare-weight p q 0.5)`, /"x" is counted but has no weight/],
      [`${X} (declare-weight x 0.5)`, /sort Bool/],
      ["(declare-weight p q 0.5) (declare-projvar p)", /"q" has a weight, but no declare-projvar/],
      ["(declare-weight p q 1.5)", /above 1 on one side/],
      ["(declare-weight p q 0.5) (declare-weight p 0.4)", /another weight/],
      ["(declare-weight p 0,5)", /expected \(declare-weight/],
      ["(declare-const -p Bool) (declare-weight -p 0.5)", /both a constant and a negation/],
      ["(check-sat) (declare-projvar p)", /follows check-sat/],
      ["(check-sat) (check-sat-assuming (p))", /second query/],
      ["(check-sat-assuming (p)) (check-sat)", /second query/],
      ["(check-sat-assuming p)", /expected \(check-sat-assuming/],
      ["(declare-const and Bool)", /already in use/],
      ["(define-fun abs ((a Int)) Int a)", /already an operator/],
      ["(define-fun f ((a Int)) Int (abs a)) (declare-const abs Bool)", /already in use/],
      ["(define-fun f ((a Int)) Bool (bvult a a))", /cannot be applied/],
      ["(define-fun f ((k Int)) Int (mod 5 (- k 1))) (assert (= 0 (f 1)))", /other than 0/],
      [`${N} (define-fun f ((a Int)) Int (* a a)) (assert (= 0 (f n)))`, /not linear/],
      ["(assert ((_ pble 2 1) p q))", /pble takes 3 indices, not 2/],
      ["(assert ((_ pble 3000000000 1 1) p q))", /Z3 may wrap around/],
      [`${X} (assert ((_ at-most 1) p x))`, /cannot be applied/],
      [`(assert (= 1 ${"1".repeat(70_000)}))`, /limit of 65536 bits/],
    ]
  ) {
    const message = new RegExp(`^f\\.smt2:2: .*${cause.source}`);
    await assert.rejects(read(`;\n${PQ} ${text}`), { name: "InputError", message }, text.slice(0, 99));
  }
});
