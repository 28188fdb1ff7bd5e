import { LimitError } from "../../trusted/base/errors.ts";
import type { Listener, RunEvent } from "../request/journal.ts";
import { type Answer, describeFailure } from "../request/result.ts";
import type { Site } from "../store/site.ts";

/** What the scheduler sends to its thread. */
export interface WorkOrder<Work> {
  readonly work: Work;
  /** Absent if the work writes no files. */
  readonly site?: Site;
  /** Becomes 1 when the work must make room for another route. */
  readonly stopFlag: Int32Array;
}

/** What the thread sends back: each event, and the answer last. */
export type TaskMessage = RunEvent | { readonly kind: "answer"; readonly answer: Answer };

/** The events at which the work may be stopped. The others report work that is done, which must not be lost. */
const AT_WORK: readonly RunEvent["kind"][] = ["started", "progress", "counters"];

/** The body of a thread that does a command's work, so that the main one stays free to watch the clock and the memory. */
export function serve<Work>(answerOf: (work: Work, listener: Listener, site: Site) => Promise<Answer>): void {
  const scope = self as unknown as Pick<Worker, "onmessage"> & { postMessage(message: TaskMessage): void };
  // Standard output has a format to keep, whatever a user's module prints.
  console.log = console.info = console.debug = console.error;
  scope.onmessage = async ({ data: { work, site, stopFlag } }: MessageEvent<WorkOrder<Work>>): Promise<void> => {
    let stage: string | undefined;
    const listener: Listener = (event) => {
      if (AT_WORK.includes(event.kind) && Atomics.load(stopFlag, 0) === 1) {
        throw new LimitError("it has outgrown the memory limit");
      }
      if (event.kind === "started") stage = event.stage;
      if (event.kind === "finished") stage = undefined;
      scope.postMessage(event);
    };
    const answer = await answerOf(work, listener, site!).catch((error) => describeFailure(error, stage));
    scope.postMessage({ kind: "answer", answer });
  };
}
