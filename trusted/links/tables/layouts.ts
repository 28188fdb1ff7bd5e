/** Copies of a table in the forms that steps read. */
import { lowestBit } from "../../base/bits.ts";
import { isDense, type Memory, sparseStride, type Table, wordsOf } from "./table.ts";

export function asDense(table: Table, memory: Memory): Table {
  if (isDense(table)) return table;
  const { bits, width, stride } = table;
  const rows = 2 ** bits.length;
  memory.meter.spend("rows", rows * width);
  const dense = { ...table, rows, stride: width, start: memory.allocate(rows * width) };
  const [from, to] = [memory.cellsOf(table), memory.cellsOf(dense).fill(0)];
  const keys = wordsOf(from);
  for (let cell = 0; cell < from.length; cell += stride) {
    let row = 0;
    for (let i = 0; i < bits.length; i++) row |= (keys[2 * (cell + width) + (bits[i] >> 5)] >>> bits[i] & 1) << i;
    for (let i = 0; i < width; i++) to[row * width + i] = from[cell + i];
  }
  return dense;
}

/** The rows that are not 0. */
export function asSparse(table: Table, memory: Memory, words: number): Table {
  if (!isDense(table)) return table;
  const { bits, width } = table;
  const from = memory.cellsOf(table);
  const isZero = (row: number): boolean => {
    for (let i = 0; i < width; i++) if (from[row * width + i] !== 0) return false;
    return true;
  };
  memory.meter.spend("rows", from.length);
  let rows = 0;
  for (let row = 0; row < table.rows; row++) if (!isZero(row)) rows++;
  const stride = sparseStride(width, words);
  const sparse = { ...table, rows, stride, start: memory.allocate(rows * stride) };
  const to = memory.cellsOf(sparse).fill(0);
  const keys = wordsOf(to);
  for (let row = 0, cell = 0; row < table.rows; row++) {
    if (isZero(row)) continue;
    for (let i = 0; i < width; i++) to[cell + i] = from[row * width + i];
    for (let rest = row; rest !== 0; rest &= rest - 1) {
      const bit = bits[lowestBit(rest)];
      keys[2 * (cell + width) + (bit >> 5)] |= 1 << bit;
    }
    cell += stride;
  }
  return sparse;
}
