import type { Term } from "../../engines/query/terms.ts";
import { terms } from "../../questions/options.ts";
import type { Queries } from "../../questions/queries.ts";
import { statIfPresent } from "../../system/files.ts";
import { requireOptions } from "../../system/options.ts";
import { deserialise } from "../../system/serialise.ts";
import { InputError, LimitError } from "../../trusted/base/errors.ts";
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import type { Opened } from "../query/opened.ts";
import { flagsOf } from "../request/command_line.ts";
import type { Status } from "../request/result.ts";
import { LAUNCHED, type Limits } from "./commands.ts";
import { type Formula, type Operand, operandFor } from "./formula.ts";
import { IS_DENO, launch, resultOf } from "./launch.ts";

/** The limits hold until the circuit is checked. Answers are computed on the calling thread. */
export interface QueryOptions extends Limits, ReadingFlags {
  /** A proof from elsewhere, of the formula that is given. */
  readonly proof?: string;
  /**
   * The only variables that will be assumed, given new weights, or listed for marginals or `mostProbable`.
   * Preprocessing may then remove the others, which can make a hard formula much quicker.
   */
  readonly keep?: readonly Term[];
  /** How many threads may be busy. */
  readonly jobs?: number;
  /** False to neither read nor write the stage cache. */
  readonly cache?: boolean;
}

const ERRORS: Partial<Record<Status, new (message: string) => Error>> = {
  "invalid-input": InputError,
  "limit": LimitError,
  "rejected": Rejection,
};

/**
 * Under Deno, checks a certificate in this process, so that the caller needs no permission to start another. Returns
 * undefined for a formula, for tables, which need a search, and where the caller sets a limit, since only a process of its own can be stopped.
 */
async function openHere({ path, input }: Operand, options: QueryOptions): Promise<Opened | undefined> {
  if (!IS_DENO || (input ?? options.timeout ?? options.memory ?? options.signal) !== undefined) return undefined;
  if (options.proof === undefined && !statIfPresent(path)?.isDirectory) return undefined;
  const [{ mayNeedSearch }, { openCertificate }, { libraryRemedy }] = await Promise.all([
    import("../query/may_need_search.ts"),
    import("../query/open.ts"),
    import("../query/opened.ts"),
  ]);
  if (options.proof === undefined && mayNeedSearch(path)) return undefined;
  return await openCertificate(path, { ...options, remedyFor: libraryRemedy });
}

async function openApart({ path, input }: Operand, { keep, cache, signal, ...rest }: QueryOptions): Promise<Opened> {
  const flags = flagsOf({ ...rest, noCache: cache === false, variables: keep && JSON.stringify(keep) });
  const ended = await launch(["query", ...flags, "--", path, "hand-over"], { input, signal });
  if (ended.code === 0) return deserialise(new Uint8Array(ended.stdout));
  const { status, message = "" } = resultOf(ended);
  throw new (ERRORS[status] ?? Error)(message);
}

/**
 * Certifies a formula, or verifies a certificate folder, and returns what answers questions from the circuit that the
 * checker accepted.
 */
export async function query(formula: Formula, options: QueryOptions = {}): Promise<Queries> {
  requireOptions("query", options, { ...LAUNCHED, cache: {}, proof: { value: "FILE" }, keep: terms });
  const operand = await operandFor(formula);
  // Imported here, so that a program without our npm dependencies can still use `certify` and `verify`.
  const [{ circuitOf }, { Queries }] = await Promise.all([
    import("../query/opened.ts"),
    import("../../questions/queries.ts"),
  ]);
  const opened = await openHere(operand, options) ?? await openApart(operand, options);
  const circuit = circuitOf(opened);
  // A certificate has no use for `keep`, but a name that its formula lacks is still a mistake.
  circuit.formula.selected(options.keep);
  return new Queries(circuit, opened);
}
