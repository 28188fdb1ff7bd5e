import { type Constraint, mirrored } from "../../trusted/links/shared/constraint.ts";
import { excesses } from "../../trusted/languages/shared/linear/clauses.ts";
import { DEFAULT_LIMITS } from "../../trusted/languages/shared/linear/encode.ts";
import { sweepPlanOf } from "./plan.ts";
import { TUNING } from "./tuning.ts";

const { bulkyShare, narrowCost, wideShare } = TUNING;

/** The share of all terms in constraints whose clauses would have more than this many literals a term. */
function shareAbove(constraints: readonly Constraint[], literals: number): number {
  let [above, all] = [0, 0];
  for (const constraint of constraints) {
    const { length } = constraint.terms;
    if ([constraint, mirrored(constraint)].some((bound) => !excesses(bound, literals * length))) above += length;
    all += length;
  }
  return above / Math.max(all, 1);
}

/**
 * Whether constraints are better kept whole than encoded. Clauses bring learning and preprocessing, so it takes sums that
 * clauses hide, or a narrow sweep.
 */
export function suitsLinear(constraints: readonly Constraint[]): boolean {
  if (shareAbove(constraints, DEFAULT_LIMITS.clauses) >= wideShare) return true;
  return shareAbove(constraints, 1) >= bulkyShare &&
    (sweepPlanOf(constraints)?.cost ?? Infinity) <= narrowCost;
}
