/** The flags and the output that `certify` and `verify` share. */
import type { Task } from "../orchestrator/jobs/task/task.ts";
import { watchTask } from "../orchestrator/jobs/task/watch.ts";
import { describeFailure, EXIT_CODES, type Result } from "../orchestrator/run/result.ts";
import { DEFAULT_MEMORY, parseSize } from "../orchestrator/sizes.ts";
import type { Thread } from "../trusted/base/threads.ts";
import { DEFAULT_WEIGHTS, READING_FLAGS, type ReadingFlags } from "../trusted/kernel/formula/reading.ts";
import { numberFlag, oneOf, POSITIVE } from "./arguments.ts";
import type { FlagValues } from "./command.ts";
import { competitionLines } from "./competition_format.ts";
import { type Gate, whyUnmet } from "../trusted/kernel/gate.ts";
import { readGate } from "./gate.ts";
import { print, printable, TerminalDisplay } from "./terminal.ts";

export const SHARED_FLAGS = {
  "json": { help: "Print one JSON object" },
  "timeout": { value: "SECONDS", help: "Stop after this much wall time" },
  "memory": { value: "SIZE", help: "Stop above this much resident memory (default: 4G)" },
  "jobs": { value: "N", help: "Threads to keep busy (default: the cores)" },
  "quiet": { help: "No progress and no warnings" },
  "ignore-header": { help: "Accept fewer clauses or more variables than the header says" },
  "default-weight": { value: "1/2|1", help: "What both literals of a variable without a Cachet w line weigh" },
  "int-bits": { value: "N", help: "Give each unbounded integer of SMT-LIB the signed range of N bits" },
  "require": {
    value: "exact|count",
    help: "Exit with 1 unless an exact count, or any count, is certified beyond doubt",
  },
  "proved": { help: "Pass only if the checker that is proved in Lean gives the same count" },
  "expect": { value: "COUNT", help: "Exit with 1 unless this count is certified" },
  "tolerance": { value: "R", help: "Let the count differ from --expect by this share of it, as 1e-3" },
  "junit": { value: "FILE", help: "Write the outcome as JUnit XML" },
  "summary": { value: "FILE", help: "Append the outcome as Markdown" },
} as const;

type SharedFlags = FlagValues<typeof SHARED_FLAGS>;

export function memoryLimit({ memory }: SharedFlags): number {
  return memory === undefined ? DEFAULT_MEMORY : parseSize(memory, "--memory");
}

/** How the user's file is to be read. */
export function readingOf(flags: Pick<SharedFlags, "ignore-header" | "default-weight" | "int-bits">): ReadingFlags {
  return {
    ignoreHeader: flags["ignore-header"],
    defaultWeight: oneOf("default-weight", flags["default-weight"], DEFAULT_WEIGHTS),
    intBits: numberFlag("int-bits", flags["int-bits"], READING_FLAGS.intBits.rule),
  };
}

async function writeReports(subject: string, result: Result, flags: SharedFlags): Promise<boolean> {
  if (flags.junit === undefined && flags.summary === undefined) return true;
  return (await import("./ci_reports.ts")).writeReports(subject, result, flags);
}

/** A bad `--expect` often comes from one file of many, which the reports must not leave out. */
async function gateOf(subject: string, flags: SharedFlags): Promise<Gate> {
  try {
    return readGate(flags);
  } catch (error) {
    await writeReports(subject, { ...describeFailure(error), notes: [], warnings: [], stages: [] }, flags);
    throw error;
  }
}

/** Does a task within the limits that the flags give. */
export function watch(task: Task, flags: SharedFlags, thread: Thread): Promise<Result> {
  const seconds = numberFlag("timeout", flags.timeout, POSITIVE);
  const display = flags.quiet
    ? undefined
    : new TerminalDisplay(flags.json ? (line) => console.error("%s", line) : print);
  return watchTask(task, { seconds, memoryBytes: memoryLimit(flags), display, thread });
}

/** Does a task, prints its result and returns the exit code. `subject` names the file in reports. */
export async function perform(task: Task, subject: string, flags: SharedFlags, thread: Thread): Promise<number> {
  const gate = await gateOf(subject, flags);
  const found = await watch(task, flags, thread);
  const unmet = EXIT_CODES[found.status] === 0
    ? whyUnmet(found, { ...gate, isStrangers: task.kind === "verify" })
    : undefined;
  const result = { ...found, expected: gate.expected?.toString(), message: unmet ?? found.message };
  const lines = flags.json ? [JSON.stringify(result)] : competitionLines(result);
  if (lines.length > 0) print(lines.join("\n"));
  if (result.message !== undefined) console.error("error: %s", printable(result.message));
  const code = unmet === undefined ? EXIT_CODES[result.status] : EXIT_CODES.rejected;
  return await writeReports(subject, result, flags) || code !== 0 ? code : EXIT_CODES["invalid-input"];
}
