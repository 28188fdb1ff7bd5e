/**
 * Replaces the variables that an encoding happens to have by ones that suit the compiler. Eliminating defined variables
 * and adding new ones can each make compiling exponentially faster or slower, so each is undone if the width speaks
 * against it.
 */
import { compiledWithin } from "../compile/pilot.ts";
import type { Attempt, Candidate } from "./attempt.ts";
import { eliminateDefinedInRounds } from "./rounds.ts";
import type { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";

const { decomposableLiterals, easyTicks, fewHidden, mostPilotEffort, pilotEffort, pilotPerLiteral } = TUNING;
const { addedClauses, addedWidth, leastDefinedGain, narrowWidth, trivialWidth, widening } = TUNING;

export interface RestructureOptions {
  /** The work of compiling the attempt's formula as it is. */
  readonly predictedTicks: number;
  /** Preprocesses the given problem afresh, eliminating only the outputs of gates. Undefined if it has too few. */
  readonly alongGates: () => Candidate | undefined;
}

/** Goes on with an attempt, and returns the candidate that looks best for the compiler. */
export function restructure(attempt: Attempt, { predictedTicks, alongGates }: RestructureOptions): Candidate {
  const before = attempt.snapshot();
  if (!isWorthRestructuring(attempt.simplifier, before, predictedTicks)) return before;
  eliminateDefinedInRounds(attempt.simplifier, predictedTicks);
  const eliminated = attempt.snapshot();
  if (!widensTooMuch(before, eliminated)) return withAddedVariables(attempt, eliminated);
  const other = before.width <= narrowWidth ? alongGates() : undefined;
  return other !== undefined && other.width < before.width ? other : before;
}

/** False for a formula that is easy already, and for one whose obstacle is its many hidden variables. */
function isWorthRestructuring(simplifier: Simplifier, candidate: Candidate, predictedTicks: number): boolean {
  const { effort } = simplifier;
  const { shown, hidden, literals } = simplifier.measure();
  if (predictedTicks <= easyTicks || hidden > fewHidden * shown) return false;
  // An effort above the default asks for more preprocessing, so no pilot run may then call it off.
  const pilotLimit = effort * Math.min(pilotEffort + pilotPerLiteral * literals, mostPilotEffort);
  if (effort <= 1) candidate.pilot = compiledWithin(candidate.problem, pilotLimit);
  if (candidate.pilot !== undefined) return false;
  // The prediction does not decompose so large a formula, and takes it for hard however narrow it is.
  return literals <= decomposableLiterals || candidate.width > trivialWidth;
}

/**
 * Whether elimination has cost more width than it is worth. Removing only a few variables is worth none. Removing many
 * is worth a little on a narrow formula, whose search follows its decomposition, and any amount on a wide one.
 */
function widensTooMuch(before: Candidate, after: Candidate): boolean {
  const shareLeft = after.problem.variables / before.problem.variables;
  if (shareLeft > 1 - leastDefinedGain) return shareLeft < 1 && after.width > before.width;
  return before.width <= narrowWidth && after.width > widening * before.width;
}

/** Applies bounded variable addition, and keeps its result if that has clearly fewer clauses and is clearly narrower. */
function withAddedVariables(attempt: Attempt, before: Candidate): Candidate {
  attempt.simplifier.addVariables();
  if (attempt.simplifier.formula.clauseCount > addedClauses * before.problem.clauses.count) return before;
  const after = attempt.snapshot();
  return after.width <= addedWidth * before.width ? after : before;
}
