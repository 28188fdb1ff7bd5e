import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../dev/testing/problems.ts";
import { compile } from "../engines/compile/compiler.ts";
import { forget, showAll } from "../engines/forget/forget.ts";
import { runPipeline } from "../mod.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { checkedCircuit } from "../trusted/links/scpog/check.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";

function compiled(problem) {
  const proof = new MemorySink();
  compile(problem, proof);
  return checkedCircuit(problem, memorySource(proof.bytes()));
}

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`forgetting keeps the count of ${type} problems and leaves no hidden variable in a clause`, async () => {
    const property = fc.asyncProperty(sketches(type), async (sketch) => {
      const problem = { ...problemOf(sketch), factor: Rational.of(3n) };
      const encoded = forget(problem, (await compiled(showAll(problem))).circuit);
      assert.ok(encoded.clauses.literals.every((literal) => encoded.shown[Math.abs(literal)]));
      const { count, satisfiable } = (await compiled(encoded)).verdict;
      assert.deepEqual({ count, satisfiable }, bruteForce(problem));
    });
    await fc.assert(property, { seed: 8, numRuns: type.startsWith("p") ? 200 : 50 });
  });
}

Deno.test("the pipeline gives the exact count and never calls it certified", async () => {
  const file = join(import.meta.dirname, "../testdata/projected-weighted.cnf");
  const { status, count, type, guarantee } = await runPipeline(file, { pipeline: "forget", cache: false, jobs: 1 });
  assert.deepEqual([status, count, type, guarantee], ["uncertified", "9639/10000", "pwmc", "exact"]);
});
