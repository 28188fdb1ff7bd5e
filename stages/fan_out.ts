import { z } from "zod";
import { artifacts, defineStage, optional } from "./api/stage.ts";
import { adviceFolder } from "./cubes/advice.ts";

export const fanOut = defineStage({
  name: "fan-out",
  summary: "Runs a pipeline on each formula of a folder, each as its own job.",
  options: z.object({
    pipeline: z.string().default("direct").describe("What each job runs: a built-in name, or a path from this file"),
    set: z.record(z.string(), z.unknown()).default({}).describe("Options of that pipeline, by STAGE.OPTION"),
    executor: z.enum(["local", "slurm"]).default("local").describe("Where the jobs run"),
    sbatch: z.array(z.string()).default([]).describe("Options added to sbatch"),
    maxTasks: z.int().positive().optional().describe("The most tasks on Slurm at once, queued ones included"),
    attempts: z.int().positive().default(3).describe("How often a job is started if its worker dies"),
    patience: z.number().positive().optional()
      .describe("Seconds after which a part goes through this whole pipeline again, with twice the patience"),
    again: z.record(z.string(), z.unknown()).default({}).describe("Options for that, by STAGE.OPTION"),
  }),
  inputs: { parts: artifacts.parts, advice: optional(adviceFolder) },
  outputs: { certificates: artifacts.certificates, results: artifacts.results },
  cached: false,
  run: (context) => context.runner.fanOut(context as never),
});

export type FanOutContext = Parameters<typeof fanOut.run>[0];
