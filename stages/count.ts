import { checkScpog } from "../trusted/links/scpog/check.ts";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";

/** Ends a pipeline in which some step has no link, so that `check` could not lead back to the user's file. */
export const count = defineStage({
  name: "count",
  summary: "Counts a compiled formula without tracing it back to the input; the result is uncertified.",
  inputs: { formula: artifacts.formula, proof: artifacts.scpog },
  outputs: {},
  run({ inputs: { formula, proof } }): StageReport {
    const { verdict } = checkScpog(formula.problem(), proof.source(), { file: proof.name });
    return { estimate: { count: verdict.count, satisfiable: verdict.satisfiable, guarantee: verdict.guarantee } };
  },
});
