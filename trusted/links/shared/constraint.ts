import { clauseAt, type Clauses, type Problem } from "../../kernel/formula/problem.ts";

/** A positive coefficient and a DIMACS literal. */
export interface Term {
  readonly coefficient: bigint;
  readonly literal: number;
}

/**
 * Holds if the coefficients of the true literals add up to at least `least` and at most `most`. No variable has two
 * terms. Either 0 <= least <= most <= the sum of all coefficients, or it is `CONTRADICTION`.
 */
export interface Constraint {
  readonly terms: readonly Term[];
  readonly least: bigint;
  readonly most: bigint;
}

export const CONTRADICTION: Constraint = { terms: [], least: 1n, most: 0n };

export function totalOf(terms: readonly Term[]): bigint {
  return terms.reduce((sum, term) => sum + term.coefficient, 0n);
}

/** Whether every assignment meets it. */
export function isTrivial({ terms, least, most }: Constraint): boolean {
  return least === 0n && most === totalOf(terms);
}

/** The constraint on any terms, also repeated or negative ones, whose sum lies within the bounds that are given. */
export function normalized(written: readonly Term[], bounds: { least?: bigint; most?: bigint }): Constraint {
  // The written sum is `offset` plus the sum of `terms`, by a * ~x = a - a * x.
  let offset = 0n;
  const byVariable = new Map<number, bigint>();
  for (const { coefficient, literal } of written) {
    const variable = Math.abs(literal);
    byVariable.set(variable, (byVariable.get(variable) ?? 0n) + (literal > 0 ? coefficient : -coefficient));
    if (literal < 0) offset += coefficient;
  }
  const terms: Term[] = [];
  for (const [variable, coefficient] of byVariable) {
    if (coefficient > 0n) terms.push({ coefficient, literal: variable });
    if (coefficient < 0n) {
      terms.push({ coefficient: -coefficient, literal: -variable });
      offset += coefficient;
    }
  }
  const total = totalOf(terms);
  const least = bounds.least === undefined || bounds.least < offset ? 0n : bounds.least - offset;
  const most = bounds.most === undefined || bounds.most - offset > total ? total : bounds.most - offset;
  return least <= most ? { terms, least, most } : CONTRADICTION;
}

/** The same constraint, said of the opposite literals. */
export function mirrored({ terms, least, most }: Constraint): Constraint {
  const total = totalOf(terms);
  const opposite = terms.map(({ coefficient, literal }) => ({ coefficient, literal: -literal }));
  return { terms: opposite, least: total - most, most: total - least };
}

/** Each clause as the constraint that at least one of its literals is true. */
export function clauseConstraints(clauses: Clauses): Constraint[] {
  return Array.from({ length: clauses.count }, (_, index) => {
    const terms = Array.from(clauseAt(clauses, index), (literal) => ({ coefficient: 1n, literal }));
    return terms.length === 0 ? CONTRADICTION : { terms, least: 1n, most: BigInt(terms.length) };
  });
}

/** A problem whose models must also meet these constraints. No link but `linear` takes one that has them. */
export interface LinearProblem extends Problem {
  readonly constraints?: readonly Constraint[];
}

/** All that a model must meet. */
export function constraintsOf({ constraints = [], clauses }: LinearProblem): Constraint[] {
  return constraints.concat(clauseConstraints(clauses));
}
