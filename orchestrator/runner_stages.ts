/**
 * The two stages that the runner performs itself, because what they return can make a result `certified`. It knows
 * them by identity, so no other stage can pose as one.
 */
import { lazyOption, lazyOptional, lazyOptions } from "../stages/api/lazy_options.ts";
import { artifacts, defineStage, optional, type Stage } from "../stages/api/stage.ts";
import { adviceFolder } from "../stages/cubes/advice.ts";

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

export const FAN_OUT = defineStage({
  name: "fan-out",
  summary: "Runs a pipeline on each formula of a folder, each as its own job.",
  options: lazyOptions({
    pipeline: lazyOption(
      "direct",
      (z) => z.string().describe("What each job runs: a built-in name, or a path from this file"),
    ),
    set: lazyOption({}, (z) => z.record(z.string(), z.unknown()).describe("Options of that pipeline, by STAGE.OPTION")),
    executor: lazyOption("local", (z) => z.enum(["local", "slurm"]).describe("Where the jobs run")),
    sbatch: lazyOption([], (z) => z.array(z.string()).describe("Options added to sbatch")),
    attempts: lazyOption(3, (z) => z.int().positive().describe("How often a job is started if its worker dies")),
    patience: lazyOptional((z) =>
      z.number().positive().describe(
        "Seconds after which a part goes through this whole pipeline again, with twice the patience",
      )
    ),
    again: lazyOption({}, (z) => z.record(z.string(), z.unknown()).describe("Options for that, by STAGE.OPTION")),
  }),
  inputs: { parts: artifacts.parts, advice: optional(adviceFolder) },
  outputs: { certificates: artifacts.certificates, results: artifacts.results },
  cached: false,
  run,
});

export type FanOutContext = Parameters<typeof FAN_OUT.run>[0];
