/** What each thread does with a job: it takes tasks from one counter until none is left. */
import type { Cost } from "../shared/table_plan.ts";
import { type Buckets, ChunkSorter } from "./buckets.ts";
import { DenseKernel } from "./dense.ts";
import type { Job } from "./job.ts";
import type { SparseJob } from "./join_order.ts";
import { SparseKernel } from "./sparse.ts";
import type { Memory, Range } from "./table.ts";

/** The places of the counters in a job's `progress`. */
export const NEXT = 0;
export const DONE = 1;
export const FAILED = 2;

export interface Shift {
  readonly job: Job | SparseJob | Buckets;
  readonly progress: Int32Array;
  /** By task: the least and the most of its range. */
  readonly ranges: Float64Array;
}

/** What a helper thread is sent for each job. */
export interface Order extends Shift {
  readonly buffer: ArrayBufferLike;
  readonly stated: Cost;
  readonly counters: BigInt64Array<SharedArrayBuffer>;
}

function kernelOf(job: Shift["job"], memory: Memory): { perform(task: number): Range } {
  if ("chunkRows" in job) return new ChunkSorter(job, memory);
  return "moves" in job ? new SparseKernel(job, memory) : new DenseKernel(job, memory);
}

/** A thread that comes late finds no task, and so touches no table. Every task is counted as done, even if it fails. */
export function takeTasks({ job, progress, ranges }: Shift, memory: Memory): void {
  let kernel: ReturnType<typeof kernelOf> | undefined;
  for (let task = Atomics.add(progress, NEXT, 1); task < job.tasks; task = Atomics.add(progress, NEXT, 1)) {
    try {
      if (Atomics.load(progress, FAILED) !== 0) continue;
      kernel ??= kernelOf(job, memory);
      ({ least: ranges[2 * task], most: ranges[2 * task + 1] } = kernel.perform(task));
    } catch (error) {
      Atomics.store(progress, FAILED, 1);
      throw error;
    } finally {
      Atomics.add(progress, DONE, 1);
      Atomics.notify(progress, DONE);
    }
  }
}
