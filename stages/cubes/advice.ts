/** What `split` tells the job of each part. It passes through the cache, but into no certificate. */
import type { PartAdvice } from "../../engines/cubes/split.ts";
import { type ArtifactKind, defineArtifact, type InputArtifact } from "../api/stage.ts";

/** For the part `NAME.cnf`, the file `NAME.json`. */
export const adviceFolder: ArtifactKind = defineArtifact({ name: "advice", file: "advice", folder: true });
/** One of those files, as a job is given it. */
export const givenAdvice: ArtifactKind = defineArtifact({ name: "given-advice", file: "given.advice" });

export function readAdvice(file: InputArtifact): PartAdvice {
  return JSON.parse(new TextDecoder().decode(file.bytes()));
}
