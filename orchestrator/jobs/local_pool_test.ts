import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { ask } from "../../system/programs.ts";
import { LocalPool } from "./local_pool.ts";

const ignore = Deno.build.os !== "linux";

/** Declares a test that gets a function to run shell scripts as jobs. */
function jobTest(name, body, needs = []) {
  Deno.test(name, { ignore: ignore || !needs.every(isInstalled) }, async () => {
    const root = Deno.makeTempDirSync();
    const pool = new LocalPool({ jobs: 1 });
    const folder = join(root, "job");
    const run = (script, limits = {}, more = {}) =>
      pool.run({ command: ["sh", "-c", script], folder, directory: root, limits, ...more });
    const stdout = () => readFileSync(join(folder, "stdout"), "utf8").trim();
    try {
      await body({ run, stdout, folder, pool });
    } finally {
      Deno.removeSync(root, { recursive: true });
    }
  });
}

async function isAlive(id) {
  return /\) [^ZX] /.test((await ask("cat", `/proc/${id}/stat`)).stdout);
}

jobTest("a job reports its exit code and output, and loses its temporary folder", async ({ run, stdout, folder }) => {
  const ending = await run(`touch "$TMPDIR/x"; echo "$TMPDIR"; echo trouble >&2; exit 7`);
  assert.deepEqual([ending.kind, ending.code], ["exited", 7]);
  assert.match(stdout(), /countersign-job-/);
  assert.ok(!existsSync(stdout()));
  assert.equal(readFileSync(join(folder, "stderr"), "utf8"), "trouble\n");
  assert.equal((await run("kill -SEGV $$")).code, 139);
  assert.equal((await run("", {}, { command: ["no-such-program"] })).code, 127);
});

jobTest("a job that hangs dies with its children, even those that left its session", async ({ run, stdout }) => {
  const script = `trap '' TERM; sleep 60 & echo $!; (env -i setsid sleep 60 & echo $!); wait`;
  assert.equal((await run(script, { seconds: 1 })).limit, "time");
  assert.match(stdout(), /^\d+\n\d+$/);
  for (const id of stdout().split("\n")) assert.ok(!await isAlive(id));
}, ["setsid"]);

jobTest("a daemon does not outlive a job that ends well", async ({ run, stdout }) => {
  assert.equal((await run("setsid sleep 60 & echo $!")).code, 0);
  assert.ok(!await isAlive(stdout()));
}, ["setsid"]);

jobTest("a flood of output is cut off", async ({ run, folder }) => {
  assert.equal((await run("yes", { outputBytes: 1 << 20 })).limit, "output");
  assert.equal(statSync(join(folder, "stdout")).size, 64 << 10);
});

/** Holds 30 MiB until it is killed: nobody reads what it writes. */
const HOG = "dd if=/dev/zero bs=30M count=1 2>/dev/null | sleep 60";

jobTest("memory is summed over the processes", async ({ run }) => {
  const { limit, usage } = await run(`${HOG} & ${HOG} & ${HOG}`, { memoryBytes: 80 << 20, seconds: 30 });
  assert.equal(limit, "memory");
  assert.ok(usage.peakBytes > 80 << 20);
  assert.ok(usage.largestProcessBytes > 20 << 20 && usage.largestProcessBytes < 40 << 20);
});

jobTest("the peak memory of a run too short to sample is still known", async ({ run }) => {
  const { usage } = await run("dd if=/dev/zero of=/dev/null bs=30M count=1");
  assert.ok(usage.largestProcessBytes > 30 << 20 && usage.largestProcessBytes < 40 << 20);
}, ["time"]);

jobTest("CPU time counts children and not sleep", async ({ run, stdout }) => {
  const { usage } = await run(`sh -c 'i=0; while [ $i -lt 60000 ]; do i=$((i+1)); done'; sleep 0.5; times`);
  const own = [...stdout().matchAll(/m([\d.]+)s/g)].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
  assert.ok(own > 0 && Math.abs(usage.cpuSeconds - own) < 0.06, `${usage.cpuSeconds} against ${own}`);
  assert.ok(usage.wallSeconds >= 0.5 + own - 0.06);
});

jobTest("a job sees only the cores it was given", async ({ run, stdout }) => {
  await run("nproc", { cores: 1 });
  assert.equal(stdout(), "1");
}, ["taskset"]);

jobTest("files are measured, and dropped if they are large", async ({ run, folder }) => {
  for (const [keepBytes, kept] of [[5, true], [4, false]]) {
    assert.equal((await run("printf 12345 > job/files/proof", {}, { keepBytes })).usage.fileBytes, 5);
    assert.equal(existsSync(join(folder, "files", "proof")), kept);
  }
});

jobTest("cancelling loses the running job and those that wait", async ({ run, pool }) => {
  const endings = Promise.all([run("sleep 60"), run("sleep 60")]);
  await new Promise((resolve) => setTimeout(resolve, 100));
  await pool.cancel();
  assert.deepEqual((await endings).map(({ kind }) => kind), ["lost", "lost"]);
});
