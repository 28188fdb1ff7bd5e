/** Certifies a formula so that its circuit can answer a question. */
import { namesIn } from "../../engines/query/name_lines.ts";
import { UserFormula } from "../../engines/query/user_formula.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";
import { readInput } from "../../trusted/languages/input.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { readingOf } from "../plan/reading.ts";
import { nameOfFile, prepare, type RunOptions } from "../plan/request.ts";
import { dryRun } from "../run/dry_run.ts";
import type { Listener } from "../run/journal.ts";
import { answerFor } from "../run/run_pipeline.ts";
import type { NestedOptions } from "../run/setting.ts";
import type { Opened } from "./opened.ts";

/** The compiler's effort, about two seconds, that a circuit with every variable is worth to a question that needs few. */
const GENERAL_EFFORT = 6e7;

export interface Needs {
  /** Those that the circuit must have, or `skolem` for all and the hidden ones too. */
  readonly variables: readonly number[] | "skolem";
  /** True if the same question must get the same circuit, whatever the cache holds. */
  readonly isRepeatable?: boolean;
}

export type CertifyForOptions = Pick<RunOptions, "jobs" | "memory" | "cache"> & ReadingFlags;

class TooGeneral extends LimitError {}

async function compiled(file: string, options: NestedOptions, listener: Listener): Promise<Lineage> {
  let found: Lineage | undefined;
  await answerFor(file, { ...options, onLineage: (lineage) => found = lineage }, listener);
  return found!;
}

/** A circuit with every variable answers all later questions from the cache, so it is tried first. */
async function lineageFor(
  file: string,
  { variables, isRepeatable, shown, linear }: Needs & { readonly shown: number; readonly linear?: boolean },
  options: NestedOptions,
  listener: Listener,
): Promise<Lineage> {
  if (linear) return await compiled(file, options, listener);
  if (variables === "skolem") return await compiled(file, { ...options, pipeline: "direct" }, listener);
  const keep = [...new Set(variables)].sort((a, b) => a - b);
  const general = { ...options, set: { "read.keep": "all" } };
  if (keep.length === shown) return await compiled(file, general, listener);
  const special = { ...options, set: keep.length === 0 ? {} : { "read.keep": keep } };
  const isCached = async (run: NestedOptions): Promise<boolean> =>
    (await dryRun(file, run)).some(({ name, cached }) => name === "compile" && cached);
  for (const run of isRepeatable ? [] : [general, special]) {
    if (await isCached(run)) return await compiled(file, run, listener);
  }
  try {
    return await compiled(file, general, (event) => {
      const counters = event.kind === "finished" ? event.stage.counters : event.kind === "counters" && event.counters;
      if (counters && counters.effort > GENERAL_EFFORT) throw new TooGeneral();
      listener(event);
    });
  } catch (error) {
    if (!(error instanceof TooGeneral)) throw error;
    listener({ kind: "restarted" });
    return await compiled(file, special, listener);
  }
}

/** `needsOf` may refuse the question, before any search. */
export async function certifyFor(
  file: string,
  needsOf: (formula: UserFormula) => Needs,
  options: CertifyForOptions,
  listener: Listener,
): Promise<Opened> {
  const saved = await loadBytes(file, nameOfFile(file));
  const reading = readingOf((await prepare(file, { ...options, saved })).plan);
  const input = await readInput(saved, { ...reading, file: nameOfFile(file) });
  const { problem, userVariables, notes, warnings, trusted } = input;
  const read = { problem, userVariables, named: await namesIn(saved, input), notes, warnings, trusted };
  const formula = new UserFormula(read);
  const needs = { ...needsOf(formula), shown: formula.shown.length, linear: reading.linear };
  const lineage = await lineageFor(file, needs, { ...options, saved }, listener);
  return { ...read, lineage, remedy: "leave out `keep`, or for Skolem literals ask a folder of the pipeline direct" };
}
