import { z } from "zod";
import { cutClauses as engine } from "../engines/preprocess/cut_clauses.ts";
import { artifacts, defineStage } from "./api/stage.ts";
import { reduce, reduction } from "./preprocess/shared.ts";

export const cutClauses = defineStage({
  name: "cut-clauses",
  summary: "Cuts long clauses into chains of short ones, so that their variables need not meet in one table.",
  options: z.object({ longest: z.int().min(3).default(12).describe("The most literals of a clause that stays whole") }),
  inputs: { formula: artifacts.formula },
  ...reduction,
  run(context): void {
    reduce(context, (problem, proof) => engine(problem, proof, context.options.longest));
  },
});
