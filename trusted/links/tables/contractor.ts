import { LimitError } from "../../base/errors.ts";
import { startThread, type Thread } from "../../base/threads.ts";
import { COST_KINDS } from "../shared/table_plan.ts";
import { denseJob } from "./dense.ts";
import type { Contraction } from "./job.ts";
import { type SparseJob, sparseJob } from "./join_order.ts";
import type { Memory, Range, Table } from "./table.ts";
import { DONE, FAILED, type Order, takeTasks } from "./tasks.ts";

/** Helpers start once this much has been spent, which takes about as long as starting one. */
const HELPERS_FROM = { rows: 2e7, probes: 4e6, products: 2e7 } as const;
/** A job of fewer tasks is over before a helper hears of it. */
const LEAST_SHARED_TASKS = 8;

/** Makes the table that a contraction asks for, on up to `jobs` threads. */
export class Contractor implements Disposable {
  private readonly helpers: Thread[] = [];

  constructor(readonly memory: Memory, private readonly words: number, private readonly jobs: number) {}

  /** The table lies on top of the memory. */
  contract(contraction: Contraction, isDense: boolean): Table {
    const { memory } = this;
    const job = isDense ? denseJob(contraction, memory) : this.sorted(sparseJob(contraction, memory, this.words));
    const { kept: bits, width, stride, start } = job;
    const range = this.perform(job);
    return { bits, width, stride, start, rows: (memory.allocate(0) - start) / stride, ...range };
  }

  [Symbol.dispose](): void {
    for (const helper of this.helpers) helper.terminate();
  }

  private sorted(job: SparseJob): SparseJob {
    if ("buckets" in job.moves[0]) this.perform(job.moves[0].buckets);
    return job;
  }

  private perform(job: Order["job"]): Range {
    const { memory, memory: { meter, buffer } } = this;
    const helpers = job.tasks < LEAST_SHARED_TASKS ? [] : this.recruit();
    const Buffer = helpers.length > 0 ? SharedArrayBuffer : ArrayBuffer;
    const progress = new Int32Array(new Buffer(12));
    const ranges = new Float64Array(new Buffer(16 * job.tasks));
    const order: Order = { job, progress, ranges, buffer, stated: meter.stated, counters: meter.counters };
    for (const helper of helpers) helper.postMessage(order);
    takeTasks(order, memory);
    for (let done; (done = Atomics.load(progress, DONE)) < job.tasks;) Atomics.wait(progress, DONE, done);
    if (Atomics.load(progress, FAILED) !== 0) {
      for (const kind of COST_KINDS) meter.requireWithin(kind);
      throw new LimitError("a helper thread could not hold its share of a table");
    }
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < ranges.length; i += 2) {
      [least, most] = [Math.min(least, ranges[i]), Math.max(most, ranges[i + 1])];
    }
    return { least, most };
  }

  private recruit(): readonly Thread[] {
    const isWorthIt = (kind: keyof typeof HELPERS_FROM): boolean => this.memory.meter.spent(kind) > HELPERS_FROM[kind];
    while (this.helpers.length < this.jobs - 1 && (["rows", "probes", "products"] as const).some(isWorthIt)) {
      const helper = startThread(new URL("./helper.ts", import.meta.url));
      // One that does not start takes no task.
      helper.onerror = (event): void => event.preventDefault();
      this.helpers.push(helper);
    }
    return this.helpers;
  }
}
