import { clauseAt } from "../../trusted/kernel/formula/problem.ts";
import { hashesEasily } from "../hashing/pilot.ts";
import { recoverXors } from "../sat/recover_xors.ts";
import { boundsFor } from "./eliminate.ts";
import type { Gate } from "./gates.ts";
import type { Simplifier } from "./simplifier.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { pilotSupport, pilotVariables, satProbeRuns, techniqueTicks } = TUNING;

/** Hides all it can, and eliminates only where the formula does not grow: a SAT solver has to search it many times. */
export function reduceForHashing(simplifier: Simplifier, gates: readonly Gate[], pilot: boolean): void {
  simplifier.hideGateOutputs(gates);
  eliminateHidden(simplifier);
  simplifier.propagate();
  const { shown, hidden } = simplifier.measure();
  const mayStop = pilot && shown + hidden >= pilotVariables && shown <= pilotSupport;
  if (mayStop && hashesEasily(simplifier.formula.result())) return;
  probeAndEliminate(simplifier);
  simplifier.hideDefined();
  eliminateHidden(simplifier);
}

/** Simplifies for the solver once the support is fixed, so it hides nothing. Every clause that it adds is implied. */
export function simplifyForSearch(simplifier: Simplifier): void {
  eliminateHidden(simplifier);
  simplifier.propagate();
  probeAndEliminate(simplifier);
}

function probeAndEliminate(simplifier: Simplifier): void {
  simplifier.satProbe(false, simplifier.effort * (satProbeRuns * techniqueTicks));
  eliminateHidden(simplifier);
}

function eliminateHidden(simplifier: Simplifier): void {
  simplifier.tidy();
  simplifier.eliminate({ ...boundsFor(0), shown: false, frozen: parityBorder(simplifier.formula) });
}

/**
 * By variable: 1 if it is in an XOR and in other clauses too. Eliminating it would take that XOR from Gauss-Jordan
 * elimination, whereas eliminating a variable between two XORs only adds them.
 */
function parityBorder(formula: WorkingFormula): Uint8Array {
  const clauses = formula.toClauses();
  const inParity = new Uint8Array(clauses.count);
  for (const xor of recoverXors(clauses, formula.variables)) for (const index of xor.clauses) inParity[index] = 1;
  const degrees = new Int32Array(formula.variables + 1);
  for (let index = 0; index < clauses.count; index++) {
    if (inParity[index]) { for (const literal of clauseAt(clauses, index)) degrees[Math.abs(literal)]++; }
  }
  return Uint8Array.from(degrees, (degree, variable) => Number(degree > 0 && degree < formula.degree(variable)));
}
