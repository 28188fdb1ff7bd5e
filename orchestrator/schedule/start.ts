import { startThread, type Thread } from "../../trusted/base/threads.ts";

/**
 * Apart from the watching, so that a command can start its thread before it loads anything else. The thread takes any
 * task, and is quickest at the kind that is named.
 */
export function startTaskThread(kind: "certify" | "verify" = "certify"): Thread {
  return startThread(
    kind === "certify" ? new URL("./certify_thread.ts", import.meta.url) : new URL("./task_thread.ts", import.meta.url),
  );
}
