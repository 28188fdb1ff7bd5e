import type { ByteSink } from "../../formula/bytes.ts";
import type { Problem } from "../../formula/problem.ts";
import { removeBlockedClauses } from "./blocked.ts";
import { Eliminator } from "./eliminate.ts";
import { substituteEquivalences } from "./equivalences.ts";
import type { Gate } from "./gates.ts";
import { hideDefined, showDefined } from "./padoa.ts";
import { probe } from "./probe.ts";
import { subsume } from "./subsume.ts";
import { hideGateOutputs, showLocallyDefined } from "./support.ts";
import { sweep } from "./sweep.ts";
import { sparsify, vivify } from "./vivify.ts";
import { Workspace } from "./workspace.ts";

export interface PreprocessOptions {
  readonly goal: "compiling" | "hashing";
  /** Scales every budget. */
  readonly effort?: number;
  readonly gates?: readonly Gate[];
}

/** B+E: reduces a problem, writes the proof, and returns what the checker will derive from it. */
export function preprocess(problem: Problem, proof: ByteSink, options: PreprocessOptions): Problem {
  const { goal, effort = 1, gates = [] } = options;
  const space = new Workspace(problem, proof);
  const eliminator = new Eliminator(space);
  const budget = effort * 3e6;
  const compiling = goal === "compiling";
  const tidy = (): void => {
    substituteEquivalences(space);
    subsume(space, 4 * budget);
  };
  const eliminate = (growth: number): void => {
    tidy();
    eliminator.run({ growth, resolventSize: 12, shown: compiling && growth === 0 }, 4 * budget);
  };
  if (!compiling) hideGateOutputs(space, gates, 4 * budget);
  eliminate(0);
  probe(space, budget);
  tidy();
  vivify(space, budget);
  eliminate(compiling ? 4 : 0);
  if (compiling) {
    sweep(space, budget, { equivalences: true, shortening: true, conflicts: 300 });
    tidy();
    sparsify(space, budget, 300);
    eliminate(16);
    vivify(space, budget);
    showLocallyDefined(space, budget);
    showDefined(space, { budget, conflicts: 300 });
    removeBlockedClauses(space, budget);
  } else {
    const candidates = space.activeVariables().filter((variable) => space.isHideable(variable));
    hideDefined(space, candidates, { budget: 10 * budget, conflicts: 300 });
    eliminate(0);
  }
  return space.finish();
}
