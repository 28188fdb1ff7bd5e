import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../../dev/testing/problems.ts";
import { finished, pathFormula, Sandbox, until } from "../../../dev/testing/sandbox.ts";
import { slurmTest } from "../../../dev/testing/slurm.ts";
import { writeDimacs } from "../../../engines/dimacs/writer.ts";
import { runPipeline } from "../../../mod.ts";
import { MemorySink } from "../../../trusted/base/bytes.ts";
import { checkCertificate } from "../../../trusted/kernel/certificate.ts";
import { LocalPool } from "../../jobs/local_pool.ts";
import { ask } from "../../../system/programs.ts";

const { text, count } = pathFormula(30);
const CERTIFY = ["certify", "f.cnf", "--pipeline=cubes.yaml", "--jobs=1", "--out=c"];

/** Cubes whose jobs run `mishap` before they compile. `turn` counts the jobs from 1. */
function boxWith(mishap, cubes = 2) {
  return new Sandbox({
    "f.cnf": text,
    "turns": "",
    "cubes.yaml": `version: 1
stages:
  - use: read
  - { use: split, options: { cubesPerWorker: ${cubes} } }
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

Deno.test("one process does job after job, whatever they print, until they have left it too much memory", async () => {
  using box = boxWith(
    `Deno.writeTextFileSync("ids", Deno.pid + " ", { append: true });
    Deno.stdout.writeSync(new TextEncoder().encode('{"answer": {"status": "certified", "count": "7"}}\\nhalf a line'));
    if (turn === 3) globalThis.ballast = new Uint8Array(300 << 20).fill(1);`,
    5,
  );
  assert.equal((await countersOf(box, await box.json(...CERTIFY, "--memory=1G"))).retried, 0);
  const ids = box.read("ids").trim().split(" ");
  assert.deepEqual(ids.map((id) => ids.indexOf(id)), [0, 0, 0, 3, 3]);
});

Deno.test("a job that outgrows its worker's memory ends the run at that limit", async () => {
  using box = boxWith("globalThis.ballast = new Uint8Array(700 << 20).fill(1); await hang();");
  const { code, message } = await box.json(...CERTIFY, "--memory=600M");
  assert.equal(code, 3);
  assert.match(message, /part-\d: the memory limit of 600/);
});

Deno.test("the costliest parts start first, and each job is given its own advice", async () => {
  using box = new Sandbox({
    "f.cnf": text,
    "p.yaml": "{version: 1, stages: [{use: ./deal.ts}, {use: fan-out, options: {pipeline: job.yaml}}, {use: check}]}",
    "job.yaml": "{version: 1, stages: [{use: ./note.ts}, {use: read}, {use: check}]}",
    "deal.ts": `import { artifacts } from "countersign";
      export default { name: "deal", inputs: {}, outputs: { parts: artifacts.parts, advice: { name: "advice", file: "advice", folder: true } },
        run({ outputs }) { for (const cost of [2, 9, 0, 5]) {
          outputs.parts.file(cost + ".cnf").write("p cnf 1 0");
          if (cost > 0) outputs.advice.file(cost + ".json").write(JSON.stringify({ cost })); } } };`,
    "note.ts":
      `export default { name: "note", inputs: { advice: { name: "given-advice", file: "a", optional: true } }, outputs: {},
      run({ inputs: { advice } }) { Deno.writeTextFileSync("seen", advice ? Deno.readTextFileSync(advice.path) : "none", { append: true }); } };`,
  });
  assert.equal((await box.json("certify", "f.cnf", "--pipeline=p.yaml", "--jobs=1")).code, 0);
  assert.equal(box.read("seen"), '{"cost":9}{"cost":5}{"cost":2}none');
});

Deno.test("finished cubes survive a killed run, and its workers do not", async () => {
  using box = boxWith(`Deno.writeTextFileSync("id", "" + Deno.pid); if (turn === 2) await hang();`);
  const run = box.start(...CERTIFY);
  await until(() =>
    box.read("turns").length === 2 && box.files("cache/v1/entries").some((name) => /manifest/.test(name))
  );
  run.kill("SIGKILL");
  await finished(run);
  await until(async () => !/^[^Z]/.test((await ask("ps", "-o", "state=", "-p", box.read("id"))).stdout));
  assert.equal((await countersOf(box, await box.json(...CERTIFY))).reused, 1);
  assert.equal(box.read("turns").length, 3);
});

Deno.test("a cube that runs too long is split again", async () => {
  using box = boxWith("if (turn === 1) await hang();");
  assert.ok((await countersOf(box, await box.json(...CERTIFY, "--set=fan-out.patience=3"))).splitAgain >= 1);
  assert.ok(box.files("c").some((name) => /^c\/part-\d\/split.cubes$/.test(name)));
});

Deno.test("a stopped run replaces no worker and leaves no file", async () => {
  using box = boxWith("await hang();", 8);
  box.env.TMPDIR = box.path("temporary");
  const run = box.start(...CERTIFY, "--jobs=3", "--no-cache");
  await until(() => box.read("turns").length === 3);
  run.kill("SIGTERM");
  assert.equal((await finished(run)).code, 143);
  await ask("sleep", "0.5");
  assert.deepEqual([box.read("turns").length, [...Deno.readDirSync(box.env.TMPDIR)]], [3, []]);
});

Deno.test("a worker that dies while idle is given no job", async () => {
  using box = new Sandbox({
    "f.cnf": text,
    "job.yaml": "{version: 1, stages: [{use: read}, {use: ./sign.ts}, {use: compile}, {use: check}]}",
    "sign.ts": `export default { name: "sign", inputs: {}, outputs: {},
      run() { Deno.writeTextFileSync(import.meta.dirname + "/id", "" + Deno.pid); } };`,
  });
  const pool = new LocalPool({ jobs: 1, temporary: box.root });
  const task = { kind: "certify", file: box.path("f.cnf"), options: { pipeline: box.path("job.yaml"), cache: false } };
  const job = { task, folder: box.path("job"), directory: box.root, limits: { memoryBytes: 2 ** 32 } };
  try {
    for (let round = 0; round < 2; round++) {
      assert.equal((await pool.run(job)).answer?.count, count);
      Deno.kill(Number(box.read("id")), "SIGKILL");
      await until(async () => !(await ask("ps", "-p", box.read("id"))).success);
    }
  } finally {
    await pool.cancel();
  }
});

Deno.test("once a part has failed, the slow parts that wait are not split", async () => {
  using box = boxWith("await hang();", 7);
  box.write("cubes.yaml", box.read("cubes.yaml").replace("- use: read", "- use: read\n  - use: ./fail.ts"));
  box.write(
    "fail.ts",
    `export default { name: "fail", inputs: {}, outputs: {}, async run() {
      Deno.writeTextFileSync("passes", ".", { append: true });
      if (Deno.readTextFileSync("passes") === ".") return;
      await new Promise((resolve) => setTimeout(resolve, 1500));
      throw new Error("no luck"); } };`,
  );
  const { message } = await box.json(...CERTIFY, "--jobs=2", "--no-cache", "--set=fan-out.patience=0.001");
  assert.match(message, /part-\d: .*no luck/);
  assert.ok(box.read("passes").length <= 5, box.read("passes"));
});

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`${type}: the whole pipeline agrees with brute force, and so does its certificate`, async () => {
    const property = fc.asyncProperty(fc.noBias(sketches(type, 12)), async (sketch) => {
      const [problem, sink] = [problemOf(sketch), new MemorySink()];
      writeDimacs(problem, sink);
      using box = new Sandbox({ "f.cnf": sink.text() });
      const options = { pipeline: "cubes", cache: false, jobs: 1, out: box.path("c") };
      const { status, count, message } = await runPipeline(box.path("f.cnf"), options);
      assert.deepEqual([status, count], ["certified", `${bruteForce(problem).count}`], message);
      assert.equal(`${(await checkCertificate(box.path("c"))).outcome.verdict.count}`, count);
    });
    await fc.assert(property, { seed: 8, numRuns: 2, endOnFailure: true });
  });
}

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

slurmTest("a fan-out keeps to maxTasks, and its jobs end when it is killed", async () => {
  const queue = async () => (await ask("squeue", "--noheader", "--array", "--format=%i")).stdout.trim();
  using box = boxWith("await hang();");
  const run = box.start(...CERTIFY, "--set=fan-out.executor=slurm", "--set=fan-out.maxTasks=1");
  await until(() => box.read("turns") !== "");
  assert.match(await queue(), /^\d+_0$/);
  run.kill("SIGKILL");
  await finished(run);
  for (let tries = 0; await queue() !== ""; tries++) assert.ok(tries < 30), await ask("sleep", "1");
});
