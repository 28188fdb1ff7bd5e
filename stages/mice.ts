import { z } from "zod";
import { writeMice } from "../engines/mice/write_mice.ts";
import { checkedCircuit } from "../trusted/links/scpog/check.ts";
import { MICE_SYSTEMS, requirePlain } from "../trusted/links/shared/mice_systems.ts";
import { artifacts, defineArtifact, defineStage } from "./api/stage.ts";

const trace = defineArtifact({ name: "mice", file: "counted.mice" });

/** Follows the decisions of a compiled circuit and writes them as a proof of the MICE family. */
export const mice = defineStage({
  name: "mice",
  summary: "Follows the decisions of a compiled circuit and writes them as a proof of the MICE family.",
  options: z.object({
    system: z.enum(MICE_SYSTEMS).default("mice")
      .describe(
        "The proof system: MICE, MICE', MICE' with Reform, an annotated Decision-DNNF, or the semantic form of the last two",
      ),
  }),
  inputs: { formula: artifacts.formula, proof: artifacts.scpog },
  outputs: { trace },
  link: { kind: "mice", files: { proof: "outputs.trace" } },
  run({ inputs, outputs, options, record }): void {
    const problem = inputs.formula.problem();
    requirePlain(problem);
    const { circuit } = checkedCircuit(problem, inputs.proof.source(), inputs.proof.name);
    record(writeMice(problem, outputs.trace.sink(), { circuit, system: options.system }));
  },
});
