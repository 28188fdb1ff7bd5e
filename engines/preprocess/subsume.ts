import { IntList } from "../../trusted/base/int_list.ts";
import { type Clause, NONE } from "./clause_set.ts";
import { TUNING } from "./tuning.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { subsumeOccurrences } = TUNING;

/** Uses each clause that is new since the last call to remove its supersets and to shorten others by resolution. */
export function subsume(formula: WorkingFormula, budget: number): void {
  const limit = formula.ticks + budget;
  const shortened = new IntList();
  propagateUnits(formula);
  const clauses = formula.all();
  let index = clauses.length;
  while (index > 0 && clauses[index - 1] >= formula.firstUnsubsumed) index--;
  for (; index < clauses.length && formula.ticks < limit && !formula.refuted; index++) {
    formula.firstUnsubsumed = clauses[index] + 1;
    if (!formula.isRemoved(clauses[index])) subsumeWith(formula, clauses[index], shortened);
    propagateUnits(formula);
  }
}

function subsumeWith(formula: WorkingFormula, clause: Clause, shortened: IntList): void {
  const { marks } = formula;
  const size = formula.size(clause);
  const signature = formula.signature(clause);
  let rarest = formula.literals[clause];
  for (let i = clause; i < clause + size; i++) {
    if (formula.degree(formula.literals[i] >> 1) < formula.degree(rarest >> 1)) rarest = formula.literals[i];
  }
  if (formula.degree(rarest >> 1) > subsumeOccurrences) return;
  for (let i = clause; i < clause + size; i++) marks[formula.literals[i]] = 1;
  for (let sign = 0; sign < 2; sign++) {
    const candidates = formula.occurrences(rarest ^ sign);
    for (let index = 0, count = candidates.length; index < count; index++) {
      const candidate = candidates[index];
      if ((signature & ~formula.signature(candidate)) !== 0 || candidate === clause) continue;
      const { literals } = formula;
      formula.ticks += formula.size(candidate) >> 3;
      let shared = 0;
      let opposite = 0;
      for (let i = candidate, end = formula.end(candidate); i < end; i++) {
        shared += marks[literals[i]];
        if (marks[literals[i] ^ 1] !== 0) opposite = literals[i];
      }
      if (shared === size) formula.removeSubsumed(candidate, clause);
      else if (shared === size - 1 && opposite !== 0) {
        formula.copy(candidate, shortened, opposite);
        formula.strengthen(candidate, shortened, formula.hints(formula.id(candidate), formula.id(clause)));
      }
    }
  }
  for (let i = clause; i < clause + size; i++) marks[formula.literals[i]] = 0;
}

/** A living clause that is a subset of these literals, or `NONE`. */
export function findSubset(formula: WorkingFormula, { items, size }: IntList): Clause {
  const { marks, literals, counts } = formula;
  let signature = 0;
  let commonest = 0;
  for (let i = 0; i < size; i++) {
    marks[items[i]] = 1;
    signature |= 1 << (items[i] >> 1);
    if (counts[items[i]] > counts[items[commonest]]) commonest = i;
  }
  let found = NONE;
  // A subset of two or more literals is also in the list of another than the commonest.
  for (let i = 0; i < size && found === NONE; i++) {
    if (i === commonest || counts[items[i]] > subsumeOccurrences) continue;
    const candidates = formula.occurrences(items[i]);
    for (let index = 0; index < candidates.length && found === NONE; index++) {
      const candidate = candidates[index];
      if ((formula.signature(candidate) & ~signature) !== 0) continue;
      const end = formula.end(candidate);
      let position = candidate;
      while (position < end && marks[literals[position]] !== 0) position++;
      if (position === end) found = candidate;
    }
  }
  for (let i = 0; i < size; i++) marks[items[i]] = 0;
  return found;
}
