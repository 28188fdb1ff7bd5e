/** Hands a pilot run that has finished during preprocessing on to `compile`. */
import type { FinishedPilot } from "../../engines/compile/pilot.ts";
import { stepWriter } from "../../engines/scpog/forms.ts";
import { deserialise, serialise } from "../../system/serialise.ts";
import { memorySource } from "../../trusted/base/bytes.ts";
import { differingPart } from "../../trusted/kernel/formula/difference.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type ArtifactKind, defineArtifact, type InputArtifact, type OutputArtifact } from "../api/stage.ts";

export const pilotArtifact: ArtifactKind = defineArtifact({ name: "pilot", file: "pilot.bin" });

export function writePilot(artifact: OutputArtifact, pilot?: FinishedPilot): void {
  artifact.write((sink) => serialise({ pilot }, sink));
}

/** Undefined unless a pilot run has finished on this very problem. A later stage may have changed the formula. */
export function pilotOf(problem: Problem, artifact?: InputArtifact): FinishedPilot | undefined {
  const pilot = artifact && deserialise<{ pilot?: FinishedPilot }>(artifact.bytes()).pilot;
  return pilot && differingPart(pilot.problem, problem) === undefined ? pilot : undefined;
}

export async function writeProofOf({ proof }: FinishedPilot, output: OutputArtifact): Promise<void> {
  const { readerOf } = await import("../../trusted/links/scpog/reader.ts");
  const steps = stepWriter(output.sink(), output.form);
  readerOf(memorySource(proof), "the pilot run's proof").read(steps);
  steps.end();
}
