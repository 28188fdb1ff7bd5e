import { z } from "zod";
import { CLUSTERINGS } from "../engines/diagrams/clusters.ts";
import { countByDiagrams } from "../engines/diagrams/count.ts";
import { ORDERS } from "../engines/diagrams/orders.ts";
import type { PseudoBoolean } from "../trusted/languages/opb/parser.ts";
import { artifacts, defineStage, type InputArtifact, type StageReport, type StageServices } from "./api/stage.ts";
import { readLinear } from "./linear.ts";
import { readingOptions } from "./read.ts";

/** The tables' share of the memory limit. The rest is for their copies while they grow, and for garbage. */
const MEMORY_SHARE = 0.5;

export const diagramOptions = z.object({
  ...readingOptions,
  order: z.enum(["auto", ...ORDERS]).default("auto").describe("The order of the variables in a diagram"),
  clustering: z.enum(["auto", "sweep", ...CLUSTERINGS]).default("auto").describe("How diagrams are multiplied"),
  clusterOrder: z.enum(ORDERS).default("min-fill").describe("The order of the variables that forms the clusters"),
  backbone: z.boolean().default(true).describe("Fix the variables that have one value in all models"),
  deletion: z.boolean().default(true).describe("Drop short constraints that the others imply"),
});

type Context = StageServices & {
  readonly options: z.output<typeof diagramOptions>;
  readonly inputs: { readonly input: InputArtifact };
};

export async function countedByDiagrams(
  context: Context,
): Promise<{ report: StageReport; formula: PseudoBoolean; sweepOrder?: readonly number[] }> {
  const { inputs, options, memoryBytes, progress, record } = context;
  const formula = await readLinear(inputs.input, options, context);
  const { count, satisfiable, counters, sweepOrder } = countByDiagrams(formula, {
    ...options,
    memoryBytes: memoryBytes * MEMORY_SHARE,
    onProgress: (steps) => progress(`${steps} steps`),
  });
  record(counters);
  return { report: { type: formula.type, estimate: { count, satisfiable, guarantee: "exact" } }, formula, sweepOrder };
}

export const diagrams = defineStage({
  name: "diagrams",
  summary: "Counts linear constraints exactly by dynamic programming over algebraic decision diagrams.",
  options: diagramOptions,
  inputs: { input: artifacts.input },
  outputs: {},
  run: async (context) => (await countedByDiagrams(context)).report,
});
