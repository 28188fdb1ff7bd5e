/** What linear constraints cost of a file's budget. */
import { bitLength } from "../../../kernel/formula/integers.ts";
import type { Term } from "../../../links/shared/constraint.ts";
import type { Clauses } from "../../../kernel/formula/problem.ts";
import type { Budget } from "../budget.ts";

/** Pays for a constraint whose terms are paid for, and for its partial sums, each as long as the longest coefficient. */
export function spendOnSum(budget: Budget, terms: readonly Pick<Term, "coefficient">[], line: number): void {
  const bits = terms.reduce((most, { coefficient }) => Math.max(most, bitLength(coefficient)), 0);
  budget.spend("summands", 1, line);
  budget.spend("steps", terms.length * (bits >> 3), line);
}

/** Pays for turning clauses into constraints. */
export function spendOnClauses(budget: Budget, clauses: Clauses): void {
  budget.spend("summands", clauses.count + clauses.starts[clauses.count]);
}
