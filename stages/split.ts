import { z } from "zod";
import { split as splitProblem } from "../engines/cubes/split.ts";
import { writeDimacs } from "../formula/dimacs_writer.ts";
import { type ArtifactKind, artifacts, defineArtifact, defineStage } from "./api/stage.ts";

export const splitArtifact: ArtifactKind = defineArtifact({ name: "split", file: "split.cubes" });

/** Splits a formula into independent components, and those into cubes. */
export const split = defineStage({
  name: "split",
  summary: "Splits a formula into independent components, and those into cubes over shown variables.",
  options: z.object({
    workers: z.int().min(1).max(4096).optional().describe("How many will share the cubes; --jobs if absent"),
    cubesPerWorker: z.int().min(1).max(100).default(30).describe("More cubes even out the load, but repeat work"),
  }),
  inputs: { formula: artifacts.formula },
  outputs: { split: splitArtifact, parts: artifacts.parts },
  run({ inputs, outputs, options: { workers = 1, cubesPerWorker }, progress, record }): void {
    let parts = 0;
    const statistics = splitProblem(
      inputs.formula.problem(),
      outputs.split.sink(),
      workers * cubesPerWorker,
      (part) => {
        outputs.parts.file(`part-${++parts}.cnf`).write((sink) => writeDimacs(part, sink));
        progress(`${parts} cubes`);
      },
    );
    record({ ...statistics });
  },
});
