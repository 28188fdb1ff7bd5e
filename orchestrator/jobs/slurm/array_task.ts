/** What a task of a job array runs, given the batch's folder: its jobs, one after another. */
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { replaceTextFile } from "../../../system/files.ts";
import { LocalPool } from "../local_pool.ts";
import { endingPath, jobKey, readTask, SUSPENDED } from "./batch.ts";

/** Slurm signals a task's processes one by one, so a job may end of it a moment before we are told. */
const SIGNAL_MILLISECONDS = 500;

const [folder] = Deno.args;
const pool = new LocalPool({ jobs: 1 });
let cancelled = false;
Deno.addSignalListener("SIGTERM", () => {
  cancelled = true;
  pool.cancel();
});
let resumed = false;
Deno.addSignalListener("SIGCONT", () => resumed = true);

for (const job of readTask(folder, Number(Deno.env.get("SLURM_ARRAY_TASK_ID")))) {
  const path = endingPath(folder, jobKey(job));
  // A task that Slurm has requeued starts again from its first job.
  if (existsSync(path)) continue;
  resumed = false;
  const ending = await pool.run(job);
  const isClean = ending.kind === "exited"
    ? ending.code === 0
    : ending.kind === "answered" && ending.answer.status !== "limit";
  await sleep(isClean ? 0 : SIGNAL_MILLISECONDS);
  if (cancelled) Deno.exit(1);
  // A task's answer holds however long it took, but a command is run for its time.
  const isSpoiled = resumed && !(isClean && "task" in job);
  replaceTextFile(path, JSON.stringify(isSpoiled ? { kind: "lost", message: SUSPENDED } : ending));
}
await pool.cancel();
