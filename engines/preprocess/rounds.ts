import { boundsFor } from "./eliminate.ts";
import type { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";

const { bloatFactor, easyTicks, growthPerGain, leastGain, manyHidden, techniqueTicks, totalRuns } = TUNING;
const { bloatDivisor, definedGrowths, definedRuns, leastDefinedGain, denseLiterals, keptShare } = TUNING;

export interface Rounds {
  /** For each round: how many more clauses an elimination may add than it removes. */
  readonly growths: readonly number[];
  /** Removing a blocked clause may leave a gate's output undefined. This puts that off until the output is shown. */
  readonly keepDefinitions: boolean;
}

export interface Prediction {
  /** The predicted work of compiling the result. */
  readonly predictedTicks: number;
  /** Whether the formula was better before the rounds. */
  readonly bloated?: boolean;
}

/**
 * The compiler cannot cut a formula at a hidden variable, so removing one is worth many clauses. Rounds go on while
 * they remove hidden variables faster than the formula grows, and spend no more than compiling is predicted to take.
 * SAT calls shrink the formula in between, which is what lets the next round get further.
 */
export function eliminateInRounds(simplifier: Simplifier, { growths, keepDefinitions }: Rounds): Prediction {
  const { formula, effort } = simplifier;
  const hiddenAtStart = simplifier.measure().hidden;
  if (hiddenAtStart > 0) simplifier.eliminate(boundsFor(0));
  const first = { ...simplifier.measure(), ticks: formula.ticks };
  if (first.hidden >= keptShare * hiddenAtStart && first.literals > denseLiterals * (first.hidden + first.shown)) {
    return { predictedTicks: Infinity };
  }
  let predictedTicks = simplifier.predictTicks();
  if (predictedTicks <= easyTicks) return { predictedTicks };
  simplifier.propagate(effort * Math.min(techniqueTicks, predictedTicks));
  for (const growth of growths) {
    const spare = effort * Math.min(totalRuns * techniqueTicks, predictedTicks) - (formula.ticks - first.ticks);
    if (spare <= 0) break;
    const ticks = Math.min(effort * techniqueTicks, spare);
    const before = simplifier.measure();
    if (before.hidden > 0) {
      if (!keepDefinitions) simplifier.removeBlocked();
      simplifier.eliminate(boundsFor(growth));
      simplifier.propagate(ticks);
    }
    simplifier.satProbe(true, ticks);
    simplifier.sparsify(!keepDefinitions, ticks);
    predictedTicks = simplifier.predictTicks();
    if (predictedTicks <= easyTicks) return { predictedTicks };
    const { hidden, literals } = simplifier.measure();
    if (hidden === 0) break;
    const gain = 1 - hidden / before.hidden;
    if (literals > before.literals * (1 + growthPerGain * gain) || (gain < leastGain && hidden > manyHidden)) break;
  }
  simplifier.eliminate(boundsFor(0));
  simplifier.showDefined();
  const last = simplifier.measure();
  simplifier.removeBlocked();
  const bloated = last.literals > bloatFactor * first.literals && last.hidden > first.hidden / bloatDivisor;
  return { predictedTicks: simplifier.predictTicks(), bloated };
}

/** Eliminates defined shown variables under growing bounds, for as long as each round removes many. */
export function eliminateDefinedInRounds(simplifier: Simplifier, predictedTicks: number): void {
  const ticks = simplifier.effort * Math.min(techniqueTicks, predictedTicks);
  for (const growth of definedGrowths) {
    const before = simplifier.measure().shown;
    simplifier.eliminateDefined(growth, definedRuns * ticks);
    const gone = before - simplifier.measure().shown;
    if (gone > leastGain * before) {
      simplifier.propagate(ticks);
      simplifier.satProbe(true, ticks);
      simplifier.sparsify(false, ticks);
    } else if (growth === 0) simplifier.satProbe(false, ticks);
    if (growth > 0 && gone <= leastDefinedGain * before) return;
  }
}
