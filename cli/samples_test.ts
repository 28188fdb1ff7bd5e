import assert from "node:assert/strict";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { sharedFile } from "../dev/testing/surroundings.ts";
import { runPipeline } from "../mod.ts";

Deno.test("a stored folder with derived bits meets --require count", async () => {
  using box = new Sandbox();
  const folder = testdata("certificates/derived-bits");
  assert.notEqual(Deno.statSync(`${folder}/round-1.xlrup`).size, 0);
  const { code, count, guarantee, doubts } = await box.json(
    "verify",
    folder,
    "--require=count",
    "--epsilon=1",
    "--delta=0.4",
  );
  // The true count is 3^5 = 243.
  assert.deepEqual([code, count, guarantee, doubts], [0, "236", { epsilon: 1, delta: 0.4 }, undefined]);
});

Deno.test("a stored folder with a default weight meets --require exact with that weight alone", async () => {
  using box = new Sandbox();
  for (const [weight, expected] of [["1/2", 0], ["1", 1]]) {
    const flags = ["--require=exact", `--default-weight=${weight}`];
    const { code, count } = await box.json("verify", testdata("certificates/default-weight"), ...flags);
    assert.deepEqual([code, count], [expected, "5/8"]); // 1 - 3/4 * 1/2
  }
});

Deno.test("a stored folder with an added variable verifies, and answers in the user's variables", async () => {
  using box = new Sandbox();
  const folder = testdata("certificates/added-variables");
  assert.match(Deno.readTextFileSync(`${folder}/steps.preprocess`), /^p preprocess 2 [^]*^s 37 /m);
  // One of two groups of 18 variables is all false.
  const count = 2 ** 19 - 1;
  assert.equal((await box.json("verify", folder, "--require=exact")).count, `${count}`);
  const { stdout } = await box.run("query", folder, "marginals");
  const lines = Array.from({ length: 36 }, (_, index) => `${index + 1} ${2 ** 17}/${count}`);
  assert.deepEqual(stdout.split("\n").filter((line) => /^\d/.test(line)), lines);
});

Deno.test(
  "every shared dialect has its expected count or is refused",
  { ignore: !sharedFile("dialects") },
  async () => {
    const [, ...rows] = Deno.readTextFileSync(sharedFile("dialects/expected.tsv")).trim().split("\n");
    for (const [file, expected] of rows.map((row) => row.split("\t"))) {
      const { status, count } = await runPipeline(sharedFile(`dialects/${file}`), { cache: false, jobs: 1 });
      assert.deepEqual(
        [status, count],
        expected === "refuse" ? ["invalid-input", undefined] : ["certified", expected],
        file,
      );
    }
  },
);

Deno.test("no shared forgery meets --require count", { ignore: !sharedFile("forged") }, async () => {
  using box = new Sandbox();
  const causes = {
    "chosen-bits": /maker may have chosen/,
    "no-links": /no count/,
    "shared-parts": /twice/,
    "script-as-formula": /compiled\.cnf:1: expected/,
  };
  for (const [name, cause] of Object.entries(causes)) {
    const { code, message } = await box.json("verify", sharedFile(`forged/${name}`), "--require=count");
    assert.equal(code, 1, name);
    assert.match(message, cause);
  }
});

Deno.test("a stored folder with a rounded count meets --require count", async () => {
  using box = new Sandbox();
  const { code, count, guarantee } = await box.json(
    "verify",
    testdata("certificates/rounded"),
    "--require=count",
    "--delta=0.2",
  );
  // Two XORs leave 33 solutions, which count as half of 73. The true count is 178.
  assert.deepEqual([code, count, guarantee], [0, "146", { epsilon: 0.8, delta: 0.2 }]);
});
