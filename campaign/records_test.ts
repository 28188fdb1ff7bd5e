/** Stored campaigns open whole. The samples are frozen, except that their machine and paths are made anonymous. */
import assert from "node:assert/strict";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CampaignFolder } from "../dev/testing/campaigns.ts";
import { testdata } from "../dev/testing/sandbox.ts";

function copyOf(sample) {
  const folder = new CampaignFolder();
  cpSync(testdata(sample), folder.root, { recursive: true });
  return folder;
}

async function verdicts(folder) {
  const { results } = await folder.run({ reportOnly: true });
  return results.runs.map((row) => `${row.instance} ${row.tool} ${row.count} ${row.agreement}`);
}

const VERDICTS = [
  "plain.cnf direct 6 right",
  "plain.cnf five 5 wrong",
  "doubtful.cnf direct 3 disputed",
  "doubtful.cnf five 5 disputed",
];

Deno.test("a campaign of release ef32cbc keeps all that its runs recorded, and gets its doubts from their output", async () => {
  using folder = copyOf("release-ef32cbc/campaign");
  const before = JSON.parse(folder.read("out/results.json"));
  assert.deepEqual(await verdicts(folder), VERDICTS);
  const after = JSON.parse(folder.read("out/results.json"));
  // The figures for tools and pairs are worked out anew from the runs.
  for (const key of ["version", "name", "planned", "definitions", "limits", "machines", "disagreements", "runs"]) {
    assert.partialDeepStrictEqual(after[key], before[key], key);
  }
  assert.deepEqual(Object.keys(after), Object.keys(before));
  assert.deepEqual(after.tools.map(({ solved }) => solved), [1, 0]);
});

Deno.test("a record of version 1 whose output is gone stands as it is, without doubts", async () => {
  using folder = copyOf("release-ef32cbc/campaign");
  rmSync(join(folder.out, "runs"), { recursive: true });
  assert.deepEqual((await verdicts(folder)).slice(2), ["doubtful.cnf direct 3 right", "doubtful.cnf five 5 wrong"]);
});

Deno.test("a record of version 2 holds its doubts itself", async () => {
  using folder = copyOf("campaign/records-2");
  assert.deepEqual(await verdicts(folder), VERDICTS.slice(2));
});
