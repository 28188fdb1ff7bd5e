import assert from "node:assert/strict";
import { sharedFile } from "../../../dev/testing/surroundings.ts";
import { memorySource } from "../../base/bytes.ts";
import { readDimacs } from "../../languages/dimacs/parser.ts";
import { checkScpog } from "../../links/scpog/check.ts";

const ignore = sharedFile("proofs") === undefined;
const rows = (name: string) =>
  Deno.readTextFileSync(sharedFile(name)!).trim().split("\n").slice(1).map((row) => row.split("\t"));

async function countOf(formula: string, proof: string) {
  const { problem } = readDimacs(Deno.readFileSync(sharedFile(formula)!), { file: formula });
  return (await checkScpog(problem, memorySource(Deno.readFileSync(sharedFile(proof)!)))).verdict.count;
}

Deno.test("the sample proofs get the verified checker's verdicts", { ignore }, async () => {
  const reasons: Record<string, RegExp> = {
    "overcounts": /does not imply clause 1/,
    "undercounts": /hint 2 is neither a unit nor a conflict|the hints reach no conflict/,
    "no-root-clause": /the root is never derived/,
    "overlapping-sum": /the hints reach no conflict/,
    "sum-hint-from-input": /exclusion may not rest on input clause 2/,
    "shared-variable": /not decomposable/,
    "skolem-on-data": /a Skolem node holds only hidden variables/,
    "uses-deleted-lemma": /hint 8 names a deleted/,
  };
  for (const [name, count] of rows("proofs/expected.tsv")) {
    const counting = countOf(`proofs/${name}.cnf`, `proofs/${name}.scpog`);
    if (count === "reject") await assert.rejects(counting, reasons[name] ?? /Rejection/);
    else assert.equal(`${await counting}`, count);
  }
});

Deno.test("the reference generator's proofs give Ganak's counts", { ignore }, async () => {
  const counts = new Map(rows("corpus/expected.tsv").map(([, file, count]) => [file, count]));
  for (const name of ["mc2022_track1_007", "mc2023_track4_019", "mc2024_track3_153"]) {
    const count = await countOf(`corpus/competition/${name}.cnf`, `circuits/${name}.scpog`);
    assert.equal(`${count}`, counts.get(`${name}.cnf`));
  }
});
