import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import * as fc from "fast-check";
import { gateModels } from "../../../dev/testing/encodings.ts";
import { linearModels, linearSketches, opbText } from "../../../dev/testing/linear.ts";
import { writeDimacs } from "../../../engines/dimacs/writer.ts";
import { buildDiagram } from "../shared/linear/diagram.ts";
import { encode } from "./encoder.ts";
import { parse } from "./read.ts";
import { parseOpb } from "./parser.ts";

const ENCODERS = {
  "the default choice of encodings": undefined,
  "plain clauses": { clauses: 1e6, diagram: 0 },
  "decision diagrams": { clauses: 0, diagram: 1e6 },
  "adders": { clauses: 0, diagram: 0 },
  "all three in one formula": { clauses: 1, diagram: 0.3 },
};

for (const [name, limits] of Object.entries(ENCODERS)) {
  Deno.test(`${name}: each model extends in exactly one way, and nothing else does`, () => {
    fc.assert(
      fc.property(linearSketches("mc", 7), (sketch) => {
        const formula = parseOpb(opbText(sketch), { file: "f" });
        const problem = encode(formula, formula.budget, limits);
        assert.deepEqual(gateModels(problem, sketch.variables), linearModels(sketch));
      }),
      { seed: 1, numRuns: 150 },
    );
  });
}

const sum = (coefficients) => coefficients.map((coefficient, i) => `+${coefficient} x${i + 1}`).join(" ");
const read = (text) => parse(new TextEncoder().encode(text), { file: "f" }).asClauses();

Deno.test("sums that behave alike share a node, however large the coefficients are", () => {
  // At least 10 of 20, in disguise: 10 * 11 nodes.
  const terms = Array.from({ length: 20 }, (_, i) => ({ coefficient: 10n ** 30n + (1n << BigInt(i)), literal: i + 1 }));
  let nodes = 2;
  let intervals = 0;
  assert.notEqual(
    buildDiagram({ terms, least: 10n ** 31n, most: 10n ** 32n }, () => nodes++, () => ++intervals <= 1000),
    undefined,
  );
  assert.ok(nodes - 2 <= 110, `${nodes}`);
});

Deno.test("adders take over where the diagram would blow up", () => {
  const coefficients = Array.from({ length: 60 }, (_, i) => BigInt(i + 2) ** 61n % 2n ** 60n + 1n);
  const { problem } = read(`${sum(coefficients)} = ${coefficients.reduce((a, b) => a + b) / 2n} ;`);
  assert.ok(problem.variables < 60 * 66 * 3, `${problem.variables}`);
});

Deno.test("a short constraint has one clause for each minimal way to break it, and no helper", () => {
  const ones = (length) => sum(new Array(length).fill(1));
  const cases = [[`${ones(64)} = 1`, 64, 2016 + 1], [`${ones(8)} <= 5`, 8, 28], [`${ones(5000)} >= 1`, 5000, 1]];
  for (const [text, variables, clauses] of [...cases, [`${sum([2, 7, 3, 4])} <= 8`, 4, 4]]) {
    const { problem } = read(`${text} ;`);
    assert.deepEqual([problem.variables, problem.clauses.count], [variables, clauses]);
  }
});

Deno.test("the encoding is the one that stored certificates rest on", () => {
  const text = Deno.readFileSync(new URL("../../../testdata/encodings.opb", import.meta.url));
  const hash = createHash("sha256");
  writeDimacs(parse(text, { file: "f" }).asClauses().problem, { write: (bytes) => hash.update(bytes) });
  assert.equal(hash.digest("hex"), "31008b41a3379030ed48ee7176b857a70b77d7cb6bbed3ab4a8de01201c088a0");
});

Deno.test("helpers are shown unless the problem is projected", () => {
  const constraint = `${sum(new Array(20).fill(1))} >= 7 ;`;
  const plain = read(constraint);
  assert.ok(plain.problem.variables > plain.userVariables);
  assert.equal(plain.problem.shown.includes(0, 1), false);
  assert.equal(read(`* p show 2 0\n${constraint}`).problem.shown.lastIndexOf(1), 2);
});
