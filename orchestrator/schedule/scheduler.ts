/** The main thread of a command or a worker. It starts and stops routes, keeps the limits and holds the best answer. */
import type { Thread } from "../../trusted/base/threads.ts";
import { Journal } from "../request/journal.ts";
import type { RunOptions, Task } from "../request/request.ts";
import { type Answer, describeFailure, type Result } from "../request/result.ts";
import { OpenSite } from "../store/site.ts";
import { attempt } from "../../system/files.ts";
import type { Process } from "../../system/process_table.ts";
import { sizeText } from "../../system/sizes.ts";
import type { TaskMessage, WorkOrder } from "./serve.ts";
import { SideRoutes } from "./side_routes.ts";

const POLL_MILLISECONDS = 20;
/** Measuring children takes a process start, so it is done at every so many polls. */
const POLLS_PER_LISTING = 12;
/**
 * The first route may take this long to stop when it is asked to, and its thread as long to give its memory back.
 * Meanwhile the run may hold this multiple of its limit.
 */
const GRACE = { milliseconds: 2000, memory: 1.25 };
/** Not `SIGHUP`, since listening for it would undo `nohup`. */
const SIGNALS = { SIGINT: 2, SIGTERM: 15 } as const;

/** Where a user sees how a task goes. */
export interface Display {
  /** Replaces the line of live progress. */
  show(text: string): void;
  clear(): void;
  warn(text: string): void;
}

export interface Schedule {
  readonly seconds?: number;
  readonly memoryBytes: number;
  readonly display?: Display;
  /** When the time starts, by `performance.now()`; the start of the process if absent. */
  readonly since?: number;
  /** An idle thread that serves such tasks. It is idle again afterwards, if it has given the answer itself. */
  readonly thread: Thread;
  /** Ends the process, as `SIGTERM` would. With it, the process is one that goes on to other tasks. */
  readonly dismissal?: AbortSignal;
  /** Is given the best answer so far, if there is one, before a signal ends the process. */
  onSignal?(result: Result): unknown;
}

/** A query has a thread of its own kind, and `options` if it must certify a formula first. */
export type Work = Task | { readonly kind: "query"; readonly options?: RunOptions };

/** The options for a site, if the work writes files. */
function siteOptions(work: Work): RunOptions | undefined {
  if (work.kind === "verify") return work.request.proved ? { cache: false } : undefined;
  return work.kind === "dry-run" ? undefined : work.options;
}

class Scheduler {
  private readonly journal = new Journal();
  private readonly ending = Promise.withResolvers<Answer | undefined>();
  private readonly clusters: string[] = [];
  /** The children with a process group of their own that count as ours. Absent until there may be any child. */
  private adopted?: Set<number>;
  /** Set to 1 to ask the first route to stop. */
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private open?: OpenSite;
  private side?: SideRoutes;
  private signal?: number;
  private isOver = false;
  private progress = "";
  private childBytes = 0;
  /** Until this time, by `performance.now()`, memory is being given back. */
  private graceEnd = 0;

  constructor(private readonly schedule: Schedule) {}

  async result(work: Work): Promise<Result> {
    const { dismissal, onSignal } = this.schedule;
    const interrupt = (signal: number) => (): void => {
      this.signal = signal;
      this.ending.resolve(this.side?.best);
    };
    const listeners = Object.entries(SIGNALS).map(([name, number]) =>
      [name as Deno.Signal, interrupt(number)] as const
    );
    for (const listener of listeners) Deno.addSignalListener(...listener);
    if (dismissal) dismissal.onabort = interrupt(SIGNALS.SIGTERM);
    const found = await this.answerTo(work).catch((error) => describeFailure(error));
    await this.endProcesses();
    const answer = found && (await this.open?.delivered(found) ?? found);
    this.open?.[Symbol.dispose]();
    if (this.signal !== undefined) {
      if (answer !== undefined) await onSignal?.(this.journal.result(answer));
      Deno.exit(128 + this.signal);
    }
    if (dismissal) listeners.forEach((listener) => Deno.removeSignalListener(...listener));
    return this.journal.result(answer!);
  }

  private async answerTo(asked: Work): Promise<Answer | undefined> {
    const { thread, display, seconds, memoryBytes } = this.schedule;
    const limits = { seconds, memoryBytes };
    const work = asked.kind === "verify" ? { ...asked, request: { ...asked.request, limits } } : asked;
    const options = siteOptions(work);
    this.open = options && new OpenSite(options, this.journal, (event) => this.receive(event));
    thread.postMessage({ work, site: this.open?.site, stopFlag: this.stopFlag } satisfies WorkOrder<Work>);
    thread.onmessage = ({ data }): void => this.receive(data);
    thread.onerror = (event): void => {
      event.preventDefault();
      const { status, message } = describeFailure(new Error(event.message));
      this.settle({ status, message: this.inStage(message!) });
    };
    this.watch().catch(this.ending.reject);
    return await this.ending.promise.finally(() => {
      this.isOver = true;
      thread.onmessage = null;
      display?.clear();
    });
  }

  private async watch(): Promise<void> {
    const { seconds = Infinity, memoryBytes, since = 0, display } = this.schedule;
    for (let polls = 0;; polls++) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      // A child may have ended since the last listing, so nothing is stopped on an old figure.
      const isDue = polls % POLLS_PER_LISTING === 0 || Deno.memoryUsage().rss + this.childBytes > memoryBytes;
      if (this.adopted !== undefined && isDue) await this.measureChildren();
      if (this.isOver) return;
      const elapsed = (performance.now() - since) / 1000;
      const resident = Deno.memoryUsage().rss + this.childBytes;
      const isInGrace = performance.now() < this.graceEnd && resident > memoryBytes &&
        resident < GRACE.memory * memoryBytes;
      const settled = isInGrace ? undefined : this.side?.poll(elapsed, memoryBytes - resident);
      const { stage } = this.journal;
      if (settled !== undefined) this.ending.resolve(settled);
      else if (elapsed >= seconds) this.reachLimit(`the time limit of ${seconds} s was reached`);
      else if (resident > memoryBytes && !isInGrace) await this.makeRoom();
      else if (stage) display?.show(`${elapsed.toFixed(1)} s  ${sizeText(resident)}  ${stage}  ${this.progress}`);
    }
  }

  /** Stops the weakest route. Deno cannot stop a busy thread, so the first route is asked to, and only once. */
  private async makeRoom(): Promise<void> {
    const cause = `the memory limit of ${sizeText(this.schedule.memoryBytes)} was reached`;
    if (await this.side?.stopWeakest(cause)) return;
    const mayMakeWay = this.side?.isFirstRunning && this.side.waiting.size > 0;
    if (!mayMakeWay || Atomics.exchange(this.stopFlag, 0, 1) === 1) return this.reachLimit(cause);
    this.graceEnd = performance.now() + GRACE.milliseconds;
  }

  private inStage(cause: string): string {
    return this.journal.stage === undefined ? cause : `${cause} in the stage ${this.journal.stage}`;
  }

  private reachLimit(cause: string): void {
    const [message, best] = [this.inStage(cause), this.side?.best];
    if (best !== undefined) this.receive({ kind: "warning", text: message });
    this.ending.resolve(best ?? { status: "limit", message });
  }

  /** Takes the answer of the thread, which has run the first route. */
  private settle(answer: Answer): void {
    if (this.side === undefined) return this.ending.resolve(answer);
    this.side.settle(answer);
    const settled = answer.status === "limit" ? undefined : this.side.poll(0, 0);
    if (settled !== undefined) return this.ending.resolve(settled);
    this.progress = "has ended; another alternative goes on";
    this.schedule.thread.terminate();
    if (answer.status === "limit") this.graceEnd = performance.now() + GRACE.milliseconds;
  }

  /** Our children and theirs. Tools and commands have process groups and watchdogs of their own, and are left out. */
  private async children(): Promise<Process[]> {
    const { processesUnder } = await import("../../system/process_table.ts");
    return processesUnder(({ id, parent, group }) => parent === Deno.pid && (group !== id || !!this.adopted?.has(id)));
  }

  private async measureChildren(): Promise<void> {
    // A listing that fails, say because the process table is full, is only a missed look.
    const children = await this.children().catch(() => []);
    this.childBytes = children.reduce((sum, { residentBytes }) => sum + residentBytes, 0);
  }

  private async endProcesses(): Promise<void> {
    const { thread, display } = this.schedule;
    await this.side?.cancel();
    const isCutOff = this.journal.stage !== undefined || this.side?.isFirstRunning;
    // Listed first, since a thread's end takes its children along, and theirs could then not be found.
    const children = isCutOff || this.adopted !== undefined ? await this.children().catch(() => []) : [];
    // An idle thread stops here. Otherwise a fan-out would replace the workers and jobs that are ended next.
    if (isCutOff || this.clusters.length > 0) thread.terminate();
    for (const { id } of children) attempt(() => Deno.kill(id, "SIGKILL"));
    for (const folder of this.clusters) {
      const { cancelArrays } = await import("../jobs/slurm/slurm_pool.ts");
      await cancelArrays(folder).catch((error) => display?.warn(`Slurm jobs may be left: ${error.message}`));
    }
  }

  private receive(message: TaskMessage): void {
    if (message.kind === "answer") return this.settle(message.answer);
    const { seconds = Infinity, memoryBytes, display } = this.schedule;
    const isNew = this.journal.add(message);
    if (message.kind === "cluster") this.clusters.push(message.folder);
    else if (message.kind === "side routes") {
      const warn = (text: string): void => this.receive({ kind: "warning", text });
      // The latest workspace, since the cache's disk may be full.
      const folder = this.journal.paths.workspace ?? this.open!.site.folder;
      const onStart = (): void => this.receive({ kind: "child" });
      this.side ??= new SideRoutes(message.first, message.routes, { seconds, memoryBytes, folder, warn, onStart });
    } else if (message.kind === "child") (this.adopted ??= new Set()).add(message.processId ?? 0);
    else if (message.kind === "progress") this.progress = message.text;
    else if (message.kind === "started") this.progress = "";
    // A query prints its answer from the thread once its last stage has ended.
    else if (message.kind === "finished") display?.clear();
    else if (message.kind === "warning" && isNew) display?.warn(message.text);
  }
}

/**
 * Runs a task within its limits, and leaves nothing of it behind, also on a signal. Deno cannot stop a busy thread, so
 * the caller must end the process once it has printed the result.
 */
export function scheduled(work: Work, schedule: Schedule): Promise<Result> {
  return new Scheduler(schedule).result(work);
}
