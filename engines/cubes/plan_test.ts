import assert from "node:assert/strict";
import { problemOf } from "../../dev/testing/problems.ts";
import { fixedRandom } from "../compile/random.ts";
import { planPieces } from "./plan.ts";
import { split } from "./split.ts";

/** Clauses of three literals. Each variable after `offset` is in one with the next, so that they are connected. */
function sparse(variables, count, offset = 0, random = fixedRandom()) {
  const literal = (index) => (random() < 0.5 ? -1 : 1) * (offset + 1 + index % variables);
  const other = (index) => index + 2 + Math.floor(random() * (variables - 2));
  return Array.from({ length: count }, (_, index) => [
    literal(index),
    literal(index < variables ? index + 1 : other(index)),
    literal(other(index)),
  ]);
}

const cubesOf = (sketch, options) => planPieces(problemOf(sketch), options).map(({ cubes }) => cubes);

Deno.test("an easy formula gets a few cubes however many workers there are, unless the user says how many", () => {
  const easy = { variables: 12, clauses: sparse(12, 20) };
  assert.deepEqual(cubesOf(easy, { workers: 128 }), [8]);
  assert.deepEqual(cubesOf(easy, { workers: 3, cubesPerWorker: 30 }), [90]);
});

Deno.test("a formula of some seconds is cut finer for many workers than for two", () => {
  const sketch = { variables: 64, clauses: sparse(64, 110) };
  const [[few], [many]] = [2, 128].map((workers) => cubesOf(sketch, { workers }));
  assert.ok(few < 60 && many > 4 * few, `${few} and ${many}`);
});

Deno.test("easy components do not get a job each", () => {
  const clauses = Array.from({ length: 500 }, (_, index) => sparse(3, 3, 3 * index)).flat();
  assert.equal(cubesOf({ variables: 1500, clauses }, { workers: 128 }).length, 9);
});

Deno.test("a hard formula whose branches have nothing in common gets 30 cubes a worker", () => {
  // Each branch needs a search for a model of the hidden variables, and leaves them a formula of their own.
  const shown = Array.from({ length: 30 }, (_, index) => index + 1);
  assert.deepEqual(cubesOf({ variables: 200, clauses: sparse(200, 720), shown }, { workers: 2 }), [60]);
});

Deno.test("a long strip, where each cube would fill the same cache again, gets 4 a worker", () => {
  const random = fixedRandom();
  const clauses = Array.from({ length: 100 }, (_, step) => sparse(30, 30, 15 * step, random)).flat();
  assert.deepEqual(cubesOf({ variables: 15 * 99 + 30, clauses }, { workers: 16 }), [64]);
});

Deno.test("independent components are split apart, and the hard one gets the cubes", () => {
  const problem = problemOf({ variables: 52, clauses: [...sparse(40, 90), ...sparse(12, 20, 40)] });
  const sizes = [];
  const onPart = ({ variables }) => sizes.push(variables);
  split(problem, { write() {} }, { workers: 2, cubesPerWorker: 10, onPart });
  assert.deepEqual(sizes, [...Array(20).fill(40), 12]);
});
