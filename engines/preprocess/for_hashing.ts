import type { EliminationBounds } from "./eliminate.ts";
import type { Gate } from "./gates.ts";
import type { Simplifier } from "./simplifier.ts";

const BOUNDS: EliminationBounds = { growth: 0, resolventSize: 12, shown: false, keepWidth: false };

/** Hides all it can, and eliminates only where the formula does not grow: a SAT solver has to search it many times. */
export function reduceForHashing(simplifier: Simplifier, gates: readonly Gate[]): void {
  simplifier.hideGateOutputs(gates);
  simplifier.eliminate(BOUNDS);
  simplifier.propagate();
  simplifier.eliminate(BOUNDS);
  simplifier.hideDefined();
  simplifier.eliminate(BOUNDS);
}
