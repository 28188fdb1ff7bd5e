/** What `split` tells the job of each part. It passes through the cache, but into no certificate. */
import type { Advice } from "../../engines/compile/strategy.ts";
import { type ArtifactKind, defineArtifact, type InputArtifact } from "../api/stage.ts";

/** For the part `NAME.cnf`, the file `NAME.json`. */
export const adviceFolder: ArtifactKind = defineArtifact({ name: "advice", file: "advice", folder: true });
/** One of those files, as a job is given it. */
export const givenAdvice: ArtifactKind = defineArtifact({ name: "given-advice", file: "given.advice" });

export interface PartAdvice {
  /** Parts of higher cost start first. */
  readonly cost: number;
  readonly advice: Advice;
}

export function adviceText(advice: PartAdvice): string {
  return JSON.stringify(advice, (_, value) => value instanceof Int32Array ? Array.from(value) : value);
}

export function readAdvice(file: InputArtifact): PartAdvice {
  const { cost, advice } = JSON.parse(new TextDecoder().decode(file.bytes()));
  const strategy = { ...advice.strategy, places: Int32Array.from(advice.strategy.places) };
  return { cost, advice: { ...advice, strategy } };
}
