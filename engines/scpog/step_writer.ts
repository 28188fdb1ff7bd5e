import type { StepHandler } from "../../trusted/kernel/formula/scpog.ts";

export interface StepWriter extends StepHandler {
  /** Ends the proof, and hands what is buffered to the sink. */
  end(): void;
}

function ignore(): void {}

/** For a search whose proof nobody reads. */
export const DISCARD: StepWriter = {
  expectDeaths: ignore,
  node: ignore,
  lemma: ignore,
  deletion: ignore,
  root: ignore,
  deaths: ignore,
  end: ignore,
};
