import type { Gates } from "../gates.ts";
import { type Constraint, mirrored, totalOf } from "../../../links/shared/constraint.ts";

/** A clause against each minimal set of terms that exceeds `most`, or undefined if those have over `limit` literals. */
export function excesses({ terms: given, most }: Constraint, limit: number): number[][] | undefined {
  // Largest first, so that a set is minimal when its last term takes it over the bound.
  const terms = given.toSorted((a, b) => Number(b.coefficient - a.coefficient));
  /** By position: the sum of the coefficients from there on. */
  const rests = [totalOf(terms)];
  for (const { coefficient } of terms) rests.push(rests[rests.length - 1] - coefficient);
  const clauses: number[][] = [];
  const chosen: number[] = [];
  for (let next = 0, sum = 0n; limit >= 0;) {
    if (sum <= most && sum + rests[next] > most) {
      chosen.push(next);
      sum += terms[next++].coefficient;
      continue;
    }
    if (sum > most) {
      clauses.push(chosen.map((position) => -terms[position].literal));
      limit -= chosen.length;
    }
    if (chosen.length === 0) return clauses;
    next = chosen.pop()!;
    sum -= terms[next++].coefficient;
  }
  return undefined;
}

/** Encodes both bounds without helpers. Returns false, having added nothing, if either takes too many literals. */
export function encodeClauses(gates: Gates, constraint: Constraint, limit: number): boolean {
  const upper = excesses(constraint, limit);
  const lower = upper && excesses(mirrored(constraint), limit);
  if (upper === undefined || lower === undefined) return false;
  for (const clause of [...upper, ...lower]) gates.require(clause);
  return true;
}
