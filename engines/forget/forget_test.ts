import assert from "node:assert/strict";
import { bruteForce, problemOf } from "../../dev/testing/problems.ts";
import { PRODUCT, SUM } from "../../trusted/kernel/formula/circuit.ts";
import { CircuitBuilder } from "../../trusted/links/shared/circuit.ts";
import { forget } from "./forget.ts";

Deno.test("sums that overlap once a variable is forgotten count each model once", () => {
  const problem = problemOf({ variables: 3, clauses: [[-3, 1], [3, 2]], shown: [1, 2] });
  const nodes = new CircuitBuilder(3);
  const root = nodes.add(SUM, [nodes.add(PRODUCT, [3, 1]), nodes.add(PRODUCT, [-3, 2])]);
  assert.equal(`${bruteForce(forget(problem, nodes.build(root))).count}`, "3");
});

Deno.test("equal gates are shared, and gates under a true sum are left out", () => {
  const problem = problemOf({ variables: 4, clauses: [], shown: [1, 2, 3] });
  const nodes = new CircuitBuilder(4);
  const both = nodes.add(SUM, [nodes.add(PRODUCT, [4, 1, 2]), nodes.add(PRODUCT, [2, 1, -4])]);
  const shared = forget(problem, nodes.build(both));
  assert.deepEqual([shared.variables, `${bruteForce(shared).count}`], [5, "2"]);
  const free = forget(problem, nodes.build(nodes.add(SUM, [nodes.add(PRODUCT, [4, 1, 3]), -4])));
  assert.deepEqual([free.variables, free.clauses.count], [4, 0]);
});
