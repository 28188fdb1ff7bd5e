import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal } from "../sat/literal.ts";
import type { Clause } from "./clause_set.ts";
import type { WorkingFormula } from "./working_formula.ts";

/** Removes clauses whose resolvents on a hidden literal are all tautologies. */
export function removeBlockedClauses(formula: WorkingFormula, budget: number): void {
  const limit = formula.ticks + budget;
  const partners = new IntList();
  for (let since = 0; since < formula.changes && !formula.refuted;) {
    const changed = formula.activeVariables().filter((variable) => formula.changedAt[variable] > since);
    since = formula.changes;
    for (const variable of changed) {
      if (formula.shown[variable]) continue;
      for (let pivot = 2 * variable; pivot <= 2 * variable + 1; pivot++) {
        for (const clause of formula.occurrences(pivot)) {
          if (formula.ticks >= limit) return;
          if (isBlocked(formula, clause, pivot, partners)) formula.removeBlocked(clause, pivot, partners);
        }
      }
    }
  }
}

/** If so, `partners` holds the proof. */
function isBlocked(formula: WorkingFormula, clause: Clause, pivot: Literal, partners: IntList): boolean {
  const { marks, literals } = formula;
  const others = formula.occurrences(pivot ^ 1);
  for (let i = clause, end = formula.end(clause); i < end; i++) marks[literals[i] ^ 1] = literals[i] === pivot ? 0 : 1;
  partners.clear();
  formula.ticks += formula.size(clause) >> 2;
  for (const other of others) {
    const end = formula.end(other);
    let position = other;
    while (position < end && marks[literals[position]] === 0) position++;
    formula.ticks += (position - other) >> 3;
    if (position === end) break;
    partners.push(formula.id(other));
    partners.push(0);
  }
  for (let i = clause, end = formula.end(clause); i < end; i++) marks[literals[i] ^ 1] = 0;
  return partners.size === 2 * others.length;
}
