import { type ByteSink, MemorySink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/formula/problem.ts";
import { finishesWithin } from "../compile/pilot.ts";
import { SAFE_BOUNDS } from "./eliminate.ts";
import type { Gate } from "./gates.ts";
import { enumerationTicks, predictTicks, widthOf } from "./predict.ts";
import { conclude } from "./proof.ts";
import { eliminateDefinedInRounds, eliminateInRounds, type Prediction, type Rounds } from "./rounds.ts";
import { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";
import { WorkingFormula } from "./working_formula.ts";

const { easyTicks, fewHidden, growths, mostUndefined, pilotEffort } = TUNING;
const { addedClauses, addedWidth, leastDefinedGain, literalsPerAdded, mostAdded, narrowWidth, widening, widthTicks } =
  TUNING;
const { circuitGrowths, decomposableLiterals, leastOutputs, mostPilotEffort, pilotPerLiteral, trivialWidth } = TUNING;
const AGGRESSIVE: Rounds = { growths, keepDefinitions: false };
const FOR_CIRCUITS: Rounds = { growths: circuitGrowths, keepDefinitions: true };
const MILD: Rounds = { growths: [], keepDefinitions: false };

/** A problem, and the steps that lead to it. */
interface Result {
  readonly problem: Problem;
  readonly steps: Uint8Array;
}

interface Attempt extends Prediction {
  readonly simplifier: Simplifier;
  /** Where it stands now. It may go on afterwards. */
  result(): Result;
}

/** Returns undefined if it does not suit the formula. */
type Schedule = (simplifier: Simplifier) => Prediction | undefined;

/**
 * A circuit gets its gates shown, to branch on. Other formulas have their hidden variables forced out, unless that only
 * bloats them. What then has few hidden variables and is not easy is restructured. Without a sink no proof is kept.
 */
export function reduceForCompiling(
  problem: Problem,
  sink: ByteSink | undefined,
  gates: readonly Gate[],
  effort: number,
): Problem {
  const added = Math.min(Math.floor(problem.clauses.starts[problem.clauses.count] / literalsPerAdded), mostAdded);
  const attempt = (schedule: Schedule): Attempt | undefined => {
    const proof = new MemorySink();
    const formula = new WorkingFormula(problem, sink === undefined ? { write(): void {} } : proof, added);
    const simplifier = new Simplifier(formula, effort);
    const prediction = schedule(simplifier);
    return prediction &&
      { ...prediction, simplifier, result: () => ({ problem: formula.result(), steps: proof.bytes() }) };
  };
  let best = attempt(keepGates) ?? attempt((simplifier) => eliminateInRounds(simplifier, AGGRESSIVE))!;
  if (best.bloated) best = attempt((simplifier) => eliminateInRounds(simplifier, MILD))!;
  const { problem: reduced, steps } = restructure(
    best,
    () => attempt((simplifier) => eliminateGates(simplifier, gates)),
  );
  if (sink !== undefined) {
    sink.write(steps);
    conclude(sink, reduced);
  }
  return reduced;
}

/** Suits a circuit, and any formula that is too easy for more, or too large for the effort. */
function keepGates(simplifier: Simplifier): Prediction | undefined {
  const { shown, hidden, literals } = simplifier.measure();
  if (!simplifier.affordsOracle()) {
    simplifier.eliminate(SAFE_BOUNDS);
    return { predictedTicks: Infinity };
  }
  const predictedTicks = hidden > 0 ? enumerationTicks(shown, literals) : predictTicks(simplifier.formula);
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

/**
 * Trades the variables that the encoding happens to have for fewer, and then adds ones that cut the formula. Either can
 * be exponentially better or worse, so each is undone if the width speaks against it. A narrow formula then gets a
 * second try, along its gates.
 */
function restructure({ simplifier, predictedTicks, result }: Attempt, alongGates: () => Attempt | undefined): Result {
  const { formula, effort } = simplifier;
  const { shown, hidden } = simplifier.measure();
  const first = result();
  if (predictedTicks <= easyTicks || hidden > fewHidden * shown) return first;
  // Whoever asks for more than the usual effort gets the work.
  if (
    effort <= 1 &&
    finishesWithin(
      first.problem,
      effort * Math.min(pilotEffort + pilotPerLiteral * formula.literalCount, mostPilotEffort),
    )
  ) {
    return first;
  }
  const widths = new Map<Result, number>();
  const width = (own: Result): number =>
    widths.get(own) ?? widths.set(own, widthOf(own.problem, effort * widthTicks)).get(own)!;
  // Only so large a formula can be that narrow and not be predicted to be easy.
  if (formula.literalCount > decomposableLiterals && width(first) <= trivialWidth) return first;

  eliminateDefinedInRounds(simplifier, predictedTicks);
  const eliminated = result();
  const share = eliminated.problem.variables / first.problem.variables;
  // A narrow formula lives on its cuts, and a few variables fewer are worth no wider cut at all.
  const allowed = share > 1 - leastDefinedGain ? 1 : width(first) <= narrowWidth ? widening : Infinity;
  if (share < 1 && allowed < Infinity && width(eliminated) > allowed * width(first)) {
    const other = width(first) <= narrowWidth ? alongGates()?.result() : undefined;
    return other !== undefined && width(other) < width(first) ? other : first;
  }
  simplifier.addVariables();
  if (formula.clauseCount > addedClauses * eliminated.problem.clauses.count) return eliminated;
  const extended = result();
  return width(extended) <= addedWidth * width(eliminated) ? extended : eliminated;
}
