/** Starts the command's thread before anything else is loaded, so that the two load side by side. */
import { startTaskThread } from "../orchestrator/schedule/start.ts";
import { startThread, type Thread } from "../trusted/base/threads.ts";

function threadFor(name: string): Thread | undefined {
  if (name === "query") return startThread(new URL("./query/thread.ts", import.meta.url));
  return name === "certify" || name === "verify" ? startTaskThread(name) : undefined;
}

const thread = threadFor(Deno.args[0]);
const { exitCodeOf } = await import("./dispatch.ts");
Deno.exit(await exitCodeOf(Deno.args, thread));
