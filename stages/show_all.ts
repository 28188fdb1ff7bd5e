import { showAll as withoutProjection } from "../engines/forget/forget.ts";
import { artifacts, defineStage } from "./api/stage.ts";

/** The first step of `forget`. The count changes, so no certificate can pass through it. */
export const showAll = defineStage({
  name: "show-all",
  summary: "Drops a formula's projection and weights, so that its circuit speaks of every variable.",
  inputs: { formula: artifacts.formula },
  outputs: { formula: artifacts.formula },
  run({ inputs, outputs }): void {
    outputs.formula.writeProblem(withoutProjection(inputs.formula.problem()));
  },
});
