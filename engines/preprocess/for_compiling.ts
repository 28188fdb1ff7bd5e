import { type ByteSink, MemorySink } from "../../formula/bytes.ts";
import type { Problem } from "../../formula/problem.ts";
import type { EliminationBounds } from "./eliminate.ts";
import type { Gate } from "./gates.ts";
import { predictTicks } from "./predict.ts";
import { PASS_TICKS, Simplifier } from "./simplifier.ts";
import { Workspace } from "./workspace.ts";

/** Eliminations that cannot make a formula harder to compile. */
export const SAFE_BOUNDS: EliminationBounds = { growth: 4, resolventSize: 12, shown: true, keepWidth: true };
const GROWTHS = [4, 16, 32, 64, 128, 256, 512, 1024];
const LONGEST_RESOLVENT = 30;

/** A formula that promises to compile within this many ticks gets no more work. */
const EASY_TICKS = 3e5;
const TOTAL_TICKS = 24 * PASS_TICKS;
/** For each hundredth of the hidden variables that a round removes, the literals may grow by this many hundredths. */
const EXCHANGE_RATE = 4;
/** A round that leaves many hidden variables and removes less than this share of them is the last. */
const LEAST_GAIN = 0.05;
const MANY_HIDDEN = 30;
/** Rounds that multiply the literals by this and leave a third of the hidden variables have done harm. */
const BLOAT = 1.5;
/** A formula is a circuit if its gates leave no more than this share of the hidden variables undefined. */
const MOST_UNDEFINED = 0.15;
/** With fewer gate outputs for each other variable, eliminating them is not tried beside keeping them. */
const LEAST_OUTPUTS = 0.2;

export function boundsFor(growth: number): EliminationBounds {
  return { growth, resolventSize: Math.min(LONGEST_RESOLVENT, 12 + growth / 4), shown: true, keepWidth: false };
}

interface Attempt {
  readonly problem: Problem;
  readonly proof: MemorySink;
  readonly predictedTicks: number;
}

/** Returns the ticks that compiling its result is predicted to take, or undefined if it does not suit the formula. */
type Schedule = (simplifier: Simplifier) => number | undefined;

/**
 * A circuit can be compiled with its gates shown, to branch on, or with them eliminated. Either can be exponentially
 * better, so where the first does not look easy both are tried, and the one of lower width is kept.
 */
export function reduceForCompiling(problem: Problem, sink: ByteSink, gates: readonly Gate[], effort: number): Problem {
  const attempt = (schedule: Schedule): Attempt | undefined => {
    const proof = new MemorySink();
    const space = new Workspace(problem, proof);
    const predictedTicks = schedule(new Simplifier(space, effort));
    return predictedTicks === undefined ? undefined : { problem: space.finish(), proof, predictedTicks };
  };
  let best = attempt(keepGates);
  if (best === undefined) {
    best = attempt((simplifier) => eliminateHidden(simplifier, false)) ??
      attempt((simplifier) => eliminateHidden(simplifier, false, []))!;
  } else if (best.predictedTicks > EASY_TICKS) {
    const other = attempt((simplifier) => eliminateGates(simplifier, gates));
    if (other !== undefined && other.predictedTicks < best.predictedTicks) best = other;
  }
  sink.write(best.proof.bytes());
  return best.problem;
}

/** Suits a formula whose hidden variables, if any, are mostly gate outputs, and one whose shown ones are very few. */
function keepGates(simplifier: Simplifier): number | undefined {
  const { space } = simplifier;
  const { shown, hidden } = simplifier.census();
  if (hidden > 0 && 2 ** shown * space.literalCount <= 4 * EASY_TICKS) return EASY_TICKS;
  simplifier.showLocallyDefined();
  if (simplifier.census().hidden > MOST_UNDEFINED * hidden) return undefined;
  simplifier.eliminate(SAFE_BOUNDS);
  return eliminateHidden(simplifier, false);
}

function eliminateGates(simplifier: Simplifier, gates: readonly Gate[]): number | undefined {
  simplifier.hideGateOutputs(gates);
  const { shown, hidden } = simplifier.census();
  return hidden < LEAST_OUTPUTS * shown ? undefined : eliminateHidden(simplifier, true);
}

/**
 * The compiler cannot split a formula at a hidden variable, so each one less is worth many clauses. Rounds with growing
 * bounds go on while they remove hidden variables faster than the formula grows; SAT calls shrink it in between.
 * Removing a blocked clause may leave a gate's output undefined, so `keepDefinitions` puts that off until it is shown.
 * It is a `Schedule`, and does not suit a formula that the rounds only bloat.
 */
function eliminateHidden(
  simplifier: Simplifier,
  keepDefinitions: boolean,
  growths: readonly number[] = GROWTHS,
): number | undefined {
  const { space, effort } = simplifier;
  if (simplifier.census().hidden > 0) simplifier.eliminate(boundsFor(0));
  const start = space.ticks;
  const first = { hidden: simplifier.census().hidden, literals: space.literalCount };
  let predicted = predictTicks(space);
  if (predicted <= EASY_TICKS) return predicted;
  simplifier.propagate(effort * Math.min(PASS_TICKS, predicted));
  for (const growth of growths) {
    const ticks = Math.min(effort * PASS_TICKS, effort * Math.min(TOTAL_TICKS, predicted) - (space.ticks - start));
    if (ticks <= 0) break;
    const before = { hidden: simplifier.census().hidden, literals: space.literalCount };
    if (before.hidden > 0) {
      if (!keepDefinitions) simplifier.removeBlocked();
      simplifier.eliminate(boundsFor(growth));
      simplifier.propagate(ticks);
    }
    simplifier.sweep(true, ticks);
    simplifier.sparsify(!keepDefinitions, ticks);
    predicted = predictTicks(space);
    const { hidden } = simplifier.census();
    if (hidden === 0 || predicted <= EASY_TICKS) break;
    const gain = 1 - hidden / before.hidden;
    if (space.literalCount > before.literals * (1 + EXCHANGE_RATE * gain)) break;
    if (gain < LEAST_GAIN && hidden > MANY_HIDDEN) break;
  }
  if (predicted <= EASY_TICKS) return predicted;
  const isBloated = space.literalCount > BLOAT * first.literals && simplifier.census().hidden > first.hidden / 3;
  if (isBloated && growths.length > 0) return undefined;
  simplifier.eliminate(boundsFor(0));
  simplifier.showDefined();
  simplifier.removeBlocked();
  return predictTicks(space);
}
