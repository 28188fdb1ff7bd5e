import { type ByteSink, MemorySink } from "../../trusted/base/bytes.ts";
import { InputError, LimitError } from "../../trusted/base/errors.ts";
import type { Algebra } from "../../trusted/links/shared/linear/algebra.ts";
import { SlackPropagator } from "../../trusted/links/shared/linear/slack_propagator.ts";
import { Search } from "../../trusted/links/shared/linear/search.ts";
import { sweep } from "../../trusted/links/shared/linear/sweep.ts";
import type { PseudoBoolean } from "../../trusted/languages/opb/parser.ts";
import type { Work } from "../diagrams/interleave.ts";
import { Branching } from "./branching.ts";
import { sweepPlanOf } from "./plan.ts";
import { Progress } from "./progress.ts";
import { SearchWriter, writeSweep } from "./proof.ts";
import { TUNING } from "./tuning.ts";

const { cacheShare, cheapCost, decisionSteps, narrowCost, stepsPerState, sweepShare } = TUNING;
const DECISIONS_PER_REPORT = 1 << 11;

const yes = (): true => true;
/** Computes only whether there is a model. The decisions depend on nothing more, and the checker does the counting. */
const EXISTENCE: Algebra<true> = { one: true, times: yes, plus: yes, withLiteral: yes, withAll: yes };

export const METHODS = ["auto", "search", "sweep"] as const;

export type LinearCounters = { readonly decisions: number; readonly sweepSteps: number; readonly swept: number };

export interface LinearOptions {
  readonly method: typeof METHODS[number];
  readonly memoryBytes: number;
  readonly onProgress?: (counters: LinearCounters) => void;
  /** Called, again and again, while the search makes no progress and no narrow sweep runs beside it. */
  readonly onStuck?: () => void;
}

class SweepWon extends Error {}

/** Runs the search, and by turns with it a sweep. Throws `SweepWon`, having written nothing, if that ends first. */
function race(formula: PseudoBoolean, sink: ByteSink, rival: Work<unknown> | undefined, options: LinearOptions): void {
  const { memoryBytes, onProgress } = options;
  const counters = { decisions: 0, sweepSteps: 0, swept: 0 };
  /** The proof so far, for as long as the sweep may win. */
  let held = rival && new MemorySink();
  const release = (): void => {
    if (held !== undefined) sink.write(held.bytes());
    held = rival = undefined;
  };
  const writer = new SearchWriter({ write: (bytes) => (held ?? sink).write(bytes) });
  const propagator = new SlackPropagator(formula.variables, formula.constraints);
  const branching = new Branching(propagator, formula.shown);
  const progress = new Progress(propagator.trail, formula.constraints);
  const algebra = { ...EXISTENCE, withAll: (): true => (progress.fruitful++, true) };
  const search: Search<true> = new Search(propagator, formula.shown, algebra, (part) => {
    const steps = propagator.steps + branching.steps + decisionSteps * ++counters.decisions;
    while (rival !== undefined && stepsPerState * counters.sweepSteps < steps) {
      const { done, value } = rival.next();
      if (done) throw new SweepWon();
      counters.sweepSteps += value.steps;
      if (value.bytes > sweepShare * memoryBytes) release();
    }
    if (counters.decisions % DECISIONS_PER_REPORT === 0) {
      onProgress?.(counters);
      if (progress.isStuck(steps)) options.onStuck?.();
    }
    if (search.cacheBytes > cacheShare * memoryBytes) {
      search.forget();
      writer.forget();
    }
    const literal = branching.choose(part);
    progress.decide(literal);
    writer.decide(literal);
    return literal;
  });
  search.run();
  writer.flush();
  release();
  onProgress?.(counters);
}

/** Writes the proof of a search or of a sweep, whichever is found first. It depends on steps alone, not on time. */
export function proveLinear(formula: PseudoBoolean, sink: ByteSink, options: LinearOptions): void {
  const { method, memoryBytes, onProgress } = options;
  const isShown = formula.constraints.every(({ terms }) =>
    terms.every(({ literal }) => formula.shown[Math.abs(literal)])
  );
  if (method === "sweep" && !isShown) throw new InputError("a sweep cannot project; use the method search or auto");
  const plan = method === "search" || !isShown
    ? undefined
    : sweepPlanOf(formula.constraints, method === "sweep" ? memoryBytes / 2 : undefined);
  if (method === "sweep" && plan === undefined) throw new LimitError("the decision diagrams outgrew the memory limit");
  try {
    if (plan === undefined || (method === "auto" && plan.cost > cheapCost)) {
      const onStuck = (plan?.cost ?? Infinity) > narrowCost ? options.onStuck : undefined;
      return race(formula, sink, plan && sweep(formula, plan, EXISTENCE), { ...options, onStuck });
    }
  } catch (error) {
    if (!(error instanceof SweepWon)) throw error;
  }
  writeSweep(sink, plan!);
  onProgress?.({ decisions: 0, sweepSteps: 0, swept: 1 });
}
