import assert from "node:assert/strict";
import { modelsOf } from "../../dev/testing/circuits.ts";
import { problemOf } from "../../dev/testing/problems.ts";
import { testdata } from "../../dev/testing/sandbox.ts";
import { SKOLEM } from "../../trusted/kernel/formula/circuit.ts";
import { readCircuit } from "./circuit_reader.ts";

const read = (text, shown = undefined) =>
  readCircuit(
    new TextEncoder().encode(text.replaceAll("; ", "\n")),
    "f",
    problemOf({ variables: 2, clauses: [], shown }),
  );
const sample = (name) => Deno.readTextFileSync(testdata(`${name}`));

Deno.test("circuits in both formats mean what they say", async () => {
  const cases = [
    [sample("either.d4.nnf"), [1, 2, 3]],
    [sample("either.c2d.nnf"), [1, 2, 3]],
    [`\ufeffc a comment\r\n\r\n${sample("either.c2d.nnf").replaceAll("\n", " \r\n").replaceAll(" ", "\t")}`, [1, 2, 3]],
    ["t 7 0; o 3 0; f 9 0; 3 9 1 0; 3 7 -1 -1 2 0", [2]],
    ["o 1 0; t 2 0; 1 2 1 2 0; 1 2 1 -2 0; 1 2 -1 -2 0", [0, 1, 3]],
    ["f 2 0; a 1 0; t 3 0; 1 3 1 0; 1 3 2 0", [3]],
    ["t 1 0", [0, 1, 2, 3]],
    ["f 1 0", []],
    ["nnf 1 0 2; A 0", [0, 1, 2, 3]],
    ["nnf 3 2 2; L 1; O 0 0; A 2 0 1", []],
    ["nnf 1 0 2; L -2", [0, 1]],
  ];
  for (const [text, models] of cases) assert.deepEqual(modelsOf((await read(text)).circuit), models, text);
});

Deno.test("hidden literals become Skolem nodes", async () => {
  const { circuit } = await read("o 1 0; t 2 0; 1 2 -2 1 0", [1]);
  assert.deepEqual([circuit.kinds[0], circuit.args[0], modelsOf(circuit)], [SKOLEM, -2, [1, 3]]);
});

Deno.test("a malformed, cyclic or truncated circuit is refused with its line", async () => {
  const cases = [
    ["", /^f:1: there is no circuit/],
    ["p cnf 2 1", /^f:1: expected o, a, t, f \(D4\) or nnf \(c2d\), found "p"/],
    ["o 1 0; o 1 0", /^f:2: node 1 is declared twice/],
    ["o 4294967297 0", /^f:1: node number 4294967297 is too large/],
    ["o 1", /^f:1: expected the closing 0/],
    ["t 1 0 0", /^f:1: expected the end of the line/],
    ["o 1 0; 1 2 0", /^f:2: node 2 is not declared/],
    ["o 1 0; t 2 0; 2 1 0", /^f:3: node 2 is a constant with an edge/],
    ["o 1 0; t 2 0; 1 2 3 0", /^f:3: variable 3 is above the formula's 2 variables/],
    ["o 1 0; t 2 0; 1 2 1", /^f:3: expected a literal or the closing 0, found the end of the file/],
    ["o 1 0; o 2 0; t 3 0; 2 3 1 0", /^f:1: node 1 has no edges; the file may be cut short/],
    ["o 1 0; o 2 0; t 3 0; 1 3 0; 2 3 1 0", /^f:2: the root does not reach node 2/],
    ["o 1 0; 1 1 0", /^f:2: this edge closes a cycle through node 1/],
    ["o 1 0; a 2 0; o 3 0; 1 2 0; 2 3 0; 3 2 0", /^f:6: this edge closes a cycle through node 2/],
    ["nnf 0 0 2", /^f:1: a circuit needs at least one node/],
    ["nnf 2 1 2; L 1", /^f:2: the header announces 2 nodes and there are 1/],
    ["nnf 1 1 2; L 1; L 2", /^f:3: there are more nodes than the 1 of the header/],
    ["nnf 2 1 2; L 1; A 1 1", /^f:3: node 1 uses node 1, which is not before it/],
    ["nnf 2 1 2; L 1; A 2 0", /^f:3: expected a child's number, found the end of the file/],
    ["nnf 2 1 2; L 1; A 1 0 0", /^f:3: expected the end of the line/],
    ["nnf 1 1 2; A -1", /^f:2: a node cannot have -1 children/],
    ["nnf 1 0 2; L 0", /^f:2: 0 is not a literal/],
    ["nnf 1 0 2; X 1", /^f:2: expected L, A or O/],
  ];
  for (const [text, message] of cases) await assert.rejects(read(text), { name: "InputError", message });
});
