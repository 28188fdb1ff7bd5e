import assert from "node:assert/strict";
import * as fc from "fast-check";
import { integerBounds } from "./bounds.ts";
import { parseSmtLib } from "./script.ts";

const WINDOW = Array.from({ length: 41 }, (_, i) => i - 20);
const RELATIONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
  "distinct": (a, b) => a !== b,
};
const CONNECTIVES = { "and": (a, b) => a && b, "or": (a, b) => a || b, "=>": (a, b) => !a || b };

const applied = (meanings, left, right) =>
  fc.tuple(fc.constantFrom(...Object.entries(meanings)), left, right).map(([[name, meaning], a, b]) => ({
    text: `(${name} ${a.text} ${b.text})`,
    at: (point) => meaning(a.at(point), b.at(point)),
  }));
const wrapped = (name, meaning, operand) =>
  operand.map((a) => ({ text: `(${name} ${a.text})`, at: (point) => meaning(a.at(point)) }));

const constant = fc.integer({ min: -5, max: 5 }).map((value) => ({ text: `${value}`, at: () => value }));
const variable = fc.constantFrom("x", "y").map((name) => ({ text: name, at: (point) => point[name] }));
const multiple = fc.oneof(variable, applied({ "*": (a, b) => a * b }, constant, variable));
const sum = fc.oneof(multiple, applied({ "+": (a, b) => a + b, "-": (a, b) => a - b }, multiple, multiple));
const atom = applied(RELATIONS, fc.oneof(sum, wrapped("abs", Math.abs, sum)), fc.oneof(constant, constant, sum));

function conditions(depth) {
  if (depth === 0) return atom;
  const part = conditions(depth - 1);
  return fc.oneof(atom, wrapped("not", (a) => !a, part), applied(CONNECTIVES, part, part));
}

Deno.test("bounds that are derived, with no range asserted, leave out no model", () => {
  let bounded = 0;
  const candidates = fc.array(conditions(2), { minLength: 50, maxLength: 50 });
  const property = fc.property(fc.noBias(fc.tuple(candidates, constant, constant)), ([all, x, y]) => {
    // Facts that share a model, since any bounds are right for those that have none.
    const facts = all.filter((fact) => fact.at({ x: x.at(), y: y.at() }));
    const text = `(declare-const x Int) (declare-const y Int) ${facts.map(({ text }) => `(assert ${text})`).join("")}`;
    const script = parseSmtLib(new TextEncoder().encode(text), { file: "f" });
    let bounds;
    try {
      bounds = integerBounds(script).ranges;
    } catch (error) {
      return assert.match(error.message, /is unbounded/);
    }
    const models = WINDOW.flatMap((x) => WINDOW.map((y) => ({ x, y })))
      .filter((point) => facts.every((fact) => fact.at(point)));
    bounded++;
    for (const [name, term] of script.constants) {
      const { low, high } = bounds.get(term);
      assert.ok(models.every((model) => low <= model[name] && model[name] <= high), text);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  assert.ok(bounded > 30, `${bounded}`);
});

const rangesOf = (text, intBits) => {
  const script = parseSmtLib(new TextEncoder().encode(text), { file: "f", intBits });
  const { ranges, limited } = integerBounds(script);
  return [...ranges.values().map(({ low, high }) => `${low}..${high}`), ...limited];
};
const XY = "(declare-const x Int) (declare-const y Int)";

Deno.test("bounds follow from several inequalities together, and so does the lack of a model", () => {
  assert.deepEqual(rangesOf(`${XY} (assert (<= 0 (+ x y) 5)) (assert (<= 0 (- x y) 5))`), ["0..5", "-2..2"]);
  assert.deepEqual(rangesOf(`${XY} (assert (< (- x y) 0)) (assert (< (- y x) 0)) (assert (<= (+ x y) 9))`), [
    "0..0",
    "0..0",
  ]);
  assert.throws(() => rangesOf(`${XY} (assert (<= 0 (+ x y) 5))`), /"x" is unbounded.*--int-bits N/);
});

Deno.test("every random parallelogram gets the bounds of its corners", () => {
  const small = fc.integer({ min: -5, max: 5 });
  const property = fc.property(fc.noBias(fc.tuple(small, small, small, small)), ([a, b, c, d]) => {
    const determinant = Math.abs(a * d - b * c);
    fc.pre(determinant !== 0 && a * b * c * d !== 0);
    const within = (p, q) => `(assert (<= -100 (+ (* ${p} x) (* ${q} y)) 100))`;
    const corners = [[b, d], [a, c]].map(([p, q]) => Math.floor(100 * (Math.abs(p) + Math.abs(q)) / determinant));
    rangesOf(`${XY} ${within(a, b)} ${within(c, d)}`).forEach((range, i) => {
      // Rounding and propagation may take a little more off.
      const [low, high] = range.split("..").map(Number);
      assert.ok(low === -high && high <= corners[i] && high >= corners[i] - 25, range);
    });
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

Deno.test("--int-bits bounds only the integers that have no bounds, and keeps the side that they have", () => {
  assert.deepEqual(rangesOf(`${XY} (assert (<= 0 x 1000)) (assert (> y 2))`, 4), ["0..1000", "3..7", "y"]);
  assert.deepEqual(rangesOf(`${XY} (assert (> y 7))`, 4), ["0..0", "0..0", "x", "y"]);
});
