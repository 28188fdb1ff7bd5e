/** The clauses that say that an odd number of these literals is true. */
export function xorClauses(literals: readonly number[]): number[][] {
  const clauses: number[][] = [];
  for (let negated = 0; negated < 2 ** literals.length; negated++) {
    const flips = literals.map((_, index) => (negated >> index) & 1);
    if (flips.reduce((sum, flip) => sum ^ flip, 0) === 0) clauses.push(literals.map((l, i) => flips[i] ? -l : l));
  }
  return clauses;
}
