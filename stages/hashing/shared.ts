import { z } from "zod";
import { InputError } from "../../trusted/base/errors.ts";
import { MIN_DELTA, MIN_EPSILON } from "../../trusted/links/shared/estimate.ts";
import { isWeighted, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { type ArtifactKind, defineArtifact, type InputArtifact } from "../api/stage.ts";

export const epsilon = z.number().min(MIN_EPSILON).default(0.8)
  .describe("Tolerance: the count should be within a factor of 1 + epsilon");
export const delta = z.number().min(MIN_DELTA).lt(1).default(0.2)
  .describe("The chance that the count is outside the tolerance");
export const seed = z.int().optional().describe("Makes the random bits repeatable");

export const randomBitsKind: ArtifactKind = defineArtifact({ name: "random-bits", file: "hashed.rand" });
/** A `Draw`, as JSON. */
export const drawKind: ArtifactKind = defineArtifact({ name: "draw", file: "draw.json" });

/** How, and for what, random bits were drawn. */
export interface Draw {
  /** From which they were derived. Absent for the bits of a file. */
  readonly seed?: string;
  readonly delta: number;
  /** There are enough for the rounded form, at any epsilon, and maybe not for the classical one. */
  readonly rounded?: boolean;
  /** Of the formula artifact, which was finished before the draw. */
  readonly formulaSha256: string;
}

export function unweightedProblem(formula: InputArtifact): Problem {
  const problem = formula.problem();
  if (isWeighted(problem.type)) throw new InputError("hashing cannot count a weighted problem; use --pipeline exact");
  return problem;
}
