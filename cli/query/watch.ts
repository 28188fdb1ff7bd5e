import { watchTask } from "../../orchestrator/jobs/task/watch.ts";
import { EXIT_CODES, Failure } from "../../orchestrator/run/result.ts";
import type { Thread } from "../../trusted/base/threads.ts";
import { numberFlag, POSITIVE } from "../arguments.ts";
import { memoryLimit } from "../outcome.ts";
import { TerminalDisplay } from "../terminal.ts";
import type { QueryTask } from "./table.ts";

/** Has the thread do a task within the limits that its flags give. The thread prints the answer. */
export async function watchQuery(task: QueryTask, thread: Thread): Promise<number> {
  const { flags } = task;
  const result = await watchTask(task, {
    seconds: numberFlag("timeout", flags.timeout, POSITIVE),
    memoryBytes: memoryLimit(flags),
    display: flags.quiet ? undefined : new TerminalDisplay((line) => console.error("%s", line)),
    thread,
  });
  if (EXIT_CODES[result.status] === 0) return 0;
  throw new Failure(result);
}
