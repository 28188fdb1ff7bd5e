import assert from "node:assert/strict";
import * as fc from "fast-check";
import { oddClauses } from "../../dev/testing/gates.ts";
import { problemOf, projectedModels, sketches } from "../../dev/testing/problems.ts";
import { clauseAt } from "../../trusted/kernel/formula/problem.ts";
import { recoverXors } from "./recover_xors.ts";

function recovered(variables: number, clauses: number[][]) {
  return recoverXors(problemOf({ variables, clauses }).clauses, variables).map((xor) => [[...xor.variables], xor.odd]);
}

Deno.test("XORs are recovered once each, also when a clause is shortened, and not when one is missing", () => {
  assert.deepEqual(recovered(7, [...oddClauses([3, 1, 2]), ...oddClauses([-2, 3, 4, 5, 6, 7])]), [
    [[1, 2, 3], true],
    [[2, 3, 4, 5, 6, 7], false],
  ]);
  assert.deepEqual(recovered(3, [[1, 2], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]), [[[1, 2, 3], true]]);
  assert.deepEqual(recovered(4, oddClauses([1, 2, 3, 4]).slice(1)), []);
});

Deno.test("the clauses named for an XOR imply it", () => {
  let seen = 0;
  const property = fc.property(sketches("mc", 5), (sketch) => {
    const { clauses, variables } = problemOf(sketch);
    for (const xor of recoverXors(clauses, variables)) {
      seen++;
      const named = problemOf({ variables, clauses: [...xor.clauses].map((index) => [...clauseAt(clauses, index)]) });
      for (const model of projectedModels(named)) {
        assert.equal(xor.variables.reduce((sum, variable) => sum ^ (model >> (variable - 1) & 1), 0), +xor.odd);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  assert.ok(seen > 10, `${seen}`);
});
