import type { Budget } from "../shared/budget.ts";
import { numberSteps } from "./ranges.ts";

/**
 * A multiple of the y ≥ 0 with `matrix` y = `target` that makes `costs` y least. If there is no least, a y with
 * `matrix` y = 0 that costs less than 0; undefined if there is no y.
 *
 * This is the simplex method with Bland's rule, in integers: the tableau is kept times its last pivot.
 */
export function cheapestMultipliers(
  matrix: readonly (readonly bigint[])[],
  target: readonly bigint[],
  costs: readonly bigint[],
  budget: Budget,
): bigint[] | undefined {
  const last = costs.length;
  const rows = matrix.map((row, i) => [...row, target[i]].map((entry) => target[i] < 0n ? -entry : entry));
  /** By row: its column. Those from `last` on are artificial, and their sum comes before any cost. */
  const basis = rows.map((_, i) => last + i);
  const price = [...costs, 0n];
  const excess = price.map((_, column) => rows.reduce((sum, row) => sum - row[column], 0n));
  const solution = (entryOf: (row: bigint[]) => bigint): bigint[] =>
    costs.map((_, column) => basis.includes(column) ? entryOf(rows[basis.indexOf(column)]) : 0n);
  for (let scale = 1n;;) {
    const column = costs.findIndex((_, j) => (excess[j] === 0n ? price[j] : excess[j]) < 0n);
    if (column < 0) return excess[last] === 0n ? solution((row) => row[last]) : undefined;
    const [leaving] = rows.keys().filter((i) => rows[i][column] > 0n).toArray().sort((a, b) =>
      Number(rows[a][last] * rows[b][column] - rows[b][last] * rows[a][column]) || basis[a] - basis[b]
    );
    if (leaving === undefined) return solution((row) => -row[column]).with(column, scale);
    const [pivotRow, pivot] = [rows[leaving], rows[leaving][column]];
    budget.spend("steps", (rows.length + 2) * (last + 1) * numberSteps(pivot) / 8);
    for (const row of [...rows, price, excess]) {
      const factor = row[column];
      if (row !== pivotRow) row.forEach((entry, j) => row[j] = (entry * pivot - factor * pivotRow[j]) / scale);
    }
    basis[leaving] = column;
    scale = pivot;
  }
}
