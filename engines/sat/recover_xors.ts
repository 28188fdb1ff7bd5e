import { bitParity } from "./bit_parity.ts";
import type { Parity } from "../../trusted/links/shared/parity.ts";
import { clauseAt, type Clauses } from "../../trusted/kernel/formula/problem.ts";
import { TUNING } from "./tuning.ts";

const { longestXor, xorOccurrences } = TUNING;

/** An XOR that some clauses imply. Its variables ascend. */
export interface RecoveredXor extends Parity {
  /** The indexes of clauses over those variables that together exclude every assignment of the wrong parity. */
  readonly clauses: Int32Array;
}

/**
 * Finds the XORs of 3 to 6 variables that are spelt out in clauses, as in BIRD (Soos and Meel): one clause must have
 * all the variables, and the others may lack some.
 */
export function recoverXors(clauses: Clauses, variables: number): RecoveredXor[] {
  const { starts, literals } = clauses;
  const { first, next } = shortClausesByLeastVariable(clauses, variables);
  /** By variable: one more than its index in the candidate, or 0. */
  const place = new Uint8Array(variables + 1);
  /** By clause: 1 if a candidate with its variables and parity has been tried. */
  const tried = new Uint8Array(clauses.count);
  /** By assignment to the candidate, as bits: a clause that excludes it, or -1. */
  const excludedBy = new Int32Array(1 << longestXor);
  const found: RecoveredXor[] = [];

  for (let base = 0; base < clauses.count; base++) {
    const size = starts[base + 1] - starts[base];
    if (size < 3 || size > longestXor || tried[base]) continue;
    const all = (1 << size) - 1;
    let wrongParity = 0;
    for (let i = 0; i < size; i++) {
      place[Math.abs(literals[starts[base] + i])] = i + 1;
      wrongParity ^= literals[starts[base] + i] >>> 31;
    }
    excludedBy.fill(-1);
    let missing = 1 << (size - 1);
    for (let i = 0; i < size; i++) {
      let other = first[Math.abs(literals[starts[base] + i])];
      for (let seen = 0; other >= 0 && seen < xorOccurrences; other = next[other], seen++) {
        let mentioned = 0;
        let falsifying = 0;
        let at = starts[other];
        for (; at < starts[other + 1] && place[Math.abs(literals[at])] > 0; at++) {
          const bit = 1 << (place[Math.abs(literals[at])] - 1);
          mentioned |= bit;
          if (literals[at] < 0) falsifying |= bit;
        }
        if (at < starts[other + 1]) continue;
        for (let rest = all & ~mentioned, extra = rest;; extra = (extra - 1) & rest) {
          if (bitParity(falsifying | extra) === wrongParity) {
            if (rest === 0) tried[other] = 1;
            if (excludedBy[falsifying | extra] < 0) missing--;
            excludedBy[falsifying | extra] = other;
          }
          if (extra === 0) break;
        }
      }
    }
    for (let at = starts[base]; at < starts[base + 1]; at++) place[Math.abs(literals[at])] = 0;
    if (missing > 0) continue;
    found.push({
      variables: clauseAt(clauses, base).map(Math.abs).sort(),
      odd: wrongParity === 0,
      clauses: Int32Array.from(new Set(excludedBy.filter((clause) => clause >= 0))),
    });
  }
  return found;
}

/** Links each clause of 2 to 6 literals into one list, that of its variable with the fewest occurrences. */
function shortClausesByLeastVariable(clauses: Clauses, variables: number): { first: Int32Array; next: Int32Array } {
  const { starts, literals } = clauses;
  const occurrences = new Int32Array(variables + 1);
  for (let at = 0; at < starts[clauses.count]; at++) occurrences[Math.abs(literals[at])]++;
  const first = new Int32Array(variables + 1).fill(-1);
  const next = new Int32Array(clauses.count);
  for (let clause = 0; clause < clauses.count; clause++) {
    const size = starts[clause + 1] - starts[clause];
    if (size < 2 || size > longestXor) continue;
    let rarest = Math.abs(literals[starts[clause]]);
    for (let at = starts[clause] + 1; at < starts[clause + 1]; at++) {
      if (occurrences[Math.abs(literals[at])] < occurrences[rarest]) rarest = Math.abs(literals[at]);
    }
    next[clause] = first[rarest];
    first[rarest] = clause;
  }
  return { first, next };
}
