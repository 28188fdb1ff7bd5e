/** Bounds that follow only from several inequalities together: the best that hold over the rationals. */
import type { Fact } from "./facts.ts";
import { flattened, inequalitiesOf, type Inequality } from "./inequalities.ts";
import { closedIn, euclidean, type Range, spreadRanges } from "./ranges.ts";
import { cheapestMultipliers } from "./simplex.ts";
import type { Script, Term } from "./term.ts";

/** Of inequalities times terms. Certificates rest on it, so it cannot change. */
const MOST_CELLS = 2000;

function sidesOf(term: Term, { low, high }: Partial<Range> = {}): Inequality[] {
  return [
    ...low === undefined ? [] : [{ multiples: [[term, -1n] as const], bound: -low }],
    ...high === undefined ? [] : [{ multiples: [[term, 1n] as const], bound: high }],
  ];
}

/** For the open sides in `known`. An empty range says that there is no model. */
export function jointBounds(
  facts: readonly Fact[],
  known: ReadonlyMap<Term, Partial<Range>>,
  { budget, terms: all }: Script,
): Map<Term, Partial<Range>> {
  const stated = facts.flatMap(inequalitiesOf).map((one) => flattened(one, budget))
    .filter(({ multiples }) => multiples.length > 1);
  const terms = [...new Set(stated.flatMap(({ multiples }) => multiples.map(([term]) => term)))];
  const ranges = spreadRanges(all, closedIn(known), budget);
  const inequalities = [...stated, ...terms.flatMap((term) => sidesOf(term, known.get(term) ?? ranges.get(term)))];
  const found = new Map<Term, Partial<Range>>();
  if (inequalities.length * terms.length > MOST_CELLS) return found;
  const forms = inequalities.map(({ multiples }) => new Map(multiples));
  const matrix = terms.map((term) => forms.map((form) => form.get(term) ?? 0n));
  const bounds = inequalities.map(({ bound }) => bound);
  for (const [position, term] of terms.entries()) {
    for (const [side, sign] of [["low", -1n], ["high", 1n]] as const) {
      if (!known.has(term) || known.get(term)![side] !== undefined) continue;
      const multipliers = cheapestMultipliers(matrix, terms.map((other) => other === term ? sign : 0n), bounds, budget);
      // What follows needs no trust in the simplex method: any sum of inequalities, each times a natural number, holds.
      if (multipliers === undefined || multipliers.some((multiplier) => multiplier < 0n)) continue;
      const combined = (row: readonly bigint[]): bigint => row.reduce((sum, one, i) => sum + one * multipliers[i], 0n);
      const [own, bound] = [sign * combined(matrix[position]), combined(bounds)];
      if (matrix.some((row, other) => other !== position && combined(row) !== 0n)) continue;
      if (own === 0n && bound < 0n) return new Map([[term, { low: 1n, high: 0n }]]);
      if (own > 0n) found.set(term, { ...found.get(term), [side]: sign * euclidean(bound, own) });
    }
  }
  return found;
}
