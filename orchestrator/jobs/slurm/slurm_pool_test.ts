import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { slurmTest } from "../../../dev/testing/slurm.ts";
import { ask, findProgram } from "../../../system/programs.ts";
import { Batch } from "./batch.ts";
import { isLasting, isOver } from "./commands.ts";
import { SlurmPool } from "./slurm_pool.ts";

function jobIn(root, name, script, limits = {}) {
  return { command: ["sh", "-c", script], folder: join(root, name), directory: root, limits };
}

async function until(condition) {
  for (let tries = 0; !await condition(); tries++, await sleep(200)) assert.ok(tries < 600, `Never true: ${condition}`);
}

async function queue(...flags) {
  return (await ask("squeue", "--noheader", "--array", "--format=%i", ...flags)).stdout.split("\n").filter(Boolean);
}

Deno.test("only a state that is known to be final ends the wait for a task", () => {
  assert.deepEqual(["RUNNING", "COMPLETING", "NEW_IN_2040"].filter(isOver), []);
  assert.ok(["CANCELLED", "NODE_FAIL", undefined].every(isOver));
});

Deno.test("a reason lasts if it is about one job's request, and not if it is about how many others there are", () => {
  assert.ok(
    ["PartitionTimeLimit", "QOSMaxWallDurationPerJobLimit", "AssocMaxMemPerNode", "QOSMinGRES"].every(isLasting),
  );
  assert.deepEqual(
    ["Resources", "QOSMaxJobsPerUserLimit", "AssocMaxJobsLimit", "Dependency", "JobHeldUser"].filter(isLasting),
    [],
  );
});

Deno.test("a batch of format version 1 still opens", () => {
  const folder = Deno.makeTempDirSync();
  cpSync(join(import.meta.dirname, "../../../testdata/campaign/slurm"), folder, { recursive: true });
  const [batch] = Batch.find(folder);
  assert.deepEqual([...batch.open], [["b", 0], ["c", 1]]);
  assert.deepEqual(batch.ended().map((key) => batch.ending(key, { folder })?.code), [undefined]);
  for (const name of ["stdout", "stderr"]) writeFileSync(join(folder, name), "");
  assert.equal(batch.ending("b", { folder }).code, 3, "an ending counts once its output can be seen");
  Deno.removeSync(folder, { recursive: true });
});

slurmTest("jobs are packed under the array limit, and each ends in its own way", async (root) => {
  const messages = [];
  const folder = join(root, "it's 100%j \\odd");
  const pool = new SlurmPool({ folder, log: (message) => messages.push(message) });
  const scripts = ["exit 3", "sleep 60", ...Array.from({ length: 7 }, (_, index) => `echo ${index}`)];
  const jobs = scripts.map((script, index) => jobIn(root, `job ${index}`, script, { seconds: 2 }));
  const endings = await Promise.all(jobs.map((job) => pool.run(job)));
  assert.match(messages[0], /^Submitted 9 jobs in 4 tasks as the array [\w-]+$/);
  assert.deepEqual(endings.map(({ code, limit }) => code ?? limit), [3, "time", 0, 0, 0, 0, 0, 0, 0]);
  assert.equal(readFileSync(join(jobs[8].folder, "stdout"), "utf8"), "6\n");
  assert.deepEqual(readdirSync(folder), []);
});

slurmTest("cancelled tasks are lost whether or not they had started, and can be run again", async (root) => {
  const pool = new SlurmPool({ folder: join(root, "slurm"), jobs: 1 });
  const jobs = ["touch started; sleep 60", "true", "true"].map((script, index) => jobIn(root, `${index}`, script));
  const endings = Promise.all(jobs.map((job) => pool.run(job)));
  await until(() => existsSync(join(root, "started")));
  const ids = (await queue()).sort();
  await ask("scancel", ids[1]);
  await ask("scancel", ids[0]);
  assert.deepEqual((await endings).map(({ kind }) => kind), ["lost", "lost", "exited"]);
  assert.equal((await pool.run(jobs[1])).code, 0);

  const last = pool.run(jobIn(root, "last", `echo "$TMPDIR" > scratch; touch again; sleep 60`));
  await until(() => existsSync(join(root, "again")));
  await pool.cancel();
  assert.equal((await last).kind, "lost");
  assert.deepEqual(await queue(), []);
  assert.ok(!existsSync(readFileSync(join(root, "scratch"), "utf8").trim()));
});

slurmTest("a later pool collects jobs that Slurm has forgotten, and invents no result", async (root) => {
  const settings = { folder: join(root, "slurm"), wait: false, options: ["--hold"] };
  const jobs = ["echo once >> count", "true"].map((script, index) => jobIn(root, `${index}`, script));
  const look = async () => {
    const pool = new SlurmPool(settings);
    return (await Promise.all(jobs.map((job) => pool.run(job)))).map(({ kind }) => kind);
  };
  assert.deepEqual(await look(), ["pending", "pending"]);
  assert.deepEqual(await look(), ["pending", "pending"]);
  const ids = (await queue()).sort();
  assert.equal(ids.length, 2);
  await ask("scancel", ids[1]);
  await ask("scontrol", "release", ids[0]);
  await until(async () => (await queue("--states=all")).length === 0);
  assert.deepEqual(await look(), ["exited", "lost"]);
  assert.equal(readFileSync(join(root, "count"), "utf8"), "once\n");

  const refused = new SlurmPool({ ...settings, options: ["--partition=absent"] });
  await assert.rejects(refused.run(jobs[1]), /sbatch failed: .*invalid partition/s);
  assert.deepEqual(await look(), ["pending", "pending"]);
});

/** Puts a script in front of one of the cluster's programs, which it calls as `real`. */
function wrap(program, script) {
  const path = findProgram(program);
  if (!existsSync(`${path}-real`)) cpSync(path, `${path}-real`);
  writeFileSync(path, `#!/bin/sh\nreal() { '${path}-real' "$@"; }\n${script}\n`);
}

/** Jobs that each add their number to the file `ran`. */
function tallied(root, length, limits) {
  return Array.from({ length }, (_, index) => jobIn(root, `${index}`, `echo ${index} >> ran`, limits));
}

function ran(root) {
  return readFileSync(join(root, "ran"), "utf8").trim().split("\n").sort().join("");
}

function runAll(settings, jobs) {
  const pool = new SlurmPool(settings);
  return Promise.all(jobs.map((job) => pool.run(job)));
}

const kinds = (endings) => endings.map(({ kind }) => kind).join(" ");

slurmTest("a user's defaults for Slurm's programs neither hide an array nor spare it", async (root) => {
  const defaults = {
    SQUEUE_PARTITION: "other",
    SQUEUE_ACCOUNT: "other",
    SCANCEL_PARTITION: "other",
    SCANCEL_STATE: "SUSPENDED",
    SBATCH_WAIT: "1",
  };
  const settings = { folder: join(root, "slurm"), options: ["--hold"] };
  const [job] = tallied(root, 1);
  for (const [name, value] of Object.entries(defaults)) Deno.env.set(name, value);
  try {
    for (let call = 0; call < 2; call++) {
      assert.equal(kinds(await runAll({ ...settings, wait: false }, [job])), "pending");
    }
    const pool = new SlurmPool(settings);
    pool.run(job);
    await pool.cancel();
  } finally {
    for (const name of Object.keys(defaults)) Deno.env.delete(name);
  }
  assert.deepEqual([await queue(), readdirSync(settings.folder)], [[], []]);
});

slurmTest("every program is told the clusters that an array went to, whatever a later call says", async (root) => {
  // One cluster has no database of clusters, so the flag is noted and taken away.
  for (const program of ["sbatch", "squeue", "scancel", "scontrol"]) {
    wrap(
      program,
      `echo ${program} "$1" >> '${root}/calls'
      for word; do shift; case $word in --clusters=*|-Mfar) ;; *) set -- "$@" "$word"; esac; done
      echo CLUSTER: far; real "$@"`,
    );
  }
  const [folder, [job]] = [join(root, "slurm"), tallied(root, 1)];
  assert.equal(kinds(await runAll({ folder, options: ["-Mfar", "--hold"], wait: false }, [job])), "pending");
  const pool = new SlurmPool({ folder });
  pool.run(job);
  await pool.cancel();
  assert.deepEqual(
    [...new Set(readFileSync(join(root, "calls"), "utf8").trim().split("\n"))].sort(),
    ["sbatch", "scancel", "scontrol", "squeue"].map((program) => `${program} --clusters=far`),
  );
});

slurmTest("an array that was taken though sbatch timed out runs once, however much Slurm forgets", async (root) => {
  const [settings, jobs] = [{ folder: join(root, "slurm"), options: ["--hold"] }, tallied(root, 4)];
  wrap("sbatch", `real "$@"; echo Socket timed out >&2; exit 1`);
  wrap("squeue", "exit 1");
  await assert.rejects(runAll(settings, jobs.slice(0, 2)), /Socket timed out/);
  wrap("squeue", `real "$@"`);
  const ids = (await queue()).sort();
  await ask("scontrol", "release", ids[0]);
  await until(async () => (await queue("--states=all")).length === 1);
  assert.equal(kinds(await runAll({ ...settings, wait: false }, jobs.slice(0, 2))), "exited pending");
  await ask("scontrol", "release", ids[1]);
  assert.equal(kinds(await runAll({ folder: settings.folder }, jobs.slice(1))), "exited exited exited");
  assert.equal(ran(root), "0123");
});

slurmTest(
  "tasks keep within the partition's time and maxTasks, and one that never could start is given up",
  async (root) => {
    await ask("scontrol", "update", "PartitionName=test", "MaxTime=3");
    const messages = [];
    const settings = { folder: join(root, "slurm"), maxTasks: 2, log: (message) => messages.push(message) };
    const jobs = tallied(root, 6, { seconds: 50, memoryBytes: 2 ** 30 });
    const first = await runAll({ ...settings, wait: false, options: ["--hold", "--mem-per-cpu=1G"] }, jobs);
    assert.equal(kinds(first), "pending ".repeat(6).trim());
    assert.match(messages.join(), /Submitted 4 jobs in 2 tasks.*2 tasks .* pending: JobHeldUser,2 jobs have no room/);
    assert.equal(kinds(await runAll({ ...settings, wait: false }, [jobIn(root, "other", "true")])), "pending");
    assert.equal((await queue()).length, 2);
    await ask("scontrol", "release", (await queue()).join());
    assert.equal(kinds(await runAll(settings, jobs)), "exited ".repeat(6).trim());
    assert.equal(ran(root), "012345");

    const [long] = await runAll(settings, tallied(root, 1, { seconds: 600 }));
    assert.match(long.message, /never start the task, for the reason PartitionTimeLimit/);
    assert.deepEqual([await queue(), readdirSync(settings.folder)], [[], []]);
  },
);

slurmTest("a job that is suspended past its limit is made again, and its neighbour is not", async (root) => {
  const slow = jobIn(root, "slow", "[ -e started ] && exit; touch started; sleep 60", { seconds: 4 });
  const endings = runAll({ folder: join(root, "slurm"), maxTasks: 1 }, [slow, ...tallied(root, 1, { seconds: 4 })]);
  await until(() => existsSync(join(root, "started")));
  const [id] = await queue();
  await ask("scontrol", "suspend", id);
  await sleep(5000);
  await ask("scontrol", "resume", id);
  assert.deepEqual((await endings).map(({ code }) => code), [0, 0]);
  assert.equal(ran(root), "0");
});

slurmTest("cancelling keeps a result that this pool did not ask for", async (root) => {
  const settings = { folder: join(root, "slurm") };
  const jobs = [...tallied(root, 1), jobIn(root, "long", "sleep 60")];
  await runAll({ ...settings, wait: false }, jobs);
  await until(() => Batch.find(settings.folder)[0].ended().length === 1);
  const pool = new SlurmPool(settings);
  pool.run(jobs[1]);
  await pool.cancel();
  assert.equal(kinds(await runAll(settings, jobs.slice(0, 1))), "exited");
  assert.deepEqual([ran(root), readdirSync(settings.folder)], ["0", []]);
});
