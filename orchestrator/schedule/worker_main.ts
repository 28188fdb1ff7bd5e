/** A worker's process. It does the job on each line of its input, and ends with that input, also in the middle of a job. */
import type { TaskJob } from "../jobs/pool.ts";
import { linesOf, replyText } from "../jobs/protocol.ts";
import { EXIT_CODES } from "../request/result.ts";
import { attempt, fileSink } from "../../system/files.ts";
import { scheduled } from "./scheduler.ts";
import { startTaskThread } from "./start.ts";

/** What earlier jobs have left counts against the next one's limit, so a worker that holds more of it than this ends. */
const KEPT_MEMORY_SHARE = 1 / 4;

const thread = startTaskThread();
const dismissal = new AbortController();

async function perform({ task, limits }: TaskJob): Promise<void> {
  const since = performance.now();
  const answer = await scheduled(task, { ...limits, since, thread, dismissal: dismissal.signal });
  // The thread of an alternative that has lost may still be busy.
  const isLast = EXIT_CODES[answer.status] !== 0 || answer.alternative !== undefined ||
    Deno.memoryUsage().rss > KEPT_MEMORY_SHARE * limits.memoryBytes;
  // What a stage has left running may still end the thread, which would then never answer.
  thread.onerror = (): void => Deno.exit(1);
  const text = replyText({ kind: "answered", answer, seconds: (performance.now() - since) / 1000, isLast });
  attempt(() => fileSink(Deno.stdout).write(new TextEncoder().encode(text)));
  if (isLast) Deno.exit(0);
}

let job: Promise<void> | undefined;
for await (const line of linesOf(Deno.stdin.readable)) job = perform(JSON.parse(line));
dismissal.abort();
await job;
Deno.exit(0);
