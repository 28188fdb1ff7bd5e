/** The ways to mark cells of a square grid so that no two neighbours are marked: narrow, yet slow for a search. */

export function hardSquareClauses(side: number): number[][] {
  const cells = Array.from({ length: side * side }, (_, index) => index + 1);
  const across = cells.filter((cell) => cell % side !== 0).map((cell) => [-cell, -cell - 1]);
  return [...across, ...cells.filter((cell) => cell > side).map((cell) => [-cell, side - cell])];
}

/** With `weight`, each marked cell weighs that. */
export function hardSquaresText(side: number, weight?: string): string {
  const clauses = hardSquareClauses(side).map((clause) => `${clause.join(" ")} 0\n`);
  const weightsOf = (cell: number): string => `c p weight ${cell} ${weight} 0\nc p weight -${cell} 1 0\n`;
  const weights = Array.from({ length: weight ? side * side : 0 }, (_, index) => weightsOf(index + 1));
  return `p cnf ${side * side} ${clauses.length}\nc t ${weight ? "wmc" : "mc"}\n${weights.join("")}${clauses.join("")}`;
}

/** By the textbook's sweep over the last cell of each column. */
export function hardSquaresCount(side: number, weight: bigint = 1n): bigint {
  let ways = new Map([[0, 1n]]);
  for (let cell = 0; cell < side * side; cell++) {
    const bit = 1 << cell % side;
    const next = new Map<number, bigint>();
    for (const [front, count] of ways) {
      next.set(front & ~bit, (next.get(front & ~bit) ?? 0n) + count);
      if ((front & (bit | bit >> 1)) === 0) next.set(front | bit, count * weight);
    }
    ways = next;
  }
  return ways.values().reduce((sum, count) => sum + count);
}
