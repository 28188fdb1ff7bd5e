/** The shape of `results.json`, from which the table, the page and the plots are all made. */
import type { LimitName, Machine, Usage } from "../../orchestrator/jobs/pool.ts";
import type { Status } from "../../orchestrator/request/result.ts";
import type { Guarantee } from "../../trusted/kernel/link.ts";
import type { Doubt } from "../../trusted/kernel/verdict.ts";

/** What one run came to. */
export interface Outcome {
  readonly status: Status;
  /** With the status `limit`, if it was one of the campaign's limits. */
  readonly limit?: LimitName;
  /** As the tool printed it, unless that was a logarithm. Present exactly if the status is `certified` or `uncertified`. */
  readonly count?: string;
  /** `tolerance` is the relative error of a count that was computed in floating point, beside its rounding. */
  readonly guarantee?: Guarantee | { readonly epsilon: number } | { readonly tolerance: number } | "none";
  /** Why a certified count may still not be the count of the file. */
  readonly doubts?: readonly Doubt[];
  readonly message?: string;
  readonly stages?: readonly { readonly name: string; readonly seconds: number }[];
}

/**
 * `wrong` is a count that a certified or expected one refutes. `outside` is the same for an estimate, whose guarantee
 * allows that now and then. `disputed` is a count that conflicts with another, where nothing shows which is right.
 */
export type Agreement = "right" | "outside" | "wrong" | "disputed";

export interface Row extends Outcome, Partial<Usage> {
  readonly instance: string;
  readonly tool: string;
  readonly seed?: number;
  readonly inputSha256: string;
  readonly toolVersion: string;
  /** The time limit that this run had. */
  readonly limitSeconds: number;
  /** The run's output, relative to the campaign's folder. */
  readonly folder: string;
  readonly host?: string;
  /** Why the run would be repeated if it were selected now. */
  readonly outdated?: string;
  /** Absent if the instance has no certified or expected count, and no other count conflicts with this one. */
  readonly agreement?: Agreement;
  /** For an estimate with a certified or expected count: the larger of the two over the smaller, less 1. */
  readonly error?: number;
}

export type Answer = Pick<Row, "tool" | "seed" | "status" | "guarantee" | "doubts" | "agreement"> & {
  readonly count: string;
};

export interface Disagreement {
  readonly instance: string;
  /** False if the counts agree once the estimates are set aside. */
  readonly certain: boolean;
  readonly expected?: string;
  /** A certified count contradicts the expected one. */
  readonly expectedRefuted: boolean;
  readonly answers: readonly Answer[];
}

export interface ToolSummary {
  readonly tool: string;
  readonly runs: number;
  /** Runs with a count that is not wrong, outside its tolerance or disputed. */
  readonly solved: number;
  readonly certified: number;
  readonly wrong: number;
  readonly outside: number;
  readonly disputed: number;
  readonly limits: number;
  /** Runs that were rejected, refused their input or failed. */
  readonly failures: number;
  /** The mean wall time, an unsolved run counted as twice its limit. */
  readonly par2: number;
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
  readonly largestProcessBytes: number;
  readonly meanError?: number;
  /** By stage, its time summed over the solved runs. */
  readonly stageSeconds: Readonly<Record<string, number>>;
}

/** The middle 95% of a mean when the compared instances are resampled. It needs at least two instances. */
export type Interval = readonly [low: number, high: number];

/** A tool that on each instance and seed is as good as the best of all. */
export type VirtualBest = Pick<ToolSummary, "runs" | "solved" | "par2">;

/** One tool against another, over the instances and seeds that both have run and where neither is disputed. */
export interface PairSummary {
  readonly tool: string;
  readonly baseline: string;
  /** How many runs the tool solved and the baseline did not. */
  readonly solvedAlone: number;
  /** How many runs the speeds are over: at least one of the two needed a second or more, and at least one solved it. */
  readonly compared: number;
  /** How many instances those runs are on. */
  readonly instances: number;
  /** The geometric mean of the baseline's wall time over the tool's, an unsolved run counted as its limit. */
  readonly speed?: number;
  readonly speedInterval?: Interval;
  /** The same for CPU time, an unsolved run counted as no less than its limit. */
  readonly cpuSpeed?: number;
  readonly cpuSpeedInterval?: Interval;
  /** The most that the tool's peak memory came to, as a multiple of the baseline's largest process over 200 MB. */
  readonly worstMemory?: number;
}

export interface Results {
  readonly version: 1;
  readonly name: string;
  /** How many runs the whole spec has, made or not. */
  readonly planned: number;
  /** By tool, its entry in the spec. */
  readonly definitions: Readonly<Record<string, unknown>>;
  readonly limits: { readonly seconds: number; readonly memoryBytes?: number; readonly cores?: number };
  readonly machines: readonly Machine[];
  readonly disagreements: readonly Disagreement[];
  readonly tools: readonly ToolSummary[];
  readonly pairs: readonly PairSummary[];
  /** Absent with fewer than two tools. */
  readonly virtualBest?: VirtualBest;
  /** Of the instances and seeds that every tool has run, those that only one solved and where none is disputed. */
  readonly solvedByOne: readonly Pick<Row, "instance" | "seed" | "tool" | "wallSeconds">[];
  readonly runs: readonly Row[];
}
