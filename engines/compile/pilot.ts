import type { Problem } from "../../trusted/formula/problem.ts";
import { Portfolio } from "./portfolio.ts";
import { type TopDownOptions, trialRun } from "./top_down.ts";
import { TUNING } from "./tuning.ts";

/** A hard search for a model is more than a pilot run affords. */
class Stalled extends Error {}

/** For a short search without a proof, which `unlessStalled` must enclose. */
export const PILOT: TopDownOptions = {
  cacheBytes: TUNING.pilotCacheBytes,
  onStall(): never {
    throw new Stalled();
  },
};

export function unlessStalled<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Stalled) return undefined;
    throw error;
  }
}

/** Whether the compiler's first strategy gets through a problem with this much effort. */
export function finishesWithin(problem: Problem, effort: number): boolean {
  const trial = trialRun(problem, PILOT);
  return unlessStalled(() => !trial.start() || trial.advance(new Portfolio(problem, trial).first(), effort)) ??
    false;
}
