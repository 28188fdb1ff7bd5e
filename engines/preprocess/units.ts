import { IntList } from "../../trusted/base/int_list.ts";
import { type Clause, NONE } from "./clause_set.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { longClause } = TUNING;

/** Propagates the unit clauses and takes their variables out of the formula. */
export function propagateUnits(formula: WorkingFormula): void {
  if (formula.units.length === 0 || formula.refuted) return;
  // By literal: the unit clause that makes it true. All values are found first, so that a clause is rewritten once.
  const unitOf = formula.marks;
  const trail: Clause[] = [];
  const falseCounts = new Map<Clause, number>();
  const literals = new IntList();
  const hints = new IntList();

  /** Sorts a clause into its open literals and the hints for the others, unless it returns a unit that satisfies it. */
  const evaluate = (clause: Clause, enoughOpen: number): Clause => {
    literals.clear();
    hints.clear();
    for (let i = clause, end = formula.end(clause); i < end && literals.size < enoughOpen; i++) {
      const literal = formula.literals[i];
      if (unitOf[literal] !== NONE) return unitOf[literal];
      if (unitOf[literal ^ 1] === NONE) literals.push(literal);
      else hints.push(formula.id(unitOf[literal ^ 1]));
    }
    hints.push(formula.id(clause));
    return NONE;
  };
  const assign = (clause: Clause): void => {
    if (evaluate(clause, 2) !== NONE || literals.size > 1) return;
    const unit = literals.size === formula.size(clause) ? clause : formula.add(literals, hints);
    if (literals.size === 0) return;
    unitOf[literals.items[0]] = unit;
    trail.push(unit);
  };

  for (const unit of formula.units) if (!formula.isRemoved(unit) && !formula.refuted) assign(unit);
  for (let head = 0; head < trail.length && !formula.refuted; head++) {
    for (const clause of formula.occurrences(formula.literals[trail[head]] ^ 1)) {
      if (formula.size(clause) > longClause) {
        const falsified = (falseCounts.get(clause) ?? 0) + 1;
        falseCounts.set(clause, falsified);
        if (falsified < formula.size(clause) - 1) continue;
      }
      if (!formula.refuted) assign(clause);
    }
  }
  for (const unit of formula.refuted ? [] : trail) {
    const literal = formula.literals[unit];
    for (const clause of formula.occurrences(literal)) if (clause !== unit) formula.removeSubsumed(clause, unit);
    for (const clause of formula.occurrences(literal ^ 1)) {
      const satisfying = evaluate(clause, Infinity);
      if (satisfying !== NONE) formula.removeSubsumed(clause, satisfying);
      else formula.strengthen(clause, literals, hints);
    }
    formula.retireUnit(unit);
  }
  for (const unit of trail) unitOf[formula.literals[unit]] = NONE;
  formula.units.length = 0;
}
