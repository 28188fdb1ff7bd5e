import assert from "node:assert/strict";
import { checkCertificate } from "../../checker/certificate.ts";
import { finished, pathFormula, Sandbox, until } from "../../testing/sandbox.ts";
import { slurmTest } from "../../testing/slurm.ts";
import { ask } from "../executors/programs.ts";

const { text, count } = pathFormula(30);
const CERTIFY = ["certify", "f.cnf", "--pipeline=cubes.yaml", "--jobs=1", "--out=c"];

/** Two cubes, whose jobs run `mishap` before they compile. `turn` counts the jobs from 1. */
function boxWith(mishap) {
  return new Sandbox({
    "f.cnf": text,
    "turns": "",
    "cubes.yaml": `version: 1
stages:
  - use: read
  - { use: split, options: { cubesPerWorker: 2 } }
  - { use: fan-out, options: { pipeline: job.yaml } }
  - use: add-cubes
  - use: check`,
    "job.yaml": "{version: 1, stages: [{use: read}, {use: ./mishap.ts}, {use: compile}, {use: check}]}",
    "mishap.ts": `export default { name: "mishap", inputs: {}, outputs: {}, async run() {
      using turns = Deno.openSync("turns", { append: true });
      turns.lockSync(true);
      turns.writeSync(Uint8Array.of(46));
      const turn = turns.statSync().size, hang = () => new Promise((resolve) => setTimeout(resolve, 1e5));
      turns.unlockSync();
      ${mishap} } };`,
  });
}

async function countersOf(box, result) {
  assert.equal(result.count, count, result.message);
  assert.equal(`${(await checkCertificate(box.path("c"))).outcome.verdict.count}`, count);
  return result.stages[2].counters;
}

Deno.test("a cube whose worker dies is run again, but not for ever", async () => {
  using box = boxWith(`if (turn === 1 || turn > 3) Deno.kill(Deno.pid, "SIGKILL");`);
  assert.equal((await countersOf(box, await box.json(...CERTIFY))).retried, 1);
  const { code, message } = await box.json(...CERTIFY, "--set=fan-out.attempts=1", "--no-cache");
  assert.equal(code, 4);
  assert.match(message, /worker died on each of 1 attempts/);
});

Deno.test("finished cubes survive a killed run", async () => {
  using box = boxWith("if (turn === 2) await hang();");
  const run = box.start(...CERTIFY);
  await until(() =>
    box.read("turns").length === 2 && box.files("cache/v1/entries").some((name) => /manifest/.test(name))
  );
  run.kill("SIGKILL");
  await finished(run);
  assert.equal((await countersOf(box, await box.json(...CERTIFY))).reused, 1);
  assert.equal(box.read("turns").length, 3);
});

Deno.test("a cube that runs too long is split again", async () => {
  using box = boxWith("if (turn === 1) await hang();");
  assert.ok((await countersOf(box, await box.json(...CERTIFY, "--set=fan-out.patience=3"))).splitAgain >= 1);
  assert.ok(box.files("c").some((name) => /^c\/part-\d\/split.cubes$/.test(name)));
});

Deno.test("a user's own stage can gather the results of uncertified jobs", async () => {
  using box = new Sandbox({
    "f.cnf": text,
    "p.yaml": `{version: 1, stages: [{use: read}, {use: split, options: {workers: 1, cubesPerWorker: 2}},
      {use: fan-out, options: {pipeline: diagrams}}, {use: ./sum.ts}]}`,
    "sum.ts": `import { artifacts, Rational } from "countersign";
      export default { name: "sum", inputs: { results: artifacts.results }, outputs: {}, run({ inputs: { results } }) {
        const counts = results.list().map((name) => BigInt(JSON.parse(Deno.readTextFileSync(results.file(name).path)).count));
        return { estimate: { count: Rational.of(counts[0] + counts[1]), satisfiable: true, guarantee: "exact" } }; } };`,
  });
  const result = await box.json("certify", "f.cnf", "--pipeline=p.yaml");
  assert.deepEqual([result.status, result.count], ["uncertified", count]);
});

slurmTest("cubes on Slurm end in the right count though a job is cancelled, and Ctrl-C cancels the rest", async () => {
  const queue = async () => (await ask("squeue", "--noheader", "--array", "--format=%i")).stdout.trim();
  using box = boxWith(`if (turn === 1 || turn > 3) {
    Deno.writeTextFileSync("hanging", Deno.env.get("SLURM_ARRAY_JOB_ID") + "_" + Deno.env.get("SLURM_ARRAY_TASK_ID"));
    await hang(); }`);
  const words = [...CERTIFY, "--set=fan-out.executor=slurm"];
  box.write("hanging", "");
  const result = box.json(...words);
  await until(() => box.read("hanging") !== "");
  assert.ok((await ask("scancel", box.read("hanging"))).success);
  assert.equal((await countersOf(box, await result)).retried, 1);

  const run = box.start(...words, "--no-cache");
  await until(() => box.read("turns").length > 3);
  run.kill("SIGINT");
  assert.equal((await finished(run)).code, 130);
  for (let tries = 0; await queue() !== ""; tries++) assert.ok(tries < 30), await ask("sleep", "1");
});
