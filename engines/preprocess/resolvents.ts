/** SAT calls that show a clause to be blocked: all its resolvents on a hidden literal are implied. */
import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal } from "../sat/literal.ts";
import type { Refutation } from "../sat/solver.ts";
import type { Clause } from "./clause_set.ts";
import type { Oracle } from "./oracle.ts";
import type { WorkingFormula } from "./working_formula.ts";

/** A clause with the pivot's negation. Its refutation is a subset of the resolvent and the pivot, unless those clash. */
export interface Partner {
  readonly clause: Clause;
  readonly refutation?: Refutation;
}

/** The hidden ones of these false literals that the oracle's model could make true without making a clause false. */
export function flippable(
  formula: WorkingFormula,
  { propagator: { values } }: Oracle,
  { items, size }: IntList,
): Literal[] {
  const { literals } = formula;
  const survives = (partner: Clause, pivot: Literal): boolean => {
    for (let i = partner, end = formula.end(partner); i < end; i++) {
      if (values[literals[i]] > 0 && literals[i] !== (pivot ^ 1)) return true;
    }
    return false;
  };
  const pivots: Literal[] = [];
  for (let i = 0; i < size; i++) {
    const pivot = items[i];
    if (formula.shown[pivot >> 1]) continue;
    if (formula.occurrences(pivot ^ 1).every((partner) => survives(partner, pivot))) pivots.push(pivot);
  }
  return pivots;
}

/** All partners in order, or undefined if a resolvent is not found to be implied by the oracle's clauses. */
export function refuteResolvents(
  formula: WorkingFormula,
  oracle: Oracle,
  literals: IntList,
  pivot: Literal,
  conflicts: number,
): Partner[] | undefined {
  const own = new Set(literals.view());
  const partners: Partner[] = [];
  for (const clause of formula.occurrences(pivot ^ 1)) {
    const others = formula.literals.subarray(clause, formula.end(clause)).filter((literal) => literal !== (pivot ^ 1));
    if (others.some((literal) => own.has(literal ^ 1))) {
      partners.push({ clause });
      continue;
    }
    if (oracle.falsify(IntList.from([...own, ...others]), conflicts) !== "unsatisfiable") return undefined;
    partners.push({ clause, refutation: oracle.solver.refutation });
  }
  return partners;
}
