/** Reads what a run came to from how it ended and what it printed. */
import { existsSync, readFileSync } from "node:fs";
import { z } from "zod";
import { jobPaths } from "../orchestrator/jobs/job_folder.ts";
import type { Ending } from "../orchestrator/jobs/pool.ts";
import { resultIn } from "../orchestrator/request/command_line.ts";
import type { Doubt } from "../trusted/kernel/verdict.ts";
import { answerIn } from "./answers.ts";
import type { Outcome } from "./report/results.ts";
import type { ToolDefinition } from "./spec.ts";

/** SAT solvers, and counters built on them, exit with 10 for satisfiable and 20 for unsatisfiable. */
const GOOD_CODES = [0, 10, 20];
const MESSAGE_CHARACTERS = 300;
/** The shell and the loader exit with 126 or 127 if a program cannot be run. The rest are messages of `certify`. */
const NOT_STARTED = /^Exit code 12[67]\b|ended with code 12[67]\b|found no program named | is not on PATH$/;
const UNREAD = /^(No answer in the output|The answer .* is not a number$)/s;

const certifyResult = z.object({
  status: z.enum(["certified", "uncertified", "rejected", "invalid-input", "limit", "failed"]),
  count: z.string().optional(),
  guarantee: z.union([z.enum(["exact", "none"]), z.object({ epsilon: z.number(), delta: z.number() })]).optional(),
  doubts: z.array(z.object({ about: z.custom<Doubt["about"]>(), text: z.string() })).optional(),
  message: z.string().optional(),
  stages: z.array(z.looseObject({ name: z.string(), seconds: z.number() })).optional(),
});

interface Exit {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

function failure(cause: string, { stdout, stderr }: Exit): Outcome {
  const lastWords = (stderr.trim() || stdout.trim()).slice(-MESSAGE_CHARACTERS).split("\n").slice(-3).join(" ");
  return { status: "failed", message: lastWords ? `${cause}: ${lastWords}` : cause };
}

function printedOutcome(stdout: string): Outcome | undefined {
  return certifyResult.safeParse(resultIn(stdout)).data;
}

function pipelineOutcome(exit: Exit): Outcome {
  const outcome = printedOutcome(exit.stdout);
  if (outcome !== undefined && (outcome.count === undefined || exit.code === 0)) return outcome;
  // It died before it could print its result, and standard error says why.
  return failure(`Exit code ${exit.code}`, exit);
}

function commandOutcome(tool: ToolDefinition, exit: Exit): Outcome {
  if (!(tool.exitCodes ?? GOOD_CODES).includes(exit.code)) return failure(`Exit code ${exit.code}`, exit);
  return answerIn(exit.stdout, tool) ?? failure("No answer in the output", exit);
}

/** Whether the tool's program could not be run at all. That is a fault of the setup, so the run is repeated. */
export function couldNotStart({ message = "" }: Outcome): boolean {
  return NOT_STARTED.test(message);
}

/** What a command's recorded outcome is by today's reading, if its exit code was good and its output is still there. */
export function readAgain(outcome: Outcome, tool: ToolDefinition, folder: string): Outcome {
  const { stdout } = jobPaths(folder);
  const wasRead = outcome.count !== undefined || UNREAD.test(outcome.message ?? "");
  return tool.command && wasRead && existsSync(stdout) && answerIn(readFileSync(stdout, "utf8"), tool) || outcome;
}

/** A certified outcome with the doubts that the pipeline printed, if its output is still there. */
export function withPrintedDoubts(outcome: Outcome, folder: string): Outcome {
  const { stdout } = jobPaths(folder);
  if (outcome.status !== "certified" || !existsSync(stdout)) return outcome;
  return { ...outcome, doubts: printedOutcome(readFileSync(stdout, "utf8"))?.doubts };
}

export function outcomeOf(tool: ToolDefinition, ending: Exclude<Ending, { kind: "pending" }>, folder: string): Outcome {
  if (ending.kind === "lost") return { status: "failed", message: ending.message };
  if (ending.kind === "limit") {
    return { status: "limit", limit: ending.limit, message: `Stopped at the ${ending.limit} limit` };
  }
  const { stdout, stderr } = jobPaths(folder);
  const exit = { code: ending.code, stdout: readFileSync(stdout, "utf8"), stderr: readFileSync(stderr, "utf8") };
  return tool.command ? commandOutcome(tool, exit) : pipelineOutcome(exit);
}
