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
const TOTAL_TICKS = 16 * PASS_TICKS;

export function boundsFor(growth: number): EliminationBounds {
  return { growth, resolventSize: Math.min(LONGEST_RESOLVENT, 12 + growth / 4), shown: true, keepWidth: false };
}

interface Attempt {
  readonly problem: Problem;
  readonly proof: MemorySink;
  /** As `predictTicks` has it. */
  readonly ticks: number;
}

/**
 * A circuit can be compiled with its gates shown, to branch on, or with them eliminated. Either can be exponentially
 * better, so where the first does not look easy both are tried, and the one of lower width is kept.
 */
export function reduceForCompiling(problem: Problem, sink: ByteSink, gates: readonly Gate[], effort: number): Problem {
  const attempt = (schedule: (simplifier: Simplifier) => boolean): Attempt | undefined => {
    const proof = new MemorySink();
    const simplifier = new Simplifier(new Workspace(problem, proof), effort);
    if (!schedule(simplifier)) return undefined;
    return { ticks: predictTicks(simplifier.space), problem: simplifier.space.finish(), proof };
  };
  let best = attempt(keepGates);
  const hasChoice = gates.length > 0 || problem.shown.includes(0, 1);
  if (best === undefined || (best.ticks > EASY_TICKS && hasChoice)) {
    const isCircuit = best !== undefined;
    const other = attempt((simplifier) => {
      if (isCircuit) simplifier.hideGateOutputs(gates);
      eliminateHidden(simplifier, isCircuit);
      return true;
    })!;
    if (best === undefined || other.ticks < best.ticks) best = other;
  }
  sink.write(best.proof.bytes());
  return best.problem;
}

/** Returns false if most hidden variables are not gate outputs. */
function keepGates(simplifier: Simplifier): boolean {
  simplifier.tidy();
  const before = simplifier.census().hidden;
  simplifier.showLocallyDefined();
  if (2 * simplifier.census().hidden > before) return false;
  simplifier.eliminate(SAFE_BOUNDS);
  eliminateHidden(simplifier, false);
  return true;
}

/**
 * The compiler cannot split a formula at a hidden variable, so each one less is worth many clauses. Rounds with growing
 * bounds go on while they remove hidden variables faster than the formula grows; SAT calls shrink it in between.
 * Removing a blocked clause may leave a gate's output undefined, so `keepDefinitions` puts that off until it is shown.
 */
function eliminateHidden(simplifier: Simplifier, keepDefinitions: boolean): void {
  const { space } = simplifier;
  simplifier.eliminate(boundsFor(0));
  const start = space.ticks;
  for (const growth of GROWTHS) {
    const predicted = predictTicks(simplifier.space);
    const spare = simplifier.effort * Math.min(TOTAL_TICKS, predicted) - (space.ticks - start);
    if (predicted <= EASY_TICKS || spare <= 0) break;
    const ticks = Math.min(spare, simplifier.effort * PASS_TICKS);
    const before = { hidden: simplifier.census().hidden, literals: space.literalCount };
    if (growth === GROWTHS[0]) simplifier.propagate(ticks);
    if (!keepDefinitions) simplifier.removeBlocked();
    simplifier.eliminate(boundsFor(growth));
    simplifier.propagate(ticks);
    simplifier.sweep(true, ticks);
    simplifier.sparsify(!keepDefinitions, ticks);
    const { hidden } = simplifier.census();
    const gain = 1 - hidden / before.hidden;
    if (hidden === 0 || space.literalCount > before.literals * (1 + 3 * gain)) break;
    if (gain < 0.05 && hidden > 30) break;
  }
  simplifier.eliminate(boundsFor(0));
  if (predictTicks(simplifier.space) <= EASY_TICKS) return;
  simplifier.showDefined();
  simplifier.removeBlocked();
}
