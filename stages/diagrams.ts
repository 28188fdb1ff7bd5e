import { z } from "zod";
import { CLUSTERINGS } from "../engines/diagrams/clusters.ts";
import { countByDiagrams } from "../engines/diagrams/count.ts";
import { ORDERS } from "../engines/diagrams/orders.ts";
import { sweepPlanAlong } from "../engines/linear/plan.ts";
import { writeSweep } from "../engines/linear/proof.ts";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";
import { linearProof, readLinear } from "./linear.ts";
import { readingOptions } from "./read.ts";

/** The tables' share of the memory limit. The rest is for their copies while they grow, and for garbage. */
const MEMORY_SHARE = 0.5;

const diagramOptions = z.object({
  ...readingOptions,
  order: z.enum(["auto", ...ORDERS]).default("auto").describe("The order of the variables in a diagram"),
  clustering: z.enum(["auto", "sweep", ...CLUSTERINGS]).default("auto").describe("How diagrams are multiplied"),
  clusterOrder: z.enum(ORDERS).default("min-fill").describe("The order of the variables that forms the clusters"),
  backbone: z.boolean().default(true).describe("Fix the variables that have one value in all models"),
  deletion: z.boolean().default(true).describe("Drop short constraints that the others imply"),
});

export const diagrams = defineStage({
  name: "diagrams",
  summary: "Counts linear constraints over algebraic decision diagrams, with a proof if one sweep finds the count.",
  options: diagramOptions,
  inputs: { input: artifacts.input },
  outputs: { proof: linearProof },
  link: { kind: "linear", files: { proof: "outputs.proof" } },
  async run(context): Promise<StageReport> {
    const { outputs, options, memoryBytes, progress, record } = context;
    const formula = await readLinear(context);
    const { count, satisfiable, counters, sweepOrder } = countByDiagrams(formula, {
      ...options,
      memoryBytes: memoryBytes * MEMORY_SHARE,
      onProgress: (steps) => progress(`${steps} steps`),
    });
    record(counters);
    outputs.proof.write((sink) => sweepOrder && writeSweep(sink, sweepPlanAlong(formula.constraints, sweepOrder)));
    return { type: formula.type, estimate: { count, satisfiable, guarantee: "exact" }, unproved: !sweepOrder };
  },
});
