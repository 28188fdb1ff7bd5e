/** The commands as functions. This module, and all that it imports statically, runs on Node 20 too. */
import { POSITIVE, requireOptions } from "../../system/options.ts";
import { InputError } from "../../trusted/base/errors.ts";
import type { PlanOptions } from "../plan/plan.ts";
import { flagsOf, setFlags } from "../request/command_line.ts";
import { COMMON, GATE, OUTPUT, RUN, VERIFY } from "../request/options.ts";
import type { RunOptions, VerifyRequest } from "../request/request.ts";
import { bareResult, type Result } from "../request/result.ts";
import { type Formula, operandFor } from "./formula.ts";
import { IS_DENO, launch, resultOf } from "./launch.ts";

export interface Limits {
  /** In seconds. */
  readonly timeout?: number;
  /** Resident memory in bytes; 4 GB if absent. */
  readonly memory?: number;
  /** Stops the work, and makes the call reject with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** If one of these is not met, the result keeps its status and has a `message`. */
interface Gate {
  readonly require?: "exact" | "count";
  readonly expect?: string | number | bigint;
  /** How far the count may be from `expect`, as a share of it. */
  readonly tolerance?: string | number;
}

export interface CertifyOptions extends RunOptions, Limits, Gate {}

/** With `proof`, the path is that of its formula. `epsilon` and `delta` are the most that `require: "count"` allows. */
export interface VerifyOptions
  extends Omit<VerifyRequest, "path" | "input" | "limits">, Pick<RunOptions, "epsilon" | "delta">, Limits, Gate {
  /** The formula that the certificate must be about. */
  readonly input?: Formula;
}

export interface PipelineOptions extends RunOptions, Pick<PlanOptions, "stages"> {}

/** The options of every call that starts a process. */
export const LAUNCHED = {
  ...COMMON,
  signal: { rule: ["an AbortSignal", (value: unknown) => value instanceof AbortSignal] },
} as const;

/** Bad input is a result like any other. Nothing else is thrown but the reason of an aborted signal. */
function asResult(call: () => Promise<Result>): Promise<Result> {
  return Promise.resolve().then(call).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return bareResult({ status: "invalid-input", message: error.message });
  });
}

/** Runs a pipeline on a formula within limits. A run that gives no count has a `status` and a `message` that say why. */
export function certify(formula: Formula, options: CertifyOptions = {}): Promise<Result> {
  return asResult(async () => {
    requireOptions("certify", options, { ...RUN, ...LAUNCHED, ...GATE, ...OUTPUT, cache: {}, noCache: {} });
    const { set = {}, cache, signal, ...rest } = options;
    const { path, input } = await operandFor(formula);
    const flags = [...flagsOf({ noCache: cache === false, ...rest }), ...setFlags(set)];
    return resultOf(await launch(["certify", ...flags, "--", path], { input, signal }));
  });
}

/** Checks a certificate folder or, with `proof`, a formula and a proof. */
export function verify(path: string, options: VerifyOptions = {}): Promise<Result> {
  return asResult(async () => {
    const formulas = { input: { rule: ["a formula", Boolean] }, proof: { value: "FILE" } } as const;
    requireOptions("verify", options, { ...VERIFY, ...LAUNCHED, ...GATE, ...OUTPUT, ...formulas });
    const { proof, signal, input: formula, ...rest } = options;
    const about = formula === undefined ? undefined : await operandFor(formula);
    const words = [...flagsOf({ ...rest, input: about?.path }), "--", path, ...proof === undefined ? [] : [proof]];
    return resultOf(await launch(["verify", ...words], { input: about?.input, signal }));
  });
}

/** Runs a pipeline on the calling thread, which it keeps busy and which no limit stops. It never throws. */
export function runPipeline(file: string, options: PipelineOptions = {}): Promise<Result> {
  return asResult(async () => {
    if (!IS_DENO) throw new InputError("runPipeline needs Deno; from Node, use certify");
    const { timeout: _, ...unlimited } = COMMON;
    const own = {
      memory: { rule: POSITIVE },
      cache: {},
      stages: { rule: ["an array of stages", Array.isArray] },
    } as const;
    requireOptions("runPipeline", options, { ...RUN, ...unlimited, ...own });
    return (await import("../run/certify.ts")).runPipeline(file, options);
  });
}
