/**
 * Arithmetic for values that are too far apart for doubles. A number is two cells: a double m that is not negative, and
 * an integer s, for m × 2^(256 s). Unless m is 0, it is from 1/2 to 2^256 in a finished table.
 */
import { powerOfTwo } from "./doubles.ts";
import type { Column, Job, Operand, Products } from "./job.ts";
import type { Range } from "./table.ts";

export const SCALE_BITS = 256;
const UP = powerOfTwo(SCALE_BITS);
const DOWN = powerOfTwo(-SCALE_BITS);

/** Pre: the value is from 1 to 2^256, and the sum so far is 0, or from 1 to 2^(256 + 28). */
function addScaled(cells: Float64Array, at: number, value: number, scale: number): void {
  const gap = cells[at] === 0 ? Infinity : scale - cells[at + 1];
  // Two scales further down, a term is below 2^-228 of the other, so dropping it errs less than a rounding.
  if (gap > 0) {
    cells[at] = gap === 1 ? value + cells[at] * DOWN : value;
    cells[at + 1] = scale;
  } else if (gap >= -1) cells[at] += gap === 0 ? value : value * DOWN;
}

export class ScaledProducts implements Products {
  readonly cost: number;

  /** Pre: a value that is one double is 0, or from 2^-1001 to 2^16. */
  constructor(private readonly operands: readonly Operand[], private readonly job: Job) {
    this.cost = 2 * operands.length;
  }

  add({ cells, base, offsets }: Column, rows: Int32Array, count: number): void {
    const { operands } = this;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      let value = 1;
      let scale = 0;
      for (let index = 0; index < operands.length && value > 0; index++) {
        const { column, width } = operands[index];
        const at = column.base + column.offsets[row] | 0;
        value *= column.cells[at];
        if (width > 1) scale += column.cells[at + 1];
        for (; value >= UP; scale++) value *= DOWN;
        for (; value < 1 && value > 0; scale--) value *= UP;
      }
      if (value > 0) addScaled(cells, base + offsets[row] | 0, value, scale);
    }
  }

  settle(cells: Float64Array): Range {
    let most = -Infinity;
    for (let at = 0; at < cells.length; at += this.job.stride) {
      for (; cells[at] >= UP; cells[at + 1]++) cells[at] *= DOWN;
      if (cells[at] > 0) most = SCALE_BITS;
    }
    return { least: 0, most };
  }
}
