import assert from "node:assert/strict";
import { problemOf } from "../../dev/testing/problems.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import { compile } from "./compiler.ts";

Deno.test("a clause of one stretch or several excludes one assignment", () => {
  for (const variables of [1024, 1025, 1026, 2048, 2049, 3500]) {
    const clause = Array.from({ length: variables }, (_, index) => index % 3 === 0 ? -index - 1 : index + 1);
    const problem = problemOf({ variables, clauses: [clause] });
    const proof = new MemorySink();
    compile(problem, proof);
    assert.equal(
      `${checkScpog(problem, memorySource(proof.bytes())).verdict.count}`,
      `${2n ** BigInt(variables) - 1n}`,
    );
  }
});
