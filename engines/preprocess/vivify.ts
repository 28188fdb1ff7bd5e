import { IntList } from "../../trusted/base/int_list.ts";
import { type ClauseRef, NO_CLAUSE } from "../sat/clause_arena.ts";
import { toDimacs } from "../sat/literal.ts";
import type { Clause } from "./clause_set.ts";
import { Oracle } from "./oracle.ts";
import { TUNING } from "./tuning.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { longestTested } = TUNING;

/** Runs a test on each clause, longest first, while the solver lacks it. The test says whether the clause stays. */
export function testEachClause(
  formula: WorkingFormula,
  budget: number,
  test: (oracle: Oracle, clause: Clause, reference: ClauseRef) => boolean,
): void {
  propagateUnits(formula);
  if (formula.refuted) return;
  const oracle = new Oracle(formula, budget, true);
  const { clauses, references } = oracle;
  const keys = new Float64Array(clauses.length);
  for (let index = 0; index < keys.length; index++) keys[index] = formula.size(clauses[index]) * 2 ** 32 + index;
  keys.sort();
  for (let i = keys.length - 1; i >= 0 && oracle.budget.left() > 0; i--) {
    const index = keys[i] >>> 0;
    if (formula.size(clauses[index]) > longestTested || oracle.isTouched(clauses[index])) continue;
    oracle.detach(references[index]);
    // A clause that new units have touched may have false watches, and `propagateUnits` will replace it anyway.
    if (test(oracle, clauses[index], references[index]) && !oracle.isTouched(clauses[index])) {
      oracle.propagator.attach(references[index]);
    }
  }
  propagateUnits(formula);
}

/** Removes the clauses that unit propagation over the others implies, and the literals that it makes needless. */
export function vivify(formula: WorkingFormula, budget: number): void {
  const literals = new IntList();
  testEachClause(formula, budget, (oracle, clause, reference) => {
    const { propagator, cdcl: { resolver } } = oracle;
    const { items, size } = commonestFirst(formula, formula.copy(clause, literals));
    let conflict = NO_CLAUSE;
    resolver.begin(1);
    for (let i = 0; i < size && conflict === NO_CLAUSE; i++) {
      if (propagator.values[items[i]] > 0) {
        resolver.keep(items[i]);
        conflict = propagator.reasonOf(items[i] >> 1);
      } else if (propagator.values[items[i]] === 0) {
        propagator.decide(items[i] ^ 1);
        conflict = propagator.propagate();
      }
    }
    const stays = conflict === NO_CLAUSE && propagator.level === size;
    if (!stays) resolver.trace(conflict === NO_CLAUSE ? reference : conflict);
    propagator.backtrack(0);
    if (stays) return true;
    if (conflict !== NO_CLAUSE && resolver.clause.size > 1) formula.removeImplied(clause, resolver.hints);
    else if (resolver.clause.size > 1) oracle.attach(formula.strengthen(clause, resolver.clause, resolver.hints));
    else {
      const unit = formula.strengthen(clause, resolver.clause, resolver.hints);
      oracle.solver.addClause([toDimacs(formula.literals[unit])], formula.id(unit));
      oracle.settle();
    }
    return false;
  });
}

/** Insertion sort: most clauses are short. */
function commonestFirst({ counts }: WorkingFormula, literals: IntList): IntList {
  const { items, size } = literals;
  for (let i = 1; i < size; i++) {
    const literal = items[i];
    let position = i;
    for (; position > 0 && counts[items[position - 1]] < counts[literal]; position--) {
      items[position] = items[position - 1];
    }
    items[position] = literal;
  }
  return literals;
}
