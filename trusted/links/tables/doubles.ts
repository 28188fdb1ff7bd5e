/** Arithmetic in which each number is one double. */
import { BATCH, type Column, EVERY_ROW, type Job, type Operand, type Products } from "./job.ts";
import type { Range } from "./table.ts";

const BYTES = new DataView(new ArrayBuffer(8));

/** The e with 2^(e - 1) ≤ value < 2^e. It is read from the double's own bits, since `Math.log2` may round. */
export function exponentOf(value: number): number {
  BYTES.setFloat64(0, value);
  return (BYTES.getUint16(0) >> 4) - 1022;
}

/** Exactly, which `**` does not promise. Pre: the exponent is from -1022 to 1023. */
export function powerOfTwo(exponent: number): number {
  BYTES.setFloat64(0, 0);
  BYTES.setUint16(0, exponent + 1023 << 4);
  return BYTES.getFloat64(0);
}

/**
 * Rounded sums are often next to a power of two, on a side that depends on the order of the rows. A range is widened by
 * this odd ratio so that it, and with it the plan's cost, is the same in every check.
 */
const LEEWAY = 1 + Math.PI / 10_000;

const PARTIAL: Column = { cells: new Float64Array(BATCH), base: 0, offsets: EVERY_ROW };

function multiply(left: Column, right: Column, rows: Int32Array, count: number): Column {
  const { cells: lefts, base: leftBase, offsets: leftOffsets } = left;
  const { cells: rights, base: rightBase, offsets: rightOffsets } = right;
  const { cells } = PARTIAL;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    cells[row] = lefts[leftBase + leftOffsets[row] | 0] * rights[rightBase + rightOffsets[row] | 0];
  }
  return PARTIAL;
}

function multiplyAndAdd(result: Column, left: Column, right: Column, rows: Int32Array, count: number): void {
  const { cells: lefts, base: leftBase, offsets: leftOffsets } = left;
  const { cells: rights, base: rightBase, offsets: rightOffsets } = right;
  const { cells, base, offsets } = result;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    cells[base + offsets[row] | 0] += lefts[leftBase + leftOffsets[row] | 0] *
      rights[rightBase + rightOffsets[row] | 0];
  }
}

export class DoubleProducts implements Products {
  readonly cost: number;

  constructor(private readonly operands: readonly Operand[], private readonly job: Job) {
    this.cost = operands.length - 1;
  }

  add(result: Column, rows: Int32Array, count: number): void {
    const { operands } = this;
    const last = operands.length - 1;
    let product = operands[0].column;
    for (let i = 1; i < last; i++) product = multiply(product, operands[i].column, rows, count);
    multiplyAndAdd(result, product, operands[last].column, rows, count);
  }

  settle(cells: Float64Array): Range {
    const { arithmetic, stride } = this.job;
    if (arithmetic === "or") { for (let at = 0; at < cells.length; at += stride) cells[at] = +(cells[at] > 0); }
    let [least, most] = [Infinity, 0];
    for (let at = 0; at < cells.length; at += stride) {
      const size = Math.abs(cells[at]);
      if (size > most) most = size;
      // Zeros are common and come at random, so they are lifted out of the way without a branch.
      const lifted = size + +(size === 0) * Number.MAX_VALUE;
      if (lifted < least) least = lifted;
    }
    if (most === 0) return { least: Infinity, most: -Infinity };
    return { least: exponentOf(least / LEEWAY) - 1, most: exponentOf(most * LEEWAY) };
  }
}
