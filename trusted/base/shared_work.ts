/** Numbered tasks that this thread and its helpers take from one counter, so that small jobs never start a thread. */
import { startThread, type Thread } from "./threads.ts";

interface WorkOrder<Setup> {
  readonly setup: Setup;
  readonly tasks: number;
  /** One shared number: the next task that nobody has taken. */
  readonly counter: Int32Array;
}

/** Without `done` if the task is still to do. */
type Report<Result> = { readonly task: number; readonly done?: { readonly result: Result } };

export interface WorkPlan<Setup, Result> {
  readonly tasks: number;
  /** How many threads may be busy, this one included. */
  readonly jobs: number;
  /** A module that calls `serveWork` with a function that does what `perform` does. */
  readonly helper: URL;
  readonly setup: Setup;
  /** Does one task on this thread. It calls `recruit`, as often as it likes, once helpers are worth their start. */
  perform(task: number, recruit: () => void): Result;
  /** Takes each task's result once, in any order. */
  deliver(task: number, result: Result): void;
}

/** A task that throws on a helper is done again here, so that the error is thrown whole and with its class. */
export async function shareWork<Setup, Result>(plan: WorkPlan<Setup, Result>): Promise<void> {
  const { tasks, setup } = plan;
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const helpers: Thread[] = [];
  const inbox: (Report<Result> | Error)[] = [];
  let wake = (): void => {};
  const receive = (message: Report<Result> | Error): void => {
    inbox.push(message);
    wake();
  };
  const recruit = (): void => {
    while (helpers.length < Math.min(plan.jobs - 1, tasks - Atomics.load(counter, 0))) {
      const helper = startThread(plan.helper);
      helper.onmessage = (event: MessageEvent<Report<Result>>) => receive(event.data);
      helper.onerror = (event) => {
        event.preventDefault();
        receive(new Error(`A helper thread failed: ${event.message}`));
      };
      helper.postMessage({ setup, tasks, counter } satisfies WorkOrder<Setup>);
      helpers.push(helper);
    }
  };
  try {
    for (let done = 0; done < tasks;) {
      const report: Report<Result> | Error = inbox.shift() ?? { task: Atomics.add(counter, 0, 1) };
      if (report instanceof Error) throw report;
      if (report.task >= tasks) {
        await new Promise<void>((resolve) => wake = resolve);
        continue;
      }
      plan.deliver(report.task, report.done !== undefined ? report.done.result : plan.perform(report.task, recruit));
      done++;
      // Lets the helpers' results in, so that they do not pile up in memory.
      if (helpers.length > 0) await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    // Terminating does not interrupt a busy helper, so it must find no further task.
    Atomics.store(counter, 0, tasks);
    for (const helper of helpers) helper.terminate();
  }
}

/** The body of a helper module. */
export function serveWork<Setup, Result>(perform: (setup: Setup, task: number) => Result): void {
  const port = globalThis as unknown as Worker;
  port.onmessage = ({ data: { setup, tasks, counter } }: MessageEvent<WorkOrder<Setup>>) => {
    for (let task = Atomics.add(counter, 0, 1); task < tasks; task = Atomics.add(counter, 0, 1)) {
      try {
        port.postMessage({ task, done: { result: perform(setup, task) } });
      } catch {
        port.postMessage({ task });
      }
    }
  };
}
