/**
 * The two stages that the runner performs itself, because what they return can make a result `certified`. It knows
 * them by identity, so no other stage can pose as one.
 */
import { z } from "zod";
import { artifacts, defineStage, type Stage } from "../stages/api/stage.ts";

function run(): never {
  throw new Error("This stage runs only as part of a pipeline");
}

export const CHECK: Stage = {
  name: "check",
  summary: "Checks the chain of links from the user's file on, and gathers it into the certificate.",
  inputs: {},
  outputs: { certificate: artifacts.certificate },
  cached: false,
  run,
};

function fanOutOptions() {
  return z.object({
    pipeline: z.string().default("direct").describe("What each job runs: a built-in name, or a path from this file"),
    set: z.record(z.string(), z.unknown()).default({}).describe("Options of that pipeline, by STAGE.OPTION"),
    executor: z.enum(["local", "slurm"]).default("local").describe("Where the jobs run"),
    sbatch: z.array(z.string()).default([]).describe("Options added to sbatch"),
    attempts: z.int().positive().default(3).describe("How often a job is started if its worker dies"),
    patience: z.number().positive().optional()
      .describe("Seconds after which a part goes through this whole pipeline again, with twice the patience"),
    again: z.record(z.string(), z.unknown()).default({}).describe("Options for that, by STAGE.OPTION"),
  });
}

let schema: ReturnType<typeof fanOutOptions> | undefined;

export const FAN_OUT = defineStage({
  name: "fan-out",
  summary: "Runs a pipeline on each formula of a folder, each as its own job.",
  // Built on first use, since every run loads this module.
  get options() {
    return schema ??= fanOutOptions();
  },
  inputs: { parts: artifacts.parts },
  outputs: { certificates: artifacts.certificates, results: artifacts.results },
  cached: false,
  run,
});

export type FanOutContext = Parameters<typeof FAN_OUT.run>[0];
