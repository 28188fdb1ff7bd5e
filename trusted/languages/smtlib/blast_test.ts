import assert from "node:assert/strict";
import * as fc from "fast-check";
import { evaluateGates, gateModels } from "../../../dev/testing/encodings.ts";
import { integerScripts } from "../../../dev/testing/integer_scripts.ts";
import { isInstalled } from "../../../dev/testing/surroundings.ts";
import { parse } from "./read.ts";
import { SIGNATURES } from "./signatures.ts";

const read = (text) => parse(new TextEncoder().encode(text), { file: "f.smt2" }).asClauses();

function count(text) {
  const { problem, userVariables } = read(text);
  return gateModels(problem, userVariables).length;
}

/** Z3's value of each closed term, as its bits, least significant first. */
async function valuesByZ3(terms) {
  const z3 = new Deno.Command("z3", { args: ["-in"], stdin: "piped", stdout: "piped" }).spawn();
  const output = z3.output();
  await new Blob(terms.map((term) => `(simplify ${term})\n`)).stream().pipeTo(z3.stdin);
  return new TextDecoder().decode((await output).stdout).trim().split("\n").map((line) => {
    if (line === "true" || line === "false") return [line === "true"];
    return bitsOf(BigInt(`0${line.slice(1)}`), (line.length - 2) * (line[1] === "x" ? 4 : 1));
  });
}

const bitsOf = (value, width) => Array.from({ length: width }, (_, i) => (value >> BigInt(i) & 1n) === 1n);

function operandPairs(width) {
  const top = 2n ** BigInt(width) - 1n;
  const small = Array.from({ length: Math.min(2 ** width, 8) }, (_, value) => BigInt(value));
  if (width <= 3) return small.flatMap((a) => small.map((b) => [a, b]));
  const value = fc.oneof(
    fc.constantFrom(0n, 1n, top, top / 2n, top / 2n + 1n, BigInt(width)),
    fc.bigInt(0n, top),
    fc.constantFrom(...small),
  );
  return fc.sample(fc.noBias(fc.tuple(value, value)), { seed: width, numRuns: 24 });
}

Deno.test("every bit-vector operator agrees with Z3", { ignore: !isInstalled("z3") }, async () => {
  const samples = await Promise.all([1, 3, 8, 13].map(async (width) => [width, await operandPairs(width)]));
  const cases = samples.flatMap(([width, pairs]) =>
    [...SIGNATURES].filter(([, { sort, indices }]) => sort([width, width], indices ? [1, 0] : []) || indices)
      .flatMap(([name, { operands, indices }]) => {
        const lists = indices === 2 ? [`${width - 1} ${width >> 1}`, "0 0"] : indices ? [1, 2, width + 2] : [];
        const heads = indices ? lists.map((list) => `(_ ${name} ${list})`) : [name];
        return heads.map((head) => ({ width, pairs, term: (a, b) => `(${head} ${a} ${operands === 1 ? "" : b})` }));
      })
  );
  assert.equal(new Set(cases.map(({ term }) => /[a-z_=]{2,}|=/.exec(term("", ""))[0])).size, 37);
  const values = await valuesByZ3(
    cases.flatMap(({ width, pairs, term }) => pairs.map((pair) => term(...pair.map((v) => `(_ bv${v} ${width})`)))),
  );
  for (const { width, pairs, term } of cases) {
    const results = values.splice(0, pairs.length);
    const sort = /^\((bv[us][lg][te]|=|distinct) /.test(term("", "")) ? "Bool" : `(_ BitVec ${results[0].length})`;
    const { problem } = read(`(declare-const a (_ BitVec ${width})) (declare-const b (_ BitVec ${width}))
      (declare-const r ${sort}) (assert (= r ${term("a", "b")}))`);
    pairs.forEach((pair, i) => {
      const operands = pair.flatMap((value) => bitsOf(value, width));
      assert.ok(evaluateGates(problem, [...operands, ...results[i]]), `${term(...pair)} at width ${width}`);
      if (i === 0) assert.ok(!evaluateGates(problem, [...operands, ...results[i].with(0, !results[i][0])]));
    });
  }
});

Deno.test("integer and Boolean terms agree with brute force", () => {
  fc.assert(
    fc.property(integerScripts(), ({ text, models }) => assert.equal(count(text), models)),
    { seed: 5, numRuns: 120 },
  );
});

const XY = "(declare-const x (_ BitVec 3)) (declare-fun y () (_ BitVec 3))";
const INTEGERS = "(declare-const x Int) (declare-const y Int)";

for (
  const [what, text, expected] of [
    ["an unused constant counts", `${XY} (declare-const p Bool) (assert (= x #b101))`, 16],
    ["nothing declared has one model", "(set-logic QF_BV) (assert true)", 1],
    ["a decimal vector wraps around", `${XY} (assert (= y (_ bv1 3))) (assert (bvult x (_ bv13 3)))`, 5],
    ["a sum of one term is that term", "(declare-const x Int) (assert (<= 2 (+ x) (* 5)))", 4],
    ["x / 0 is all ones", `${XY} (assert (= y #b000)) (assert (= (bvudiv x y) #b111))`, 8],
    ["x rem 0 is x", `${XY} (assert (= y #b000)) (assert (= x (bvurem x y) (bvsrem x y) (bvsmod x y)))`, 8],
    ["a negative x / 0 is 1", `${XY} (assert (= y #b000)) (assert (= (bvsdiv x y) #b001))`, 4],
    ["a shift by the width or more clears", `${XY} (assert (= x #b111)) (assert (= (bvshl x y) #b000))`, 5],
    ["let binds in parallel", `${XY} (assert (= y #b001)) (assert (let ((x y) (y x)) (bvult y x)))`, 1],
    [
      "a function sees globals, not its caller's names",
      `${XY} (define-fun f ((a (_ BitVec 3))) Bool (bvult a y))
      (assert (let ((y #b000)) (f x)))`,
      28,
    ],
    [
      "bars, names, sorts, strings and comments",
      `(set-info :source |a ) ; b|) (set-info :x "a "" )") ; (
      (define-sort B () Bool) (declare-const |a b| B) (declare-const c B) (assert (! (or |a b| |c|) :named d))
      (assert d) (check-sat) (get-model) (exit) (assert false)`,
      3,
    ],
    ["bounds follow from sums", `${INTEGERS} (assert (and (>= x 0) (>= y 0) (<= (+ x (* 2 y)) 6)))`, 16],
    ["bounds follow from chains and negations", `${INTEGERS} (assert (< (- 2) x y)) (assert (not (> y 2)))`, 6],
    ["bounds follow from cases", `${INTEGERS} (assert (or (= x 1) (= x (- 5)))) (assert (= y (mod x 4)))`, 2],
    ["bounds follow from abs", `${INTEGERS} (assert (<= (+ (abs x) (abs y)) 2))`, 13],
    ["contradictory bounds need no others", `${INTEGERS} (assert (< 3 x 2))`, 0],
  ]
) Deno.test(`SMT-LIB: ${what}`, () => assert.equal(count(text), expected));

Deno.test("integers beyond 64 bits keep every digit", () => {
  const { problem, userVariables } = read(`(declare-const x Int) (assert (= (* 3 x) ${3n * (2n ** 80n + 1n)}))`);
  assert.ok(evaluateGates(problem, bitsOf(2n ** 80n + 1n, userVariables)));
  assert.ok(!evaluateGates(problem, bitsOf(2n ** 80n, userVariables)));
});

Deno.test("nesting up to the limit takes no call stack", () => {
  assert.equal(count(`(declare-const p Bool) (assert ${"(not ".repeat(49_998)}p${")".repeat(49_998)})`), 1);
});

Deno.test("what cannot be counted is refused with its line and cause", () => {
  const squares = Array.from({ length: 20 }, (_, i) => `(define-const c${i + 1} Int (* c${i} c${i}))`).join("");
  for (
    const [text, cause] of [
      ["(declare-const x Int) (assert (> x 0))", /"x" is unbounded: no upper bound/],
      ["(declare-const unused Int)", /"unused" is unbounded/],
      ["(declare-const x Int) (declare-const p Bool) (assert (or p (< 0 x 5)))", /"x" is unbounded/],
      ["(declare-const x Real)", /sort "Real" is not supported/],
      ["(declare-fun f (Bool) Bool)", /functions with parameters/],
      [`${XY} (assert (bvudiv0 x))`, /operator "bvudiv0" is not supported/],
      [`${XY} (assert (constructor x))`, /operator "constructor" is not supported/],
      ["(assert (forall ((x Int)) true))", /forall is not supported/],
      [`${INTEGERS} (assert (= 4 (* x y)))`, /not linear/],
      [`${INTEGERS} (assert (= y (div x 0)))`, /other than 0/],
      [`${XY} (assert (= x #b01))`, /cannot be applied to \(_ BitVec 3\), \(_ BitVec 2\)/],
      [`${XY} (assert (= #b1 ((_ extract 3 3) x)))`, /extract 3 3 cannot be applied/],
      [`${XY} (assert x)`, /expected a term of sort Bool/],
      [`${XY} (declare-const x Bool)`, /already in use/],
      ["(assert z)", /"z" is not declared/],
      ["(define-fun f ((a Bool)) Bool (f a))", /"f" is not supported/],
      ["(assert (let ((a true) (a false)) a))", /one name is bound twice/],
      ["(define-fun f ((a Bool)) Bool a) (assert (f true false))", /"f" takes 1 operands/],
      ["(define-fun f ((a Bool)) Bool a) (assert f)", /"f" needs operands/],
      ["(assert (true false))", /"true" is a constant/],
      ["(assert (not true false))", /not takes 1 operands, not 2/],
      [`${XY} (assert (= x ((_ extract 2) x)))`, /extract takes 2 indices, not 1/],
      [`${XY} (assert (= x (_ bvx 3)))`, /expected a bit-vector such as/],
      ["(assert ())", /expected a term/],
      ["(set-info :source |cut", /the \| here is never closed/],
      ["(define-sort Int () Bool)", /sort is already defined/],
      ["(set-logic QF_BV) (set-logic QF_LIA)", /logic is already set/],
      ["(push 1)", /command "push" is not supported/],
      ["(check-sat) (assert false)", /follows check-sat/],
      ["(assert (and true\ntrue)", /never closed/],
      ["(assert true))", /closes nothing/],
      ["(".repeat(50_001), /nesting is past the limit of 50000/],
      ["(declare-const x (_ BitVec 99999999))", /limit of 65536 bits/],
      [`(define-const c0 Int 3) ${squares}`, /limit of 65536 bits/],
    ]
  ) {
    assert.throws(() => read(`; a comment\n${text}`), { name: "InputError", message: cause }, text.slice(0, 99));
    assert.throws(() => read(`; a comment\n${text}`), { message: /^f\.smt2:2: / }, text.slice(0, 99));
  }
});
