/** The thread of `certify` and `verify`. It begins with the two usual links, since one graph of modules loads faster. */
import "../../trusted/kernel/preprocess/link.ts";
import "../../trusted/kernel/scpog/link.ts";
import { verdictFor } from "../check/verification.ts";
import type { Listener } from "../request/journal.ts";
import type { Task } from "../request/request.ts";
import type { Answer } from "../request/result.ts";
import type { Site } from "../store/site.ts";
import { serve } from "./serve.ts";

async function answerOf(task: Task, listener: Listener, site: Site): Promise<Answer> {
  if (task.kind === "verify") {
    if (!task.request.proved) return verdictFor(task.request, listener);
    return (await import("../check/proved_verification.ts")).provedVerdictFor(task.request, site.folder, listener);
  }
  if (task.kind === "dry-run") return (await import("../run/dry_run.ts")).describeRun(task, listener);
  return (await import("../run/certify.ts")).answerFor(task.file, task.options, {
    ...site,
    listener,
    hasScheduler: true,
  });
}

serve(answerOf);
