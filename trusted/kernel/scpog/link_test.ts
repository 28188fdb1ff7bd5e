import assert from "node:assert/strict";
import { testdata } from "../../../dev/testing/sandbox.ts";
import { memorySource } from "../../base/bytes.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { checkLink } from "./link.ts";

const FORMULA = "p cnf 3 2\nc p show 1 2 0\nc p weight 1 0.25 0\nc p weight -1 0.75 0\n3 -3 0\n1 2 2 0\n";
const PROOF = "3 p 4 -1 2 0\n6 s 5 1 4 4 0\nr 5\n9 a 5 0 7 8 2 3 0\n";

// deno-lint-ignore require-await
async function check(formula, proof = PROOF, counted = FORMULA) {
  const { problem } = readDimacs(new TextEncoder().encode(counted), { file: "input" });
  const link = { kind: "scpog", files: { formula: "f.cnf", proof: "f.scpog" } };
  return checkLink(problem, link, { open: (role) => memorySource({ formula, proof }[role]), jobs: 1 });
}

Deno.test("a proof numbers the clauses as its formula's file does, tautologies included", async () => {
  assert.equal(`${(await check(FORMULA)).verdict.count}`, "5/4");
});

Deno.test("the stored sample is accepted", async () => {
  const [formula, proof] = ["cnf", "scpog"].map((suffix) => Deno.readTextFileSync(testdata(`projected.${suffix}`)));
  assert.equal(`${(await check(formula, proof, formula)).verdict.count}`, "3");
});

Deno.test("the formula's file must state the very problem that is counted", async () => {
  const changes = [
    ["cnf 3", "cnf 4", "number of variables"],
    ["1 2 2 0", "1 -2 0", "clauses"],
    ["3 -3 0", "3 0", "clauses"],
    ["show 1 2", "show 1", "shown variables"],
    ["0.25", "0.5", "weights"],
    ["3 -3 0", "c MUST MULTIPLY BY 2\n3 -3 0", "factor"],
  ];
  for (const [from, to, part] of changes) {
    const message = `f.cnf: this is not the formula to be counted: it differs in its ${part}`;
    await assert.rejects(check(FORMULA.replace(from, to)), { name: "Rejection", message });
  }
  await assert.rejects(check("p dnf"), { name: "Rejection", message: /^f.cnf:1: / });
});
