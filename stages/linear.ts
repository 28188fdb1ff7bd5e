import { z } from "zod";
import { METHODS, proveLinear } from "../engines/linear/prove.ts";
import type { PseudoBoolean } from "../trusted/languages/opb/parser.ts";
import { Budget } from "../trusted/languages/shared/budget.ts";
import { spendOnClauses } from "../trusted/languages/shared/linear/costs.ts";
import { constraintsOf } from "../trusted/links/shared/constraint.ts";
import { unlessStopped } from "./api/detour.ts";
import {
  type ArtifactKind,
  artifacts,
  defineArtifact,
  defineStage,
  type StageReport,
  type StageServices,
} from "./api/stage.ts";
import { announced, readingOptions } from "./read.ts";

export const linearProof: ArtifactKind = defineArtifact({ name: "linear", file: "counted.linear" });

/** A file's own linear constraints, or else its clauses as constraints. */
export async function readLinear({ subject, ...services }: StageServices): Promise<PseudoBoolean> {
  const { problem } = announced(await subject.asConstraints(), services);
  spendOnClauses(new Budget(subject.name, subject.source.savedBytes), problem.clauses);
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
  async run(context): Promise<StageReport> {
    const { outputs, options, memoryBytes, fallback, progress, record } = context;
    const formula = await readLinear(context);
    const detour = unlessStopped((stop) =>
      proveLinear(formula, outputs.proof.sink(), {
        method: options.method,
        memoryBytes,
        onProgress(counters): void {
          record(counters);
          progress(`${counters.decisions} decisions`);
        },
        onStuck: fallback && (() => stop({ giveWay: "its search meets only conflicts, and learns nothing from them" })),
      })
    );
    return { type: formula.type, detour };
  },
});
