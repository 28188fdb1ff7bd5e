/** How `certify`, `verify` and `query` do their work within the limits, and how the first two report it. */
import type { COMMON, GATE, OUTPUT } from "../orchestrator/request/options.ts";
import type { Task } from "../orchestrator/request/request.ts";
import { bareResult, describeFailure, EXIT_CODES, type Result } from "../orchestrator/request/result.ts";
import { type Schedule, scheduled, type Work } from "../orchestrator/schedule/scheduler.ts";
import { DEFAULT_MEMORY } from "../system/sizes.ts";
import type { Thread } from "../trusted/base/threads.ts";
import type { FlagValues } from "./command.ts";
import { competitionLines } from "./competition_format.ts";
import type { GateFlags } from "./gate.ts";
import { print, printable, TerminalDisplay } from "./terminal.ts";

type LimitFlags = FlagValues<typeof COMMON & typeof OUTPUT>;
type ReportFlags = LimitFlags & FlagValues<typeof GATE> & GateFlags;

export function withinLimits(
  work: Work,
  flags: LimitFlags,
  more: Pick<Schedule, "thread" | "onSignal">,
): Promise<Result> {
  const { timeout: seconds, memory: memoryBytes = DEFAULT_MEMORY, json, quiet } = flags;
  // Only the competition's format has room for lines of progress on standard output.
  const log = json || work.kind === "query" ? (line: string): void => console.error("%s", line) : print;
  return scheduled(work, { seconds, memoryBytes, display: quiet ? undefined : new TerminalDisplay(log), ...more });
}

async function writeReports(subject: string, result: Result, flags: ReportFlags): Promise<boolean> {
  if (flags.junit === undefined && flags.summary === undefined) return true;
  return (await import("./ci_reports.ts")).writeReports(subject, result, flags);
}

/** What adds to a result why it does not pass `--require` and `--expect`. */
async function gateOf(task: Task, subject: string, flags: ReportFlags): Promise<(found: Result) => Result> {
  if ((flags.require ?? flags.expect ?? flags.tolerance) === undefined) return (found) => found;
  const { readGate, whyUnmet } = await import("./gate.ts");
  try {
    const gate = { ...readGate(flags), isStrangers: task.kind === "verify" };
    return (found) => {
      const message = EXIT_CODES[found.status] === 0 ? whyUnmet(found, gate) : found.message;
      return { ...found, ...gate.expected && { expected: `${gate.expected}` }, message };
    };
  } catch (error) {
    // A bad `--expect` often comes from one file of many, which the reports must not leave out.
    await writeReports(subject, bareResult(describeFailure(error)), flags);
    throw error;
  }
}

/** Does a task, prints its result and returns the exit code. `subject` names the file in reports. */
export async function perform(task: Task, subject: string, flags: ReportFlags, thread: Thread): Promise<number> {
  const gated = await gateOf(task, subject, flags);
  const report = async (found: Result): Promise<number> => {
    const result = gated(found);
    const lines = flags.json ? [JSON.stringify(result)] : competitionLines(result);
    if (lines.length > 0) print(lines.join("\n"));
    if (result.message !== undefined) console.error("error: %s", printable(result.message));
    const code = EXIT_CODES[result.status] || (result.message === undefined ? 0 : EXIT_CODES.rejected);
    return await writeReports(subject, result, flags) || code !== 0 ? code : EXIT_CODES["invalid-input"];
  };
  return report(await withinLimits(task, flags, { thread, onSignal: report }));
}
