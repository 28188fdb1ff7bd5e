import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mutated, mutations } from "../../../dev/testing/mutations.ts";
import { bruteForce, problemOf } from "../../../dev/testing/problems.ts";
import { isInstalled, sharedFile } from "../../../dev/testing/surroundings.ts";
import { memorySource } from "../../base/bytes.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { checkCpog } from "./link.ts";

const EITHER = { variables: 2, clauses: [[1, 2]] };
const SAMPLE = Deno.readTextFileSync(new URL("../../../testdata/either.cpog", import.meta.url));
const NEGATED = "r -3; 2 p 3 -1 -2 0; 5 a -3 0 3 4 1 0; d 1 5 2 0";

const verdictOf = (sketch, proof) => checkCpog(problemOf(sketch), memorySource(proof.replaceAll("; ", "\n")), "f");

Deno.test("CPOG graphs are counted, with negated nodes and under any weights", () => {
  const nested = "r 5; 2 p 4 -1 -2 0; 5 p 5 -4 0; 7 a 5 0 5 3 4 1 0; dc 1 7 6 2 0";
  for (const weights of [undefined, [[1, 2, 3], [-2, -1, 1]], [[1, 0, 1], [2, 0, 1]], [[1, 5, 1], [-1, 5, 1]]]) {
    for (const [variables, proof] of [[2, SAMPLE], [2, NEGATED], [3, nested]]) {
      const sketch = { ...EITHER, variables, weights };
      const { count, satisfiable } = verdictOf(sketch, proof);
      assert.deepEqual([`${count}`, satisfiable], [`${bruteForce(problemOf(sketch)).count}`, true]);
    }
  }
  const refutation = "3 p 2 0; r -2; 4 a -2 0 1 2 0; d 1 3 4 0; d 2 3 4 0";
  const { count, satisfiable } = verdictOf({ variables: 1, clauses: [[1], [-1]] }, refutation);
  assert.deepEqual([`${count}`, satisfiable], ["0", false]);
});

Deno.test("CPOG deletes a tautology of the file without hints", () => {
  const { problem, written } = readDimacs(new TextEncoder().encode("p cnf 1 2\n1 -1 0\n1 0\n"), { file: "f" });
  const check = (proof) => checkCpog({ ...problem, clauses: written.clauses }, memorySource(proof), "f");
  assert.equal(`${check("r 1\nd 1 0\n").count}`, "1");
  assert.throws(() => check("r 1\nd 1 0\nd 2 0\n"), /f:3: the hints reach no conflict/);
});

Deno.test("each rule that CPOG adds to SCPOG's is enforced", () => {
  const broken = [
    [NEGATED.replace("; d 1 5 2 0", ""), "f: clause 1 is never deleted, so the circuit may not imply it"],
    [`${NEGATED}; 6 a -3 1 0 5 0`, "f: clause 6 is never deleted, so the circuit may not imply it"],
    [NEGATED.replace("d 1 5 2", "d 1 1"), "f:4: hint 1 names a deleted or unknown clause"],
    [NEGATED.replace("d 1 5 2", "d 1 5"), "f:4: the hints reach no conflict"],
    [`${NEGATED}; d 3 0`, "f:5: clause 3 cannot be deleted: it is no living lemma or input clause"],
    [`${NEGATED}; D 5 0`, 'f:5: expected a clause identifier, r, d or c, found "D"'],
    [`${NEGATED}; 6 t 4 0`, 'f:5: expected a, p or s, found "t"'],
    ["2 s 3 -1 -2 1 0", "f:1: exclusion may not rest on clause 1, which is not structural"],
    [`${NEGATED}; 6 p 9 -3 2 0`, "f: node 9 is not decomposable: two of its arguments depend on variable 2"],
  ];
  for (const [proof, message] of broken) assert.throws(() => verdictOf(EITHER, proof), { name: "Rejection", message });
  assert.throws(() => verdictOf({ ...EITHER, shown: [1] }, NEGATED), { name: "InputError", message: /projected/ });
});

Deno.test("a mutated CPOG proof is rejected, or still gives the true count", () => {
  const property = fc.property(fc.constantFrom(SAMPLE, NEGATED.replaceAll("; ", "\n")), mutations, (proof, fault) => {
    try {
      assert.equal(`${verdictOf(EITHER, mutated(proof, fault)).count}`, "3");
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
    }
  });
  return fc.assert(property, { seed: 1, numRuns: 500 });
});

const formula = sharedFile("corpus/competition/mc2022_track1_007.cnf");
const ignore = formula === undefined || !isInstalled("d4") || !isInstalled("cpog23-generate");

Deno.test("the 2023 generator's proof gives Ganak's count", { ignore }, () => {
  const cwd = Deno.makeTempDirSync();
  try {
    new Deno.Command("d4", { args: [formula, "-dDNNF", "-out=f.nnf"], cwd }).outputSync();
    new Deno.Command("cpog23-generate", { args: [formula, "f.nnf", "f.cpog"], cwd }).outputSync();
    const { problem } = readDimacs(Deno.readFileSync(formula), { file: formula });
    assert.equal(`${checkCpog(problem, memorySource(Deno.readFileSync(`${cwd}/f.cpog`)), "f").count}`, "3321888768");
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
});
