import { MemorySink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { stepWriter } from "../scpog/forms.ts";
import { Portfolio } from "./portfolio.ts";
import { ScpogWriter } from "./scpog_writer.ts";
import { TopDown, type TopDownOptions } from "./top_down.ts";
import { TUNING } from "./tuning.ts";

/** Ends a pilot run when a single search for a model takes many conflicts. */
class Stalled extends Error {}

/** The options of a pilot run: a short run of the compiler. Run it inside `unlessStalled`. */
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

/** A pilot run that has got through its problem, which then need not be compiled again. */
export interface FinishedPilot {
  readonly problem: Problem;
  /** In the binary form. */
  readonly proof: Uint8Array;
  readonly counters: Readonly<Record<string, number>>;
}

/** Compiles a problem with the compiler's first strategy, if this much effort suffices. */
export function compiledWithin(problem: Problem, effort: number): FinishedPilot | undefined {
  const sink = new MemorySink();
  const steps = stepWriter(sink, "binary");
  steps.expectDeaths();
  const writer = new ScpogWriter(problem, steps);
  const trial = new TopDown(problem, writer, PILOT);
  return unlessStalled(() => {
    if (trial.start()) {
      if (!trial.advance(new Portfolio(problem, trial).first(), effort)) return undefined;
      trial.finish();
    }
    writer.end();
    const { decisions, cdcl: { conflicts } } = trial;
    return {
      problem,
      proof: sink.bytes(),
      counters: { decisions, conflicts, effort: trial.effort, nodes: writer.nodes },
    };
  });
}
