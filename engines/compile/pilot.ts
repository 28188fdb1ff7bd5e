import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Portfolio } from "./portfolio.ts";
import { type TopDownOptions, trialRun } from "./top_down.ts";
import { TUNING } from "./tuning.ts";

/** Ends a pilot run when a single search for a model takes many conflicts. */
class Stalled extends Error {}

/** The options of a pilot run: a short run of the compiler without a proof. Run it inside `unlessStalled`. */
export const PILOT: TopDownOptions = {
  cacheBytes: TUNING.pilotCacheBytes,
  onStall(): never {
    throw new Stalled();
  },
};

/** The result of a pilot run, or undefined if it has stalled. */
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
