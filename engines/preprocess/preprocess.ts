/** The reductions. Each writes its proof to a sink, and returns the problem that the checker will derive from it. */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { FinishedPilot } from "../compile/pilot.ts";
import { boundsFor, SAFE_BOUNDS } from "./eliminate.ts";
import { reduceForCompiling } from "./for_compiling.ts";
import { reduceForHashing } from "./for_hashing.ts";
import type { Gate } from "./gates.ts";
import { Simplifier } from "./simplifier.ts";
import { WorkingFormula } from "./working_formula.ts";

export interface PreprocessOptions {
  readonly goal: "compiling" | "hashing";
  /** Scales every budget. */
  readonly effort?: number;
  readonly gates?: readonly Gate[];
  /** For hashing: whether to make no SAT calls if a pilot run is easy. */
  readonly pilot?: boolean;
  /** For compiling: is given the pilot run that has compiled the result, if one has. */
  readonly onCompiled?: (pilot: FinishedPilot) => void;
}

function run(problem: Problem, proof: ByteSink, effort: number, schedule: (simplifier: Simplifier) => void): Problem {
  const formula = new WorkingFormula(problem, proof);
  schedule(new Simplifier(formula, effort));
  return formula.finish();
}

/** B+E (Lagniez, Lonca and Marquis): hides defined variables (B) and eliminates hidden ones (E), in turns. */
export function preprocess(problem: Problem, proof: ByteSink, options: PreprocessOptions): Problem {
  const { goal, effort = 1, gates = [], pilot = false } = options;
  if (goal === "hashing") {
    return run(problem, proof, effort, (simplifier) => reduceForHashing(simplifier, gates, pilot));
  }
  const chosen = reduceForCompiling(problem, proof, gates, effort);
  if (chosen.pilot !== undefined) options.onCompiled?.(chosen.pilot);
  return chosen.problem;
}

/** Applies only the techniques that are cheap and cannot raise the treewidth. */
export function simplify(problem: Problem, proof: ByteSink, effort: number = 1): Problem {
  return run(problem, proof, effort, (simplifier) => simplifier.eliminate(SAFE_BOUNDS));
}

/** B: hides the shown variables that the others define. It changes no clause, unless it finds that there is no model. */
export function findSupport(problem: Problem, proof: ByteSink, gates: readonly Gate[], effort: number = 1): Problem {
  return run(problem, proof, effort, (simplifier) => {
    simplifier.hideGateOutputs(gates);
    simplifier.hideDefined();
  });
}

/** The reverse of B: shows the hidden variables that the shown ones define. */
export function showDefined(problem: Problem, proof: ByteSink, effort: number = 1): Problem {
  return run(problem, proof, effort, (simplifier) => simplifier.showDefined());
}

/** E: one round of every technique that changes clauses. An elimination may add `growth` more than it removes. */
export function eliminate(problem: Problem, proof: ByteSink, growth: number, effort: number = 1): Problem {
  return run(problem, proof, effort, (simplifier) => {
    simplifier.eliminate(boundsFor(0));
    simplifier.propagate();
    simplifier.satProbe(true);
    simplifier.sparsify(false);
    simplifier.eliminate(boundsFor(growth));
    simplifier.removeBlocked();
  });
}
