import { InputError } from "../../base/errors.ts";
import type { Problem } from "../../kernel/formula/problem.ts";

/** By proof system of the MICE family: the word on the `p` line of its files. Ours end in their format's version. */
export const MICE_HEADERS = {
  mice: "st",
  prime: "prime1",
  reform: "reform1",
  annotated: "annotated1",
  "semantic-reform": "semanticreform1",
  "semantic-annotated": "semanticannotated1",
} as const;

export type MiceSystem = keyof typeof MICE_HEADERS;

export const MICE_SYSTEMS = Object.keys(MICE_HEADERS) as readonly MiceSystem[];

/** Refuses a problem whose count is not the number of its models, times its factor. */
export function requirePlain(problem: Problem): void {
  const trait = problem.shown.includes(0, 1) ? "hidden variables" : problem.weights.size > 0 ? "weights" : undefined;
  if (trait === undefined) return;
  throw new InputError(
    `MICE proves plain counts only, and this formula has ${trait}; use the pipeline exact or direct`,
  );
}
