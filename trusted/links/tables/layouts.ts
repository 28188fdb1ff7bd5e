/** Copies of a table in the forms that steps read. */
import { lowestBit } from "../../base/bits.ts";
import { isDense, type Memory, sparseStride, type Table, wordsOf } from "./table.ts";

function isZero(cells: Float64Array, at: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (cells[at + i] !== 0) return false;
  return true;
}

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

/** A table that is 1 where this one is not 0. Pre: no value is negative. */
export function supportOf(table: Table, memory: Memory): Table {
  const { rows, width } = table;
  const stride = table.stride - width + 1;
  const support = { ...table, width: 1, stride, least: 0, most: 1, start: memory.allocate(rows * stride) };
  const [from, to] = [memory.cellsOf(table), memory.cellsOf(support)];
  const [keys, copies] = [wordsOf(from), wordsOf(to)];
  for (let row = 0; row < rows; row++) {
    to[row * stride] = +!isZero(from, row * table.stride, width);
    for (let i = 2; i < 2 * stride; i++) copies[2 * row * stride + i] = keys[2 * (row * table.stride + width - 1) + i];
  }
  return support;
}

/** The rows that are not 0. */
export function asSparse(table: Table, memory: Memory, words: number): Table {
  if (!isDense(table)) return table;
  const { bits, width } = table;
  const from = memory.cellsOf(table);
  memory.meter.spend("rows", from.length);
  let rows = 0;
  for (let row = 0; row < table.rows; row++) if (!isZero(from, row * width, width)) rows++;
  const stride = sparseStride(width, words);
  const sparse = { ...table, rows, stride, start: memory.allocate(rows * stride) };
  const to = memory.cellsOf(sparse).fill(0);
  const keys = wordsOf(to);
  for (let row = 0, cell = 0; row < table.rows; row++) {
    if (isZero(from, row * width, width)) continue;
    for (let i = 0; i < width; i++) to[cell + i] = from[row * width + i];
    for (let rest = row; rest !== 0; rest &= rest - 1) {
      const bit = bits[lowestBit(rest)];
      keys[2 * (cell + width) + (bit >> 5)] |= 1 << bit;
    }
    cell += stride;
  }
  return sparse;
}
