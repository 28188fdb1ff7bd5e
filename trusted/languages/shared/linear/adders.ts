import { bitLength } from "../../../kernel/formula/integers.ts";
import { FALSE, type Gates } from "../gates.ts";
import { below, constantWord, type Word } from "../words.ts";
import type { Constraint, Term } from "../../../links/shared/constraint.ts";

/** Adds a term to a word, and forbids overflow. */
function addTerm(gates: Gates, sum: Word, { coefficient, literal }: Term): Word {
  gates.foresee(4 * sum.length);
  const addend = constantWord(coefficient, sum.length);
  // The carries do not depend on the literal, so unit propagation rules out a term that no longer fits.
  let carry = FALSE;
  const next = sum.map((bit, i) => {
    const raised = gates.xor(bit, gates.xor(addend[i], carry));
    carry = gates.majority(bit, addend[i], carry);
    return gates.ite(literal, raised, bit);
  });
  gates.require([-literal, bitLength(coefficient) > sum.length ? FALSE : -carry]);
  return next;
}

/**
 * Keeps a running sum for each constraint, and takes all of them through the variables in ascending order. Once the
 * first variables have values, what is left depends on those sums alone, so a search with a cache does what dynamic
 * programming would. A tree of adders has no such cut.
 */
export function encodeAdders(gates: Gates, constraints: readonly Constraint[]): void {
  for (const { most } of constraints) gates.foresee(bitLength(most));
  // A word is all ones when its terms add up to `most`, so it overflows at the very term that goes beyond.
  const sums = constraints.map(({ most }) => constantWord(-1n - most, bitLength(most)));
  const steps = constraints.flatMap(({ terms }, index) => terms.map((term) => ({ term, index })));
  steps.sort((a, b) => Math.abs(a.term.literal) - Math.abs(b.term.literal));
  for (const { term, index } of steps) sums[index] = addTerm(gates, sums[index], term);
  constraints.forEach(({ least, most }, index) => {
    if (least > 0n) gates.require([-below(gates, sums[index], constantWord(least - 1n - most, bitLength(most)))]);
  });
}
