import type { FanOutContext } from "../../../stages/fan_out.ts";
import { LocalPool } from "../../jobs/local_pool.ts";
import type { Pool } from "../../jobs/pool.ts";
import { SlurmPool } from "../../jobs/slurm/slurm_pool.ts";
import type { Task } from "../../request/request.ts";
import type { Answer } from "../../request/result.ts";
import { newFolder } from "../../../system/files.ts";
import type { Run } from "../run.ts";

/** With less memory than this, a job could do little more than start. */
const LEAST_JOB_BYTES = 512 << 20;

/** Sends the jobs of a fan-out, and of all those that its slow parts start, to one pool, and counts them. */
export class Dispatcher {
  readonly counters = { parts: 0, done: 0, reused: 0, retried: 0, splitAgain: 0, jobSeconds: 0, longestJobSeconds: 0 };
  /** For each job. */
  readonly memoryBytes: number;
  private readonly pool: Pool;
  /** Set once the fan-out has ended or failed, after which no job may start. */
  private cancelled = false;

  constructor(private readonly context: FanOutContext, { folder: parent, listener }: Run) {
    const { options: { executor, sbatch, maxTasks }, jobs, memoryBytes } = context;
    const folder = newFolder(parent, executor);
    if (executor === "slurm") {
      listener({ kind: "cluster", folder });
      this.pool = new SlurmPool({ folder, options: sbatch, maxTasks, endsWithProcess: true, log: context.progress });
      this.memoryBytes = memoryBytes;
    } else {
      const atOnce = Math.max(Math.min(jobs, Math.floor(memoryBytes / LEAST_JOB_BYTES)), 1);
      if (atOnce < jobs) context.warn(`--memory has room for only ${atOnce} of the ${jobs} jobs at once`);
      this.pool = new LocalPool({ jobs: atOnce, temporary: folder });
      this.memoryBytes = Math.floor(memoryBytes / atOnce);
    }
  }

  /** Runs a task as a job, again if its worker dies. It is "slow" if `seconds` run out. `folder` is the job's own. */
  async run(task: Task, folder: string, seconds?: number): Promise<Answer | "slow"> {
    const { memoryBytes, counters, context: { options: { attempts } } } = this;
    for (let attempt = 1;; attempt++, counters.retried++) {
      this.throwIfCancelled();
      const ending = await this.pool.run({ task, folder, directory: Deno.cwd(), limits: { seconds, memoryBytes } });
      if (ending.kind === "answered") {
        counters.jobSeconds += ending.seconds;
        counters.longestJobSeconds = Math.max(counters.longestJobSeconds, ending.seconds);
        return ending.answer.status === "limit" && ending.seconds >= (seconds ?? Infinity) ? "slow" : ending.answer;
      }
      if (ending.kind === "lost" && attempt >= attempts) {
        throw new Error(`a job's worker died on each of ${attempts} attempts: ${ending.message}`);
      }
    }
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw new Error("the job was cancelled");
  }

  report(): void {
    this.context.record(this.counters);
    this.context.progress(`${this.counters.done} of ${this.counters.parts} parts`);
  }

  cancel(): Promise<void> {
    this.cancelled = true;
    return this.pool.cancel();
  }
}
