import assert from "node:assert/strict";
import * as fc from "fast-check";
import { gateModels } from "../../testing/encodings.ts";
import { linearModels, linearSketches, opbText } from "../../testing/linear.ts";
import { buildDiagram } from "./diagram.ts";
import { encode, readOpb } from "./encoder.ts";
import { parseOpb } from "./parser.ts";

const ENCODERS = {
  "the default choice of encodings": undefined,
  "decision diagrams": { pairwise: 0, diagram: 1e6 },
  "adders": { pairwise: 0, diagram: 0 },
};

for (const [name, limits] of Object.entries(ENCODERS)) {
  Deno.test(`${name}: each model extends in exactly one way, and nothing else does`, () => {
    fc.assert(
      fc.property(linearSketches("mc", 7), (sketch) => {
        const problem = encode(parseOpb(opbText(sketch), { file: "f" }), "f", limits);
        assert.deepEqual(gateModels(problem, sketch.variables), linearModels(sketch));
      }),
      { seed: 1, numRuns: 150 },
    );
  });
}

const sum = (coefficients) => coefficients.map((coefficient, i) => `+${coefficient} x${i + 1}`).join(" ");
const read = (text) => readOpb(new TextEncoder().encode(text), { file: "f" });

Deno.test("sums that behave alike share a node, however large the coefficients are", () => {
  // At least 10 of 20, in disguise: 10 * 11 nodes.
  const terms = Array.from({ length: 20 }, (_, i) => ({ coefficient: 10n ** 30n + (1n << BigInt(i)), literal: i + 1 }));
  let nodes = 2;
  assert.notEqual(buildDiagram({ terms, least: 10n ** 31n, most: 10n ** 32n }, () => nodes++, 1000), undefined);
  assert.ok(nodes - 2 <= 110, `${nodes}`);
});

Deno.test("adders take over where the diagram would blow up", () => {
  const coefficients = Array.from({ length: 60 }, (_, i) => BigInt(i + 2) ** 61n % 2n ** 60n + 1n);
  const { problem } = read(`${sum(coefficients)} = ${coefficients.reduce((a, b) => a + b) / 2n} ;`);
  assert.ok(problem.variables < 60 * 66 * 3, `${problem.variables}`);
});

Deno.test("clauses and short exactly-one constraints need no helper", () => {
  const ones = sum([1, 1, 1, 1, 1]);
  assert.equal(read(`${ones} = 1; ${ones} <= 4; ${ones} >= 4; ${sum([7, 3, 9])} >= 3;`).problem.variables, 5);
});

Deno.test("helpers are shown unless the problem is projected", () => {
  const constraint = `${sum([1, 2, 3, 4, 5])} >= 7 ;`;
  const plain = read(constraint);
  assert.ok(plain.problem.variables > plain.userVariables);
  assert.equal(plain.problem.shown.includes(0, 1), false);
  assert.equal(read(`* p show 2 0\n${constraint}`).problem.shown.lastIndexOf(1), 2);
});
