import assert from "node:assert/strict";
import { join } from "node:path";
import { mutated } from "../../dev/testing/mutations.ts";
import { bruteForce } from "../../dev/testing/problems.ts";
import { Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { sharedFile } from "../../dev/testing/surroundings.ts";
import { runPipeline } from "../../mod.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { readDimacs } from "../../trusted/languages/dimacs/parser.ts";
import { readGates } from "./shared.ts";

/** Gates, an equality with weights on both sides, a unit, hidden variables, and a core that has to be compiled. */
const FORMULA = `c t pwmc
p cnf 12 16
c p show 1 2 3 4 5 6 7 8 9 12 0
${
  [[1, "1/3", "2/3"], [2, "-1/2", "3"], [4, "0.2", "0.7"], [5, "2", "5"], [6, "3", "0"], [7, "4", "9"], [8, "1/7", "2"]]
    .map(([variable, positive, negative]) =>
      `c p weight ${variable} ${positive} 0\nc p weight -${variable} ${negative} 0`
    ).join("\n")
}
3 -1 -2 0\n-3 1 0\n-3 2 0\n-4 5 0\n4 -5 0\n6 0\n3 4 10 0\n-10 7 8 0\n-10 -1 9 0\n11 -7 2 0
-11 -8 -5 0\n-11 1 9 0\n-6 -9 -2 7 0\n8 9 -4 0\n-1 -7 -8 0\n2 5 7 0
`;
const countOf = (bytes) => `${bruteForce(readDimacs(bytes, { file: "formula" }).problem).count}`;
const COUNT = countOf(new TextEncoder().encode(FORMULA));

async function inFolder(action) {
  const folder = Deno.makeTempDirSync();
  const out = join(folder, "certificate");
  const write = (name, text) => (Deno.writeTextFileSync(join(folder, name), text), join(folder, name));
  const run = (pipeline) => runPipeline(write("formula.cnf", FORMULA), { pipeline, out, cache: false, jobs: 1 });
  const runStages = (stages) =>
    run(
      write("own.yaml", JSON.stringify({ version: 1, stages: stages.map((use, i) => ({ use, name: `${use}-${i}` })) })),
    );
  try {
    await action({ out, run, runStages });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("changing a file of an exact certificate never gives another count", () =>
  inFolder(async ({ out, run }) => {
    assert.equal((await run("exact")).count, COUNT);
    let rejections = 0;
    for (const { name } of [...Deno.readDirSync(out)]) {
      const path = join(out, name);
      const text = Deno.readTextFileSync(path);
      for (let round = 0; round < 48; round++) {
        Deno.writeTextFileSync(path, mutated(text, [round % 8, round * 7, round * 5 + 1, round * 11]));
        const checked = await checkCertificate(out, { jobs: 1 }).catch((error) => {
          assert.match(error.name, /^(Rejection|InputError)$/, error.stack);
          rejections++;
        });
        if (checked !== undefined) assert.equal(`${checked.outcome.verdict.count}`, COUNT);
      }
      Deno.writeTextFileSync(path, text);
    }
    assert.ok(rejections > 100);
  }));

Deno.test("the preprocess pipeline's file has the count, and no other file or factor passes for it", () =>
  inFolder(async ({ out, run }) => {
    assert.equal((await run("preprocess")).status, "certified");
    const path = join(out, "reduced.cnf");
    const text = Deno.readTextFileSync(path);
    assert.equal(countOf(Deno.readFileSync(path)), COUNT);
    assert.ok(Number(text.match(/p cnf (\d+)/)[1]) < 9);
    for (const changed of [text.replace("MULTIPLY BY ", "MULTIPLY BY 1"), text.replace(/^-(\d)/m, "$1")]) {
      assert.notEqual(changed, text);
      Deno.writeTextFileSync(path, changed);
      await assert.rejects(checkCertificate(out), { name: "Rejection", message: /reduced\.cnf/ });
    }
  }));

Deno.test("preprocessing stages can be ordered, repeated and left out", () =>
  inFolder(async ({ runStages }) => {
    const middle = ["recover-gates", "independent-support", "eliminate", "show-defined", "eliminate", "simplify"];
    assert.equal((await runStages(["read", ...middle, "compile", "check"])).count, COUNT);
  }));

Deno.test("gates of another formula are refused", () =>
  inFolder(async ({ runStages }) => {
    const { status, message } = await runStages(["read", "recover-gates", "simplify", "b-plus-e", "compile", "check"]);
    assert.equal(status, "invalid-input");
    assert.match(message, /put recover-gates just before/);
  }));

Deno.test("the sample file of gates is read", () => {
  const read = (name) => Deno.readFileSync(testdata(`${name}`));
  const { problem } = readDimacs(read("gate.cnf"), { file: "gate.cnf" });
  const gates = readGates({ name: "gates", bytes: () => read("gate.gates.json") }, problem);
  assert.deepEqual(gates, [{ kind: "and", output: 3, inputs: [1, 2], clauses: [1, 2, 3] }]);
});

const corpus = sharedFile("corpus");
Deno.test({ name: "exact agrees with Ganak on published instances", ignore: corpus === undefined }, async () => {
  const rows = Deno.readTextFileSync(join(corpus, "expected.tsv")).split("\n").map((line) => line.split("\t"));
  const quick = rows.filter(([group, , count, , , seconds]) =>
    group !== "hashing" && count !== "-" && Number(seconds) <= 0.05
  );
  assert.ok(quick.length > 10);
  for (const [group, file, count] of quick) {
    const result = await runPipeline(join(corpus, group, file), { cache: false, jobs: 1 });
    assert.equal(result.count, count, file);
  }
});

Deno.test("a pilot run that finishes becomes the proof, unless a later stage has changed the formula", async () => {
  // At most one of 60 is true. That is wide, so preprocessing takes it for hard, and yet the pilot gets through it.
  const clauses = [];
  for (let first = 1; first <= 60; first++) {
    for (let second = first + 1; second <= 60; second++) clauses.push(`-${first} -${second} 0`);
  }
  using box = new Sandbox({
    "f.cnf": `p cnf 60 ${clauses.length}\n${clauses.join("\n")}\n`,
    "p.yaml": `{version: 1, stages: [{use: read}, {use: b-plus-e}, {use: ./reverse.ts}, {use: compile}, {use: count}]}`,
    "reverse.ts": `import { artifacts } from "countersign";
      export default { name: "reverse", inputs: { formula: artifacts.formula }, outputs: { formula: artifacts.formula },
        run({ inputs, outputs }) {
          const problem = inputs.formula.problem();
          problem.clauses.literals.forEach((literal, at, all) => all[at] = -literal);
          outputs.formula.writeProblem(problem); } };`,
  });
  const runs = [{}, { out: box.path("c") }, { out: box.path("c"), proof: "compact" }, { pipeline: box.path("p.yaml") }];
  for (const options of runs) {
    const { count, stages, message } = await runPipeline(box.path("f.cnf"), { cache: false, ...options });
    assert.equal(count, "61", message);
    // Only the compiler's own run reports a width.
    assert.equal("width" in stages.find(({ name }) => name === "compile").counters, "pipeline" in options);
  }
});
