/** What a run comes to: the object that `--json` prints. Plain data, so that it can cross threads and processes. */
import type { SecondCheck } from "../../stages/api/stage.ts";
import type { Witness } from "../../trusted/kernel/rejection.ts";
import type { Finding } from "../../trusted/kernel/verdict.ts";
import { isDiskFull } from "../../system/disk.ts";

export type Status = "certified" | "uncertified" | "rejected" | "invalid-input" | "limit" | "failed";

export interface StageResult {
  readonly name: string;
  readonly seconds: number;
  readonly cached: boolean;
  /** Why it was not taken from the cache. */
  readonly reason?: string;
  readonly counters?: Readonly<Record<string, number>>;
  /** By output, its size. */
  readonly bytes?: Readonly<Record<string, number>>;
}

export interface Result extends Finding {
  readonly status: Status;
  /** The cause, when there is no count or a requirement is not met. */
  readonly message?: string;
  readonly witness?: Witness;
  readonly secondChecks?: readonly SecondCheck[];
  /** The one of the pipeline's alternatives whose answer this is. */
  readonly alternative?: string;
  /** The certificate folder, if one was written. */
  readonly certificate?: string;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly stages: readonly StageResult[];
}

/** A result without what has gathered along the way. */
export type Answer = Omit<Result, "notes" | "warnings" | "stages">;

export const EXIT_CODES: Readonly<Record<Status, number>> = {
  "certified": 0,
  "uncertified": 0,
  "rejected": 1,
  "invalid-input": 2,
  "limit": 3,
  "failed": 4,
};

/** Carries a failure that another thread or process has already described. */
export class Failure extends Error {
  constructor(readonly answer: Answer) {
    super(answer.message);
  }
}

/** Goes by the name of an error, because a user's stage may have its own copy of the classes. */
export function describeFailure(error: unknown, stage?: string): Answer {
  if (error instanceof Failure) return error.answer;
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (name === "Rejection") return { status: "rejected", message, witness: (error as { witness?: Witness }).witness };
  if (name === "InputError") return { status: "invalid-input", message };
  if (name === "LimitError") return { status: "limit", message };
  const where = stage === undefined ? "" : `the stage ${stage} failed: `;
  // V8 has no class or code for this, only a `RangeError` with these words.
  if (/allocation failed|out of memory/i.test(message)) return { status: "limit", message: `${where}memory ran out` };
  if (Deno.env.get("COUNTERSIGN_DEBUG")) console.error(error);
  return { status: "failed", message: `${where}${isDiskFull(error) ? "the disk is full: " : ""}${message}` };
}

/** The result of a request that ended before any stage. */
export function bareResult(answer: Answer): Result {
  return { ...answer, notes: [], warnings: [], stages: [] };
}
