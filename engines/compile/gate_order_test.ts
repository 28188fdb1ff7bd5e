import assert from "node:assert/strict";
import { problemOf } from "../../dev/testing/problems.ts";
import { parse } from "../../trusted/languages/opb/read.ts";
import { compile } from "./compiler.ts";
import { gateOrderOf } from "./gate_order.ts";

Deno.test("the gate order meets each input at its first gate, and holds only what it will meet again", () => {
  const { clauses } = problemOf({ variables: 7, clauses: [[3, 4, -5], [5, 2, -6], [6, 1, -7]] });
  assert.deepEqual(gateOrderOf(clauses, 7), { places: Int32Array.of(0, 7, 6, 5, 5, 5, 6, 7), width: 1 });
});

Deno.test("a knapsack takes no more decisions than dynamic programming has states", () => {
  const weights = Array.from({ length: 24 }, (_, i) => 1 + (i + 3) ** 3 % 37);
  const capacity = 200;
  const text = `${weights.map((weight, i) => `+${weight} x${i + 1}`).join(" ")} <= ${capacity} ;`;
  const { problem } = parse(new TextEncoder().encode(text), { file: "f" }).asClauses();
  const { decisions, conflicts } = compile(problem, { write() {} });
  assert.ok(decisions <= weights.length * capacity, `${decisions}`);
  assert.equal(conflicts, 0);
});
