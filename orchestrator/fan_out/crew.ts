import type { Executor } from "../executors/executor.ts";
import { jobPaths } from "../executors/job_folder.ts";
import { LocalExecutor } from "../executors/local.ts";
import { SlurmExecutor } from "../executors/slurm.ts";
import { Batch } from "../executors/slurm_batch.ts";
import { cancelArray } from "../executors/slurm_commands.ts";
import type { Result } from "../result.ts";
import type { FanOutContext } from "../runner_stages.ts";
import { selfCommand } from "../self.ts";
import type { Surroundings } from "../stage_services.ts";
import { resultIn } from "../subprocess.ts";

/** With less memory than this, a job could do little more than start. */
const LEAST_JOB_BYTES = 512 << 20;

/** What became of a job: its result, or "slow" if its time ran out. */
export type JobOutcome = Result | "slow";

/** The workers of a fan-out and of all those that its slow parts start, with their common counters. */
export class Crew {
  readonly counters = { parts: 0, done: 0, reused: 0, retried: 0, splitAgain: 0, jobSeconds: 0, longestJobSeconds: 0 };
  /** Set once the fan-out has failed, after which no job may start. */
  private dismissed = false;
  private readonly executor: Executor;
  private readonly memoryBytes: number;

  constructor(private readonly context: FanOutContext, { workspace, listener }: Surroundings) {
    const { options, jobs, memoryBytes } = context;
    if (options.executor === "local") {
      const atOnce = Math.max(Math.min(jobs, Math.floor(memoryBytes / LEAST_JOB_BYTES)), 1);
      if (atOnce < jobs) context.warn(`--memory has room for only ${atOnce} of the ${jobs} jobs at once`);
      this.executor = new LocalExecutor({ jobs: atOnce });
      this.memoryBytes = Math.floor(memoryBytes / atOnce);
    } else {
      const folder = workspace.folder("slurm");
      listener({ kind: "cluster", folder });
      this.executor = new SlurmExecutor({ folder, options: options.sbatch });
      this.memoryBytes = memoryBytes;
    }
  }

  /** Runs one of our commands as a job, again if its worker dies. `folder` is the job's own. */
  async run(words: readonly string[], folder: string, seconds?: number): Promise<JobOutcome> {
    const { memoryBytes, counters, context: { options: { attempts } } } = this;
    const command = [...selfCommand(), ...words, "--json", "--quiet", "--jobs=1", `--memory=${memoryBytes}`];
    for (let attempt = 1; !this.dismissed; attempt++, counters.retried++) {
      const ending = await this.executor.run({
        command,
        folder,
        directory: Deno.cwd(),
        limits: { seconds, memoryBytes },
      });
      let cause = ending.kind === "lost" ? ending.message : "it gave no result";
      if (ending.kind === "exited" || ending.kind === "limit") {
        const { wallSeconds } = ending.usage;
        counters.jobSeconds += wallSeconds;
        counters.longestJobSeconds = Math.max(counters.longestJobSeconds, wallSeconds);
        if (ending.kind === "limit" && ending.limit === "time") return "slow";
        const { stdout, stderr } = jobPaths(folder);
        const result = ending.kind === "limit"
          ? {
            status: "limit" as const,
            message: `the ${ending.limit} limit was reached`,
            notes: [],
            warnings: [],
            stages: [],
          }
          : resultIn(Deno.readTextFileSync(stdout));
        if (result !== undefined) return result;
        if (ending.kind === "exited") cause = `code ${ending.code} ${Deno.readTextFileSync(stderr).slice(-500)}`.trim();
      }
      if (attempt >= attempts) throw new Error(`a job's worker died on each of ${attempts} attempts: ${cause}`);
    }
    throw new Error("the job was cancelled");
  }

  report(): void {
    this.context.record(this.counters);
    this.context.progress(`${this.counters.done} of ${this.counters.parts} parts`);
  }

  dismiss(): Promise<void> {
    this.dismissed = true;
    return this.executor.cancel();
  }
}

/** Cancels the Slurm jobs of a crew whose thread was cut off. */
export async function cancelClusterJobs(folder: string): Promise<void> {
  for (const { name } of Batch.find(folder)) await cancelArray(name);
}
