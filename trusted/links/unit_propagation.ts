import type { IntList } from "../base/int_list.ts";
import { CONFLICT, STUCK } from "../kernel/assignment.ts";
import type { ClauseStore } from "../kernel/clause_store.ts";
import { MAX_VARIABLES } from "../kernel/formula/problem.ts";

/**
 * Reverse unit propagation: with `clause` false, each hint in turn must be a unit, until one is a conflict. Returns why
 * not, or undefined if the clause follows from those in the store. A tautology needs no hints.
 */
export function whyNotImplied(store: ClauseStore, clause: IntList, hints: IntList): string | undefined {
  const { assignment } = store;
  let tautology = false;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.items[i];
    if (Math.abs(literal) > MAX_VARIABLES) {
      assignment.clear();
      return `no formula has a variable ${Math.abs(literal)}`;
    }
    assignment.reserve(Math.abs(literal));
    tautology ||= assignment.isFalse(-literal);
    assignment.falsify(literal);
  }
  const reason = tautology ? undefined : whyNoConflict(store, hints);
  assignment.clear();
  return reason;
}

/** Follows the hints from the store's assignment as it stands, and leaves their units in it. */
function whyNoConflict(store: ClauseStore, hints: IntList): string | undefined {
  for (let i = 0; i < hints.size; i++) {
    const reference = store.find(hints.items[i]);
    if (reference === 0) return `hint ${hints.items[i]} names a deleted or unknown clause`;
    const outcome = store.assignment.propagate(store.literals, reference, store.end(reference));
    if (outcome === CONFLICT) return undefined;
    if (outcome === STUCK) return `hint ${hints.items[i]} is neither a unit nor a conflict`;
  }
  return "the hints reach no conflict";
}
