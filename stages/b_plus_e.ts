import { preprocess } from "../engines/preprocess/preprocess.ts";
import { lazyOption, lazyOptions } from "./api/lazy_options.ts";
import { artifacts, defineStage, optional } from "./api/stage.ts";
import { givenAdvice, readAdvice } from "./cubes/advice.ts";
import { effortOption, gatesArtifact, readGates, reduce, reduction } from "./preprocess/shared.ts";

export const bPlusE = defineStage({
  name: "b-plus-e",
  summary: "Hides defined variables and eliminates hidden ones, in turns, and proves that the count is kept.",
  options: lazyOptions({
    goal: lazyOption("compiling", (z) =>
      z.enum(["compiling", "hashing"])
        .describe("compiling ends with the defined variables shown; hashing hides all it can")),
    effort: effortOption,
  }),
  inputs: { formula: artifacts.formula, gates: optional(gatesArtifact), advice: optional(givenAdvice) },
  ...reduction,
  run(context): void {
    const { inputs, options } = context;
    const effort = options.effort * (inputs.advice === undefined ? 1 : readAdvice(inputs.advice).preprocessing);
    reduce(
      context,
      (problem, proof) => preprocess(problem, proof, { ...options, effort, gates: readGates(inputs.gates, problem) }),
    );
  },
});
