import assert from "node:assert/strict";
import { Sandbox, testdata, until } from "../dev/testing/sandbox.ts";
import { supervise } from "../orchestrator/jobs/supervise.ts";
import { ask } from "./programs.ts";

Deno.test("the jobs of a job end with it, though they have marks and sessions of their own", async () => {
  using box = new Sandbox();
  const inner = {
    command: ["sh", "-c", "echo $$ >next; mv next pid; exec sleep 60"],
    folder: box.path("inner"),
    directory: box.root,
    limits: {},
  };
  const script = `import { supervise } from "${import.meta.resolve("../orchestrator/jobs/supervise.ts")}";
    await supervise(${JSON.stringify(inner)});`;
  const command = [Deno.execPath(), "run", "-A", "--config", testdata("../deno.json"), box.write("outer.js", script)];
  const stop = new AbortController();
  const ending = supervise({ command, folder: box.path("outer"), directory: box.root, limits: {} }, stop);
  await until(() => box.files(".").includes("./pid"));
  const pid = box.read("pid").trim();
  const isAlive = async () => /^[^Z\s]/.test((await ask("ps", "-o", "stat=", "-p", pid)).stdout.trim());
  assert.ok(await isAlive());
  // Stopped, the inner watchdog cannot win the race against the outer one by luck.
  const processes = (await ask("ps", "-eo", "pid=,ppid=,comm=")).stdout.trim().split("\n").map((row) =>
    row.trim().split(/ +/)
  );
  const parentOf = (id) => processes.find(([own]) => own === id)[1];
  let launcher = pid;
  while (!processes.some(([own, , name]) => own === parentOf(launcher) && name.startsWith("deno"))) {
    launcher = parentOf(launcher);
  }
  const [watchdog] = processes.find(([own, parent]) => parent === parentOf(launcher) && own !== launcher);
  Deno.kill(Number(watchdog), "SIGSTOP");
  stop.abort();
  await ending;
  Deno.kill(Number(watchdog), "SIGCONT");
  await until(async () => !await isAlive());
});
