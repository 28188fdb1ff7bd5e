import assert from "node:assert/strict";
import { join } from "node:path";
import { problemOf } from "../../../dev/testing/problems.ts";
import { isInstalled, sharedFile } from "../../../dev/testing/surroundings.ts";
import { memorySource } from "../../base/bytes.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { readInput } from "../../languages/input.ts";
import { checkLink, checkProof } from "./link.ts";

const SAMPLE = join(import.meta.dirname!, "../../../testdata/xlrup");
const formula = Deno.readTextFileSync(join(SAMPLE, "chain.xnf"));
const proof = Deno.readTextFileSync(join(SAMPLE, "chain.xlrup"));

async function check(formulaPath: string, proofText: string) {
  const link = { kind: "xlrup", files: { formula: "f.xnf", proof: "p.xlrup" } };
  const context = { path: () => formulaPath, open: () => memorySource(proofText), jobs: 1 };
  return checkProof(await readInput(Deno.readFileSync(formulaPath), { file: "f" }), link, context);
}

/** Each breaks one rule of the sample proof, which has a step of every kind. */
const BROKEN = [
  ["o x 1 1 2 3 0", "o x 1 -1 2 3 0", /:1: XOR 1 is not in the formula/],
  ["0 2 3 0", "0 2 0", /:3: XOR 3 does not follow/],
  ["0 2 3 0", "0 2 3 99 0", /:3: hint 99 names a deleted or unknown clause/],
  ["i x 3 1 2 0", "i x 3 -1 2 0", /:3: XOR 3 does not follow/],
  ["x 4 -3 0", "x 4 3 0", /:4: XOR 4 is not the sum/],
  ["x 4 -3 0", "x 4 -3 7 0", /:4: variable 7 is not in the formula/],
  ["x d 1 0", "x d 4 0", /:6: hint 4 names a deleted or unknown XOR/],
  ["i cx 6 -3 0", "i cx 6 3 0", /:6: clause 6 is not the sum/],
  ["i cx 6 -3 0", "i cx 6 0", /:6: clause 6 is not the sum/],
  ["u 6 0", "u 2 0", /:7: hint 2 names no unit clause/],
  ["u 6 0", "0", /:7: XOR 5 is not the sum/],
  ["x 5 4 0", "x 5 -4 0", /:7: XOR 5 is not the sum/],
  ["7 d 2 3 0", "7 d 2 4 0", /:10: clause 8 does not follow: hint 4 names a deleted/],
  ["8 0 7 4 5 0", "8 0 4 7 5 0", /:10: clause 8 does not follow: hint 4 is neither/],
  ["8 0 7 4 5 0", "8 0 7 4 0", /:10: clause 8 does not follow: the hints reach no conflict/],
  ["8 0 7 4 5 0\n", "", /ends without the empty clause/],
  ["8 0 7 4 5 0", "-8 0 7 4 5 0", /:10: the identifier -8 is not positive/],
  ["i cx 6", "i c 6", /:6: expected "cx" or "x", found "c"/],
  ["o x 1", "o 1", /:1: expected "x", found "1"/],
  ["x d 1 0", "y d 1 0", /:5: expected a step about clauses or XORs, found "y"/],
] as const;

Deno.test("a refutation with every kind of step is accepted, and counts tautologies among the clauses", async () => {
  const { verdict } = await check(join(SAMPLE, "chain.xnf"), proof);
  assert.deepEqual([`${verdict.count}`, verdict.satisfiable], ["0", false]);
});

Deno.test("each rule of XLRUP rejects a proof that breaks only that rule", async () => {
  for (const [right, wrong, message] of BROKEN) {
    assert.ok(proof.includes(right), right);
    await assert.rejects(check(join(SAMPLE, "chain.xnf"), proof.replace(right, wrong)), { name: "Rejection", message });
  }
});

Deno.test("cake_xlrup rules the same way on all of them", { ignore: !isInstalled("cake_xlrup") }, () => {
  const folder = Deno.makeTempDirSync();
  const verified = (text: string) => {
    Deno.writeTextFileSync(join(folder, "f"), formula);
    Deno.writeTextFileSync(join(folder, "p"), text);
    const { stdout } = new Deno.Command("cake_xlrup", { args: ["f", "p"], cwd: folder }).outputSync();
    return new TextDecoder().decode(stdout).includes("s VERIFIED UNSAT");
  };
  assert.ok(verified(proof));
  for (const [right, wrong] of BROKEN) assert.ok(!verified(proof.replace(right, wrong)), wrong);
  Deno.removeSync(folder, { recursive: true });
});

Deno.test("the example of the format's authors is accepted", { ignore: !sharedFile("circuits") }, async () => {
  const text = Deno.readTextFileSync(sharedFile("circuits/parity.xlrup")!);
  assert.equal((await check(sharedFile("circuits/parity.xnf")!, text)).verdict.satisfiable, false);
});

Deno.test("as a link, a refutation is about the clauses of the problem that the chain has reached", () => {
  const context = { open: () => memorySource("3 0 1 2 0\n") };
  const link = (clauses: number[][]) => checkLink(problemOf({ variables: 2, clauses }), { files: {} }, context);
  assert.equal(link([[1], [-1]]).verdict.satisfiable, false);
  assert.throws(() => link([[1], [2]]), /the hints reach no conflict/);
});

function checkText(formulaText: string, proofText: string) {
  const input = readDimacs(new TextEncoder().encode(formulaText), { file: "f" });
  return checkProof(input, { files: { proof: "p" } }, { open: () => memorySource(proofText) });
}

Deno.test("a unit of either sign is substituted once, in an XOR that spans several words", () => {
  const variables = Array.from({ length: 70 }, (_, i) => i + 1);
  const xor = variables.join(" ");
  // The first unit is named twice, and the last is of a variable that no XOR has.
  const steps = `o x 1 ${xor} 0\nx 2 0 1 u 1 ${xor} 71 0\ni cx 72 0 2 0\n`;
  const withTrue = (count: number) =>
    `p cnf 71 72\n${variables.map((v) => `${v <= count ? v : -v} 0\n`).join("")}71 0\nx ${xor} 0\n`;
  for (const even of [0, 2, 40, 70]) assert.equal(checkText(withTrue(even), steps).verdict.satisfiable, false);
  for (const odd of [1, 33, 69]) assert.throws(() => checkText(withTrue(odd), steps), /p:2: XOR 2 is not the sum/);
});

Deno.test("a short line cannot ask for much memory or time", () => {
  const units = "p cnf 17 2\n1 0\n-1 0\n";
  assert.equal(checkText(units, "3 99 0 1 2 0\n4 0 1 2 0\n").verdict.satisfiable, false);
  for (const variable of [2 ** 29, 2 ** 31 - 1]) {
    assert.throws(() => checkText(units, `3 ${-variable} 0 1 2 0\n`), /^Rejection: p:1: .* no formula has a variable/);
  }
  const wide = Array.from({ length: 17 }, (_, i) => i + 1).join(" ");
  assert.throws(() => checkText(units, `i x 1 ${wide} 0 1 2 0\n`), /^LimitError: p:1: .* more than 16 literals/);
});
