import { z } from "zod";
import { split as splitProblem } from "../engines/cubes/split.ts";
import { writeDimacs } from "../engines/dimacs/writer.ts";
import { type ArtifactKind, artifacts, defineArtifact, defineStage } from "./api/stage.ts";
import { adviceFolder } from "./cubes/advice.ts";

export const splitArtifact: ArtifactKind = defineArtifact({ name: "split", file: "split.cubes" });

/** Splits a formula into independent components, and those into cubes. */
export const split = defineStage({
  name: "split",
  summary: "Splits a formula into independent components, and those into cubes over shown variables.",
  options: z.object({
    workers: z.int().min(1).max(4096).optional().describe("How many will share the cubes; --jobs if absent"),
    cubesPerWorker: z.int().min(1).max(100).optional()
      .describe("30 if absent, but fewer where they would be small or repeat much work"),
    components: z.int().min(1).max(4096).optional()
      .describe("The most components that get jobs of their own; as many as there may be cubes if absent"),
  }),
  inputs: { formula: artifacts.formula },
  outputs: { split: splitArtifact, parts: artifacts.parts, advice: adviceFolder },
  run({ inputs, outputs, options: { workers = 1, ...limits }, progress, record }): void {
    let parts = 0;
    const statistics = splitProblem(inputs.formula.problem(), outputs.split.sink(), {
      workers,
      ...limits,
      onPart(problem, advice): void {
        outputs.parts.file(`part-${++parts}.cnf`).write((sink) => writeDimacs(problem, sink));
        outputs.advice.file(`part-${parts}.json`).write(JSON.stringify(advice));
        progress(`${parts} cubes`);
      },
    });
    record({ ...statistics });
  },
});
