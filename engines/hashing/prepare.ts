import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { type RecoveredXor, recoverXors } from "../sat/recover_xors.ts";
import type { PreparedFormula } from "./hashed_solver.ts";
import { TUNING } from "./tuning.ts";

const { mostRecovered } = TUNING;

/** By variable: the XORs that have it. */
type Occurrences = Map<number, RecoveredXor[]>;

export function prepare(problem: Problem, maxRecovered: number = mostRecovered): PreparedFormula {
  const { variables, clauses, shown } = problem;
  const support = shownVariables(problem);
  let recovered = withoutLeaves(recoverXors(clauses, variables), shown);
  if (recovered.length > maxRecovered) {
    recovered = withoutLeaves(nearestFirst(recovered, support).slice(0, maxRecovered), shown);
  }
  return { variables, clauses, support, recovered };
}

function occurrencesIn(xors: readonly RecoveredXor[]): Occurrences {
  const occurrences: Occurrences = new Map();
  for (const xor of xors) {
    for (const variable of xor.variables) {
      if (occurrences.has(variable)) occurrences.get(variable)!.push(xor);
      else occurrences.set(variable, [xor]);
    }
  }
  return occurrences;
}

/**
 * Drops each XOR that shares at most one variable with the others and with the random ones, until none is left. No sum
 * with such an XOR implies anything that its own clauses do not.
 */
function withoutLeaves(xors: readonly RecoveredXor[], shown: Uint8Array): RecoveredXor[] {
  const occurrences = occurrencesIn(xors);
  const degrees = Int32Array.from(shown);
  for (const [variable, list] of occurrences) degrees[variable] += list.length;
  const kept = new Set(xors);
  const queue = [...xors];
  for (const xor of queue) {
    if (!kept.has(xor) || xor.variables.reduce((shared, v) => shared + (degrees[v] > 1 ? 1 : 0), 0) > 1) continue;
    kept.delete(xor);
    for (const variable of xor.variables) {
      if (--degrees[variable] !== 1) continue;
      for (const neighbour of occurrences.get(variable)!) queue.push(neighbour);
    }
  }
  return [...kept];
}

/** Orders XORs by their distance from the support, through shared variables. */
function nearestFirst(xors: readonly RecoveredXor[], support: Int32Array): RecoveredXor[] {
  const occurrences = occurrencesIn(xors);
  const reached = new Set(support);
  const ordered = new Set<RecoveredXor>();
  for (const variable of reached) {
    for (const xor of occurrences.get(variable) ?? []) {
      ordered.add(xor);
      for (const other of xor.variables) reached.add(other);
    }
  }
  return [...new Set([...ordered, ...xors])];
}
