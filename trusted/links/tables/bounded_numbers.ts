import { bitLength } from "../../kernel/formula/integers.ts";
import { DOUBLE_BITS } from "../shared/table_plan.ts";
import { exponentOf, powerOfTwo } from "./doubles.ts";
import { type Form, newWeights, type Numbers } from "./numbers.ts";
import { SCALE_BITS } from "./scaled.ts";
import type { Memory, Table } from "./table.ts";

/** Values that are this many bits apart at most, with 1 between them, neither underflow nor overflow as doubles. */
const SAFE_SPAN = 1000;
/** A table is shifted when its greatest value is this many bits away from 1. */
const DRIFT = 16;
/** The bits of a weight that are kept before it is rounded to a double. */
const WEIGHT_BITS = 64;

/** Doubles that round: plain ones while a table's values are close enough together, and then scaled ones. */
export class BoundedNumbers implements Numbers {
  exponent = 0;
  roundings = 0;

  constructor(private readonly memory: Memory) {}

  /** Pre: neither weight is negative. */
  weigh(bit: number, weights: readonly [bigint, bigint]): Table {
    const lengths = weights.map(bitLength);
    const longest = Math.max(...lengths);
    const least = Math.min(...lengths.filter((length) => length > 0)) - 1 - longest;
    const isScaled = least < -SAFE_SPAN;
    // Rounding can lift the greater weight to 1.
    const table = { ...newWeights(this.memory, bit, isScaled ? 2 : 1), least, most: 1 };
    const cells = this.memory.cellsOf(table).fill(0);
    weights.forEach((weight, row) => {
      if (weight === 0n) return;
      const fraction = Number(weight << BigInt(WEIGHT_BITS - lengths[row])) * powerOfTwo(-WEIGHT_BITS);
      const shift = lengths[row] - longest;
      const scale = isScaled ? Math.floor(shift / SCALE_BITS) : 0;
      cells[row * table.width] = fraction * powerOfTwo(shift - SCALE_BITS * scale);
      if (isScaled) cells[2 * row + 1] = scale;
    });
    this.exponent += longest;
    this.roundings += 2;
    return table;
  }

  formFor(factors: readonly Table[], summed: number): Form {
    this.roundings += factors.length + 2 ** summed;
    // One bit more for each factor covers what rounding can add.
    const span = factors.reduce((sum, { least, most }) => sum + Math.max(most, 0) - Math.min(least, 0) + 1, summed + 1);
    const isPlain = span <= SAFE_SPAN && factors.every(({ width }) => width === 1);
    return isPlain ? { arithmetic: "doubles", width: 1 } : { arithmetic: "scaled", width: 2 };
  }

  adopt(table: Table): Table {
    const { least, most, stride, width } = table;
    if (width > 1 || Math.abs(most) < DRIFT) return table;
    const [cells, shift] = [this.memory.cellsOf(table), powerOfTwo(-most)];
    for (let at = 0; at < cells.length; at += stride) cells[at] *= shift;
    this.exponent += most;
    return { ...table, least: least - most, most: 0 };
  }

  read({ start, width }: Table, cell: number): [bigint, number] {
    const [value, scale = 0] = this.memory.cellsAt(start + cell, width);
    if (value === 0) return [0n, 0];
    const exponent = exponentOf(value);
    return [
      BigInt(value * powerOfTwo(-exponent) * powerOfTwo(DOUBLE_BITS)),
      SCALE_BITS * scale + exponent - DOUBLE_BITS,
    ];
  }
}
