import { NO_CLAUSE } from "../sat/clause_arena.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import { Oracle } from "./oracle.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

/**
 * Tries both values of each variable. One that fails fixes the other. A literal that both values decide is fixed or
 * equal to the variable; it gets the two binary clauses that say so, for subsumption or substitution to use.
 */
export function probe(formula: WorkingFormula, budget: number): void {
  propagateUnits(formula);
  if (formula.refuted) return;
  const oracle = new Oracle(formula, budget);
  const { cdcl, propagator } = oracle;
  /** By variable: the last variable whose positive literal decided it, or -1 once it has its two clauses. */
  const decidedBy = new Int32Array(formula.variables + 1);

  /** Leaves the literal's consequences on the trail, unless it fails. */
  const holds = (literal: Literal): boolean => {
    propagator.decide(literal);
    const conflict = propagator.propagate();
    if (conflict === NO_CLAUSE) return true;
    cdcl.learnFrom(conflict);
    oracle.settle();
    return false;
  };
  const addImplications = (variables: readonly Variable[]): void => {
    for (const variable of variables) {
      cdcl.resolver.begin(1);
      cdcl.resolver.keep(propagator.trueLiteral(variable));
      cdcl.resolver.trace(propagator.reasonOf(variable));
      formula.add(cdcl.resolver.clause, cdcl.resolver.hints);
      decidedBy[variable] = -1;
    }
  };

  for (const variable of formula.activeVariables()) {
    if (oracle.budget.left() === 0) break;
    if (propagator.values[2 * variable] !== 0 || decidedBy[variable] < 0) continue;
    const first = propagator.trailSize + 1;
    if (!holds(2 * variable)) continue;
    for (let i = first; i < propagator.trailSize; i++) {
      if (decidedBy[propagator.trail[i] >> 1] >= 0) decidedBy[propagator.trail[i] >> 1] = variable;
    }
    propagator.backtrack(0);
    if (!holds(2 * variable + 1)) continue;
    const common: Variable[] = [];
    for (let i = first; i < propagator.trailSize; i++) {
      if (decidedBy[propagator.trail[i] >> 1] === variable) common.push(propagator.trail[i] >> 1);
    }
    addImplications(common);
    propagator.backtrack(0);
    if (common.length > 0 && holds(2 * variable)) addImplications(common);
    propagator.backtrack(0);
  }
  propagateUnits(formula);
}
