import { attempt, remove } from "../orchestrator/files.ts";
import { Journal } from "../orchestrator/journal.ts";
import type { Answer, Result } from "../orchestrator/result.ts";
import { sizeText } from "../orchestrator/sizes.ts";
import { killChildren, livingChildren } from "./children.ts";
import { isTiny, performTask, type Task, type TaskMessage } from "./task.ts";
import { printable, StatusLine } from "./terminal.ts";

const POLL_MILLISECONDS = 20;
/** Measuring children takes a process start, so it is done at every so many polls. */
const POLLS_PER_LISTING = 25;
const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
/** The stopped thread may still add a file to a folder that is being removed. */
const REMOVAL_ATTEMPTS = 5;

export interface Watch {
  readonly seconds?: number;
  readonly memoryBytes: number;
  readonly quiet?: boolean;
}

function startThread(task: Task, receive: (message: TaskMessage) => void): void {
  const worker = new Worker(new URL("./task_worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }): void => receive(data);
  worker.onerror = (event): void => {
    event.preventDefault();
    receive({
      kind: "answer",
      answer: { status: /memory/i.test(event.message) ? "limit" : "failed", message: event.message },
    });
  };
  worker.postMessage(task);
}

/**
 * Runs a task on another thread, within its limits. Deno cannot stop a busy thread, so the caller must end the process
 * once it has printed the result.
 */
export function watchTask(task: Task, { seconds = Infinity, memoryBytes, quiet }: Watch): Promise<Result> {
  const { promise, resolve } = Promise.withResolvers<Result>();
  const journal = new Journal();
  const status = new StatusLine(!quiet);
  const temporary: string[] = [];
  const adopted = new Set<number>();
  let progress = "";
  let over = false;
  let polls = 0;
  let childBytes = 0;

  const tidy = (): void => {
    clearInterval(timer);
    over = true;
    status.clear();
    if (journal.stage !== undefined || adopted.size > 0) killChildren(adopted);
    for (const path of temporary) {
      for (let left = REMOVAL_ATTEMPTS; left > 0 && !attempt(() => remove(path)); left--);
    }
  };
  const finish = (answer: Answer): void => {
    resolve(journal.result(answer));
    tidy();
  };
  const during = (): string => journal.stage === undefined ? "" : ` in the stage ${journal.stage}`;
  const timer = setInterval(() => {
    const elapsed = performance.now() / 1000;
    if (adopted.size > 0 && polls++ % POLLS_PER_LISTING === 0) {
      childBytes = livingChildren(adopted).values().reduce((sum, bytes) => sum + bytes, 0);
    }
    const rss = Deno.memoryUsage().rss + childBytes;
    if (elapsed >= seconds) {
      finish({ status: "limit", message: `the time limit of ${seconds} s was reached${during()}` });
    } else if (rss > memoryBytes) {
      finish({ status: "limit", message: `the memory limit of ${sizeText(memoryBytes)} was reached${during()}` });
    } else if (journal.stage) status.show(`${elapsed.toFixed(1)} s  ${sizeText(rss)}  ${journal.stage}  ${progress}`);
  }, POLL_MILLISECONDS);

  const receive = (event: TaskMessage): void => {
    if (over) return;
    if (event.kind === "answer") return finish(event.answer);
    const isNew = journal.add(event);
    if (event.kind === "temporary") temporary.push(event.path);
    else if (event.kind === "child") adopted.add(event.processId);
    else if (event.kind === "progress") progress = event.text;
    else if (event.kind === "started") progress = "";
    else if (event.kind === "warning" && isNew && !quiet) {
      status.clear();
      console.error("warning: %s", printable(event.text));
    }
  };
  for (const [signal, number] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(signal as Deno.Signal, () => {
      tidy();
      Deno.exit(128 + number);
    });
  }
  (isTiny(task) ? performTask : startThread)(task, receive);
  return promise;
}
