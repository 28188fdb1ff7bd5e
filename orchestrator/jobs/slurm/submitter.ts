/** Makes batches of jobs and hands them to `sbatch`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { selfCommand } from "../../../system/self.ts";
import type { Job } from "../pool.ts";
import { Batch } from "./batch.ts";
import { readQueue, type SiteLimits, siteLimits, submitArray } from "./commands.ts";
import { readOptions, type UserOptions } from "./options.ts";
import { pack, resources } from "./packing.ts";
import type { Watchdog } from "./watchdog.ts";

export interface SubmitOptions {
  /** Where batches are kept, on a file system that the nodes share. One pool at a time may use it. */
  readonly folder: string;
  /** Added to `sbatch`'s options, as `--partition=long`. They override the time and memory that we would ask for. */
  readonly options?: readonly string[];
  /** The most tasks that are queued or running at once. */
  readonly maxTasks?: number;
  /** The most tasks that run at once. */
  readonly jobs?: number;
  /** What a job without a memory limit is expected to take. */
  readonly memoryBytes?: number;
  readonly log?: (message: string) => void;
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The script opens its own log, since Slurm would read `%` and `\` in any part of that path as a pattern. */
function writeScript({ folder }: Batch): string {
  const worker = [...selfCommand("orchestrator/jobs/slurm/array_task"), folder].map(shellWord).join(" ");
  const path = join(folder, "task.sh");
  writeFileSync(path, `#!/bin/sh\nexec ${worker} >>${shellWord(folder)}/task-$SLURM_ARRAY_TASK_ID.log 2>&1\n`);
  return path;
}

/** The queue is asked first, since a task that it has forgotten by then has left its files. */
export async function reachedSlurm(batch: Batch): Promise<boolean> {
  return batch.submitted || (await readQueue([batch])).get(batch.name)!.size > 0 || batch.submitted;
}

export class Submitter {
  readonly user: UserOptions;
  private site?: SiteLimits;

  constructor(private readonly settings: SubmitOptions) {
    this.user = readOptions(settings.options ?? []);
  }

  /**
   * Submits an array of the first job and those with its limits, as far as there is room beside `living` tasks. Returns
   * undefined if there is none. After an error the batch's folder stays, since Slurm may yet take the array.
   */
  async submit(waiting: readonly Job[], living: number, watchdog?: Watchdog): Promise<Batch | undefined> {
    const { user, settings: { folder, maxTasks = Infinity, jobs: atOnce, memoryBytes, log } } = this;
    const request = ({ limits }: Job, each: number): string[] =>
      resources({ ...limits, memoryBytes: user.namesMemory ? undefined : limits.memoryBytes ?? memoryBytes }, each);
    const site = this.site ??= await siteLimits(user);
    const wanted = request(waiting[0], 1).join();
    const tasks = pack(waiting.filter((job) => request(job, 1).join() === wanted), {
      width: Math.min(site.arraySize, maxTasks),
      // Slurm holds only a single array to so many at once.
      tasks: Math.min(maxTasks, living > 0 ? atOnce ?? Infinity : Infinity) - living,
      minutes: Math.min(site.minutes, user.minutes),
    });
    if (tasks.length === 0) return undefined;
    const batch = Batch.create(folder, user.clusters, tasks);
    const array = `--array=0-${tasks.length - 1}${atOnce === undefined ? "" : `%${atOnce}`}`;
    const words = [...request(waiting[0], tasks[0].length), ...user.words, array];
    await watchdog?.watch(batch.name);
    try {
      await submitArray(batch, writeScript(batch), [...words, `--chdir=${batch.folder}`, "--output=/dev/null"]);
    } catch (error) {
      if (!await reachedSlurm(batch).catch(() => false)) throw error;
    }
    batch.markSubmitted();
    log?.(`Submitted ${batch.open.size} jobs in ${tasks.length} tasks as the array ${batch.name}`);
    return batch;
  }
}
