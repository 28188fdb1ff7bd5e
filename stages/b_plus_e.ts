import { z } from "zod";
import type { FinishedPilot } from "../engines/compile/pilot.ts";
import { preprocess } from "../engines/preprocess/preprocess.ts";
import { artifacts, defineStage, optional } from "./api/stage.ts";
import { givenAdvice, readAdvice } from "./cubes/advice.ts";
import { pilotArtifact, writePilot } from "./preprocess/pilot.ts";
import { effortOption, gatesArtifact, readGates, reduce, reduction } from "./preprocess/shared.ts";

export const bPlusE = defineStage({
  name: "b-plus-e",
  summary: "Hides defined variables and eliminates hidden ones, in turns, and proves that the count is kept.",
  options: z.object({
    goal: z.enum(["compiling", "hashing"]).default("compiling")
      .describe("compiling ends with the defined variables shown; hashing hides all it can"),
    effort: effortOption,
    pilot: z.boolean().default(false).describe("For hashing: stop before the SAT calls if a pilot run is easy"),
  }),
  inputs: { formula: artifacts.formula, gates: optional(gatesArtifact), advice: optional(givenAdvice) },
  outputs: { ...reduction.outputs, pilot: pilotArtifact },
  link: reduction.link,
  run(context): void {
    const { inputs, options } = context;
    const effort = options.effort * (inputs.advice === undefined ? 1 : readAdvice(inputs.advice).preprocessing);
    let pilot: FinishedPilot | undefined;
    reduce(context, (problem, proof) => {
      const gates = readGates(inputs.gates, problem);
      return preprocess(problem, proof, { ...options, effort, gates, onCompiled: (finished) => pilot = finished });
    });
    writePilot(context.outputs.pilot, pilot);
  },
});
