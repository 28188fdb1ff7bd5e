/** Brings products, `!=` and parity down to linear constraints, with helpers that leave the count unchanged. */
import { FALSE, type Gates } from "../shared/gates.ts";
import { clauseConstraints, type Constraint, normalized, type Term, totalOf } from "../../links/shared/constraint.ts";
import { spendOnClauses } from "../shared/linear/costs.ts";
import type { Relation } from "../shared/linear/tokens.ts";

/** A constraint as written. The coefficient of a product counts if all its literals are true. */
export interface Comparison {
  readonly terms: readonly Term[];
  readonly products: readonly { readonly coefficient: bigint; readonly literals: readonly number[] }[];
  readonly relation: Relation;
  readonly bound: bigint;
}

/** The exclusive or of the literals is `odd`. */
export interface Parity {
  readonly literals: readonly number[];
  readonly odd: boolean;
}

/** For `!=`, this is the equation that must not hold. */
export function bounded(terms: readonly Term[], { relation, bound }: Comparison): Constraint {
  const strict = relation.endsWith("=") ? 0n : 1n;
  return normalized(terms, {
    least: relation.startsWith("<") ? undefined : bound + strict,
    most: relation.startsWith(">") ? undefined : bound - strict,
  });
}

/** Constraints that say the same as the given ones. Each solution extends to their helpers in exactly one way. */
export function linearized(
  gates: Gates,
  comparisons: readonly Comparison[],
  parities: readonly Parity[],
): Constraint[] {
  const constraints = comparisons.flatMap((comparison) => {
    const products = comparison.products.map(({ coefficient, literals }) => ({
      coefficient,
      literal: gates.all(literals),
    }));
    const constraint = bounded([...comparison.terms, ...products.filter((term) => term.literal !== FALSE)], comparison);
    return comparison.relation === "!=" ? negated(gates, constraint) : [constraint];
  });
  for (const { literals: [first, ...rest], odd } of parities) gates.requireOdd([odd ? first : -first, ...rest]);
  const clauses = gates.clauses.build();
  spendOnClauses(gates.budget, clauses);
  return [...constraints, ...clauseConstraints(clauses)];
}

/**
 * The negation of an equation. A helper lifts the sum past all its own values, into a range that has room for each sum
 * above the forbidden one as it is and for each below it when lifted. So the helper is true just if the sum is below.
 */
function negated(gates: Gates, { terms, least, most }: Constraint): Constraint[] {
  if (least > most) return [];
  const lift = totalOf(terms) + 1n;
  const helper = { coefficient: lift, literal: gates.fresh() };
  return [normalized([...terms, helper], { least: least + 1n, most: least - 1n + lift })];
}
