import { IntList } from "../../trusted/base/int_list.ts";
import { fromDimacs, type Literal } from "../sat/literal.ts";
import type { Refutation } from "../sat/solver.ts";
import type { Clause } from "./clause_set.ts";
import type { Oracle } from "./oracle.ts";
import { flippable, refuteResolvents } from "./resolvents.ts";
import { testEachClause } from "./vivify.ts";
import type { WorkingFormula } from "./working_formula.ts";

export interface SparsifyOptions {
  /** The most that one question may take. */
  readonly conflicts: number;
  /** Whether to remove clauses whose resolvents on a hidden literal are implied, too. */
  readonly blocked: boolean;
}

/** Removes the clauses that SAT calls find implied by the others, or blocked. */
export function sparsify(formula: WorkingFormula, budget: number, { conflicts, blocked }: SparsifyOptions): void {
  const literals = new IntList();
  testEachClause(formula, budget, (oracle, clause) => {
    const { solver, propagator: { arena } } = oracle;
    const firstLearned = arena.end;
    const answer = oracle.falsify(formula.copy(clause, literals), conflicts);
    const { id } = solver.refutation;
    if (answer === "satisfiable" && blocked) {
      for (const pivot of flippable(formula, oracle, literals)) {
        if (removeIfBlocked(formula, oracle, clause, pivot, conflicts)) break;
      }
    }
    oracle.settle();
    if (answer === "unsatisfiable" && !formula.refuted) formula.removeImplied(clause, formula.hints(id));
    // What was learned may rest on the clause that is tested next.
    for (let learned = firstLearned; learned < arena.end; learned = arena.next(learned)) oracle.detach(learned);
    arena.end = firstLearned;
    formula.proof.discardDerivations();
    return !formula.isRemoved(clause);
  });
}

function removeIfBlocked(
  formula: WorkingFormula,
  oracle: Oracle,
  clause: Clause,
  pivot: Literal,
  conflicts: number,
): boolean {
  const partners = refuteResolvents(formula, oracle, formula.copy(clause, new IntList()), pivot, conflicts);
  if (partners === undefined) return false;
  // A unit that was learned meanwhile may have to become a clause with the pivot's negation.
  oracle.settle();
  if (formula.refuted || oracle.isTouched(clause)) return false;
  // The resolvents are clauses for one step only, since lemmas do not outlive a deletion.
  const hints = new IntList();
  const scaffolding: [Clause, Refutation][] = [];
  partners.forEach(({ clause: partner, refutation }) => {
    hints.push(formula.id(partner));
    if (refutation === undefined) return hints.push(0);
    const added = formula.add(IntList.from(refutation.clause.map(fromDimacs)), formula.hints(refutation.id));
    scaffolding.push([added, refutation]);
    hints.push(formula.id(added));
  });
  formula.removeBlocked(clause, pivot, hints);
  for (const [added, { id }] of scaffolding) formula.removeImplied(added, formula.hints(id));
  return true;
}
