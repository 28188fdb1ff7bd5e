/** The pool that runs jobs on this machine, a fixed number at a time. */
import { ask } from "../../system/programs.ts";
import { prepareFolder } from "./job_folder.ts";
import type { CommandJob, Ending, Job, Pool, TaskJob } from "./pool.ts";
import { supervise } from "./supervise.ts";
import { WorkerProcess } from "./worker_process.ts";

/** The processors that this process may use, or none if `taskset` is not there to pin jobs to them. */
async function allowedProcessors(): Promise<number[]> {
  const { stdout } = await ask("taskset", "-cp", `${Deno.pid}`);
  return [...stdout.slice(stdout.lastIndexOf(":")).matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: +last - +first + 1 }, (_, offset) => +first + offset)
  );
}

export class LocalPool implements Pool {
  /** A slot is a number below `jobs`; it decides which processors or which worker a job gets. */
  private readonly freeSlots: number[];
  /** Every job that has had to wait for a slot. The first `served` of them have been given one. */
  private readonly waiting: ((slot: number) => void)[] = [];
  private served = 0;
  private readonly running = new Set<Promise<unknown>>();
  /** By slot: the worker that did its last task. */
  private readonly workers: WorkerProcess[] = [];
  private readonly temporary?: string;
  private readonly cancelled = new AbortController();
  private processors?: Promise<number[]>;

  /** `jobs` is how many run at once. `temporary` is where workers keep their files, if not in `TMPDIR`. */
  constructor({ jobs, temporary }: { readonly jobs: number; readonly temporary?: string }) {
    this.temporary = temporary;
    this.freeSlots = Array.from({ length: jobs }, (_, slot) => jobs - 1 - slot);
  }

  async run<Of extends Job>(job: Of): Promise<Ending<Of>> {
    const slot = this.freeSlots.pop() ?? await new Promise<number>((resolve) => this.waiting.push(resolve));
    const ending = this.cancelled.signal.aborted
      ? Promise.resolve({ kind: "lost", message: "Cancelled" })
      : "task" in job
      ? this.runTask(job, slot)
      : this.runCommand(job, slot);
    this.running.add(ending);
    try {
      return await ending as Ending<Of>;
    } finally {
      this.running.delete(ending);
      if (this.served < this.waiting.length) this.waiting[this.served++](slot);
      else this.freeSlots.push(slot);
    }
  }

  async cancel(): Promise<void> {
    this.cancelled.abort();
    await Promise.allSettled([...this.running, ...this.workers.map((worker) => worker.end())]);
  }

  private async runTask(job: TaskJob, slot: number): Promise<Ending<TaskJob>> {
    prepareFolder(job);
    // One that died while idle must not cost this job an attempt.
    const dead = this.workers[slot]?.isAlive ? undefined : this.workers[slot];
    if (!this.workers[slot]?.isAlive) this.workers[slot] = new WorkerProcess(job.directory, this.temporary);
    return (await Promise.all([this.workers[slot].perform(job), dead?.end()]))[0];
  }

  private async runCommand(job: CommandJob, slot: number): Promise<Ending> {
    const { signal } = this.cancelled;
    const { cores } = job.limits;
    const allowed = cores === undefined ? [] : await (this.processors ??= allowedProcessors());
    if (cores === undefined || cores >= allowed.length) return supervise(job, { signal });
    const processors = Array.from({ length: cores }, (_, index) => allowed[(slot * cores + index) % allowed.length]);
    return supervise(job, { signal, processors });
  }
}
