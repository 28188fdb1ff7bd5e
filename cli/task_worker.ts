/** The thread that does a command's work, so that the main thread stays free to watch the clock and the memory. */
import type { Listener, RunEvent } from "../orchestrator/journal.ts";
import type { RunOptions } from "../orchestrator/request.ts";
import { type Answer, describeFailure } from "../orchestrator/result.ts";
import type { VerifyRequest } from "../orchestrator/verification.ts";

export type Task =
  | { readonly kind: "certify"; readonly file: string; readonly options: RunOptions }
  | { readonly kind: "verify"; readonly request: VerifyRequest };

export type TaskMessage = RunEvent | { readonly kind: "answer"; readonly answer: Answer };

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

async function perform(task: Task, listener: Listener): Promise<Answer> {
  if (task.kind === "verify") {
    return (await import("../orchestrator/verification.ts")).verdictFor(task.request, listener);
  }
  return (await import("../orchestrator/run_pipeline.ts")).answerFor(task.file, task.options, listener);
}

scope.onmessage = async ({ data: task }: MessageEvent<Task>): Promise<void> => {
  // Standard output has a format to keep, whatever a user's stage prints.
  console.log = console.info = console.debug = console.error;
  let stage: string | undefined;
  const answer = await perform(task, (event) => {
    if (event.kind === "started" || event.kind === "finished") {
      stage = event.kind === "started" ? event.stage : undefined;
    }
    scope.postMessage(event);
  }).catch((error) => describeFailure(error, stage));
  scope.postMessage({ kind: "answer", answer });
};
