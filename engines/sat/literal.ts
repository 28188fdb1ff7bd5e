/** A variable, from 1, numbered as in DIMACS. */
export type Variable = number;

/** Twice the variable, plus one if negated: `literal ^ 1` is the negation and `literal >> 1` the variable. */
export type Literal = number;

export function fromDimacs(signed: number): Literal {
  return signed < 0 ? 1 - 2 * signed : 2 * signed;
}

export function toDimacs(literal: Literal): number {
  const negated = literal & 1;
  return ((literal >> 1) ^ -negated) + negated;
}
