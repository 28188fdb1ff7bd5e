import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readInput } from "../languages/input.ts";
import { plainInput } from "./plain_input.ts";

const bytesOf = (text) => new TextEncoder().encode(text);

const ORDINARY = [
  "p cnf 3 2\n1 -2 0\n2 3 0",
  "c t mc\nc file a.cnf\nc\np cnf 3 3\n1 1 0\n\n 2  -2\t3 0 \n0\n",
  "c 1 Wurzel \u00e4\r\nc 2$ root\r\np cnf 2 1\r\n-1 2 0\r\n",
  "c t pmc\np cnf 4 1\nc p show 1 2 0\nc p show 2 4 0\n1 3 0\nc Made by hand\n",
  "c t pmc\np cnf 1 0\nc p show 0\n",
  "p cnf 2 1\nc t wmc\nc p weight 1 0.25 0\nc p weight -1 3/4 0\n1 2 0\nc p weight -2 1 0\nc p weight 2 -25e-02 0\n",
  "c t pwmc\np cnf 2 1\nc p show 1 0\nc p weight 1 1 0\nc p weight -1 -1 0\n1 2 0\n",
];
/** Pieces of every kind of line that the full reader knows, and characters that it treats specially. */
const PIECES = [
  ..."c C p t w r x x1 ~x2 cnf wcnf show shown pshow weight weights gweight ind must MULTIPLY SHIFT BY xor".split(" "),
  ..."max dep red vp mc wmc pmc pwmc amc keep time: a_1 0 1 2 -1 -0 +1 01 5 .5 1/2 1/0 e 1e30 2**3 % * ( ; >= -".split(
    " ",
  ),
  ...["", " ", "\t", "\r", "\n", "\r\n", "\v", "\0", "\u00a0", "\u200b", "\ufeff", "\u2028"],
];
const LINES = [
  "c MUST MULTIPLY BY 2 0",
  "c t mc",
  "c t wmc",
  "c p show 1 0",
  "c p weight 2 0.5 0",
  "w 1 0.5",
  "1 0",
  "p cnf 2 1",
];
const OPTIONS = [1, 2, 3].flatMap((reading) =>
  [false, true].flatMap((ignoreHeader) =>
    [undefined, "1/2", "1"].map((defaultWeight, index) => ({
      reading,
      ignoreHeader,
      defaultWeight,
      intBits: [undefined, 1, 8][index],
      linear: index === 1,
    }))
  )
);

const piece = fc.constantFrom(...PIECES);
const comment = fc.array(fc.tuple(fc.constantFrom(" ", " ", " ", ""), piece), { maxLength: 5 })
  .map((words) => `c${words.flat().join("")}`);
const splicing = (split, glue, inserted) =>
  fc.tuple(fc.nat(), fc.nat(1), fc.array(inserted, { maxLength: 1 })).map(([at, removed, added]) => (text) => {
    const parts = text.split(split);
    return parts.toSpliced(at % (parts.length + 1), removed, ...added).join(glue);
  });
const mutation = fc.oneof(
  splicing("", "", piece),
  splicing(/(\s)/, "", piece),
  splicing("\n", "\n", fc.constantFrom(...LINES)),
  { arbitrary: splicing("\n", "\n", comment), weight: 3 },
);

/** Whether the strict reader takes the text. If so, the full one must agree. */
async function isTaken(text) {
  const plain = plainInput(bytesOf(text));
  for (const options of plain === undefined ? [] : OPTIONS) {
    assert.deepEqual(plain, await readInput(bytesOf(text), { file: "f", ...options }), JSON.stringify(text));
  }
  return plain !== undefined;
}

Deno.test("ordinary files are read without the languages", async () => {
  for (const text of ORDINARY) assert.ok(await isTaken(text), text);
});

Deno.test("whatever the strict reader takes, the full reader reads alike under every reading and flag", async () => {
  const seen = { taken: 0, left: 0 };
  const mutated = fc.tuple(fc.constantFrom(...ORDINARY), fc.array(mutation, { minLength: 1, maxLength: 2 }))
    .map(([text, mutations]) => mutations.reduce((changed, mutate) => mutate(changed), text));
  await fc.assert(fc.asyncProperty(mutated, async (text) => void seen[await isTaken(text) ? "taken" : "left"]++), {
    seed: 1,
    numRuns: 10_000,
  });
  assert.ok(seen.taken > 1000 && seen.left > 1000, JSON.stringify(seen));
});

Deno.test("a file near a limit of the full reader, or on which it has a note, is left to it", () => {
  for (
    const text of [
      "p cnf 4194305 0\n",
      `c ${"1".repeat(250_001)}\np cnf 1 0\n`,
      `p cnf 1 1\n${"0".repeat(250_001)}1 0\n`,
      "c t wmc\np cnf 1 0\nc p weight 1 1e-25 0\nc p weight -1 1 0\n",
      "p cnf 1 0\nc p weight 1 1 0\nc p weight -1 -1 0\n",
      "p cnf 1 0\nc MUST MULTIPLY BY 1 0\n",
    ]
  ) assert.equal(plainInput(bytesOf(text)), undefined, text.slice(0, 50));
});
