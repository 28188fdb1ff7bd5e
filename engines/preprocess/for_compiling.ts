import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Attempt, type Candidate } from "./attempt.ts";
import { SAFE_BOUNDS } from "./eliminate.ts";
import type { Gate } from "./gates.ts";
import { enumerationTicks } from "./predict.ts";
import { conclude } from "./proof.ts";
import { restructure } from "./restructure.ts";
import { eliminateInRounds, type Prediction, type Rounds } from "./rounds.ts";
import type { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";

const { circuitGrowths, easyTicks, growths, leastOutputs, mostUndefined } = TUNING;
const AGGRESSIVE: Rounds = { growths, keepDefinitions: false };
const FOR_CIRCUITS: Rounds = { growths: circuitGrowths, keepDefinitions: true };
const MILD: Rounds = { growths: [], keepDefinitions: false };

/** Runs techniques in some order. Returns undefined if that order does not suit the formula. */
type Schedule = (simplifier: Simplifier) => Prediction | undefined;

/**
 * If the formula is a circuit, shows the outputs of its gates, so that the compiler may branch on them. Otherwise it
 * eliminates the hidden variables under growing bounds, and starts again without growth if that only bloats the formula.
 * The result is then restructured. Without a sink no proof is kept.
 */
export function reduceForCompiling(
  problem: Problem,
  sink: ByteSink | undefined,
  gates: readonly Gate[],
  effort: number,
): Candidate {
  const run = (schedule: Schedule): Prediction & { attempt: Attempt } | undefined => {
    const attempt = new Attempt(problem, { effort, keepsProof: sink !== undefined });
    const prediction = schedule(attempt.simplifier);
    return prediction && { ...prediction, attempt };
  };
  let best = run(keepGates) ?? run((simplifier) => eliminateInRounds(simplifier, AGGRESSIVE))!;
  if (best.bloated) best = run((simplifier) => eliminateInRounds(simplifier, MILD))!;
  const chosen = restructure(best.attempt, {
    predictedTicks: best.predictedTicks,
    alongGates: () => run((simplifier) => eliminateGates(simplifier, gates))?.attempt.snapshot(),
  });
  if (sink !== undefined) {
    sink.write(chosen.steps);
    conclude(sink, chosen.problem);
  }
  return chosen;
}

/** The schedule for a circuit. It also settles a formula that is easy, or too large for SAT calls at this effort. */
function keepGates(simplifier: Simplifier): Prediction | undefined {
  const { shown, hidden, literals } = simplifier.measure();
  if (!simplifier.affordsOracle()) {
    simplifier.eliminate(SAFE_BOUNDS);
    return { predictedTicks: Infinity };
  }
  const predictedTicks = hidden > 0 ? enumerationTicks(shown, literals) : simplifier.predictTicks();
  if (predictedTicks <= easyTicks) return { predictedTicks };
  simplifier.showLocallyDefined();
  if (simplifier.measure().hidden > mostUndefined * hidden) return undefined;
  simplifier.eliminate(SAFE_BOUNDS);
  return { ...eliminateInRounds(simplifier, AGGRESSIVE), bloated: false };
}

/** Eliminates only the outputs of gates, so that a circuit keeps its inputs. */
function eliminateGates(simplifier: Simplifier, gates: readonly Gate[]): Prediction | undefined {
  simplifier.hideGateOutputs(gates, "earliest");
  const { shown, hidden } = simplifier.measure();
  return hidden < leastOutputs * shown ? undefined : eliminateInRounds(simplifier, FOR_CIRCUITS);
}
