/** Folders that an earlier release wrote. They are frozen. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { verify } from "../../mod.ts";

/** By folder: its count, and the start of the doubt about its reading if there is one. */
const FOLDERS = {
  // Six switches in a ring, no two neighbours off: the Lucas number 18. The seventh variable is free.
  exact: ["36"],
  cubes: ["36"],
  // 1 or 2, under the weights 1/3, 2/3 and 0.25, 0.75: 1 - 2/3 * 3/4.
  weighted: ["1/2"],
  // "c t mc" with a projection on 1 and 2, all four of whose assignments extend to a model. Unprojected there are 7.
  "unannounced-projection": ["4", /^the certificate rests on an older reading/],
  // The header says 2 variables and 2 clauses, but there is one clause of three: 8 - 1.
  "ignore-header": ["7", /^the certificate rests on .*--ignore-header/],
  // The subsets of 2, 3, 4 and 5 that reach 7: four pairs, four triples and the whole.
  "opb-clauses": ["9"],
};

for (const [name, [count, doubt]] of Object.entries(FOLDERS)) {
  Deno.test(`the stored folder ${name} keeps its count`, async () => {
    const result = await verify(testdata(`release-ef32cbc/${name}`));
    assert.partialDeepStrictEqual(result, { status: "certified", count }, result.message);
    if (doubt === undefined) assert.equal(result.doubts, undefined);
    else assert.match(result.doubts[0].text, doubt);
  });
}

Deno.test("a folder of reading 1 cannot record --int-bits", async () => {
  using box = new Sandbox();
  cpSync(testdata("release-ef32cbc/exact"), box.root, { recursive: true });
  const manifest = JSON.parse(box.read("manifest.json"));
  box.write("manifest.json", JSON.stringify({ ...manifest, input: { ...manifest.input, reading: 1, intBits: 8 } }));
  const { status, message } = await verify(box.root);
  assert.equal(status, "rejected");
  assert.match(message, /its reading has no intBits/);
});
