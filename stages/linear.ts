import { z } from "zod";
import { METHODS, proveLinear } from "../engines/linear/prove.ts";
import { constraintsOf } from "../trusted/links/shared/constraint.ts";
import { Budget } from "../trusted/languages/shared/budget.ts";
import { readInput } from "../trusted/languages/input.ts";
import { spendOnClauses } from "../trusted/languages/shared/linear/costs.ts";
import type { PseudoBoolean } from "../trusted/languages/opb/parser.ts";
import type { ReadingFlags } from "../trusted/kernel/formula/reading.ts";
import {
  type ArtifactKind,
  artifacts,
  defineArtifact,
  defineStage,
  type InputArtifact,
  type StageReport,
  type StageServices,
} from "./api/stage.ts";
import { readingOptions } from "./read.ts";

export const linearProof: ArtifactKind = defineArtifact({ name: "linear", file: "counted.linear" });

/** A file's own linear constraints, or else its clauses as constraints. */
export async function readLinear(
  input: InputArtifact,
  flags: ReadingFlags,
  { warn, note }: Pick<StageServices, "warn" | "note">,
): Promise<PseudoBoolean> {
  const saved = input.bytes();
  const { problem, warnings, notes } = await readInput(saved, { ...flags, file: input.name, linear: true });
  for (const text of warnings) warn(text);
  for (const text of notes) note(text);
  spendOnClauses(new Budget(input.name, saved.length), problem.clauses);
  return { ...problem, constraints: constraintsOf(problem) };
}

export const linear = defineStage({
  name: "linear",
  summary: "Finds a search or a sweep that counts linear constraints as they are, and writes it as a proof.",
  options: z.object({
    ...readingOptions,
    method: z.enum(METHODS).default("auto").describe("auto runs both by turns, until one ends"),
  }),
  inputs: { input: artifacts.input },
  outputs: { proof: linearProof },
  link: { kind: "linear", streamed: true, files: { proof: "outputs.proof" } },
  async run({ inputs, outputs, options, memoryBytes, progress, record, ...services }): Promise<StageReport> {
    const formula = await readLinear(inputs.input, options, services);
    proveLinear(formula, outputs.proof.sink(), {
      method: options.method,
      memoryBytes,
      onProgress(counters): void {
        record(counters);
        progress(`${counters.decisions} decisions`);
      },
    });
    return { type: formula.type };
  },
});
