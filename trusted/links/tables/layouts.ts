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

/** Hashes the bits of a key that a mask selects. The seed is drawn afresh, so that no formula can be made to collide. */
export interface Hashing {
  readonly mask: Int32Array;
  readonly seed: number;
}

export function hashingOf(bits: Iterable<number>, words: number): Hashing {
  const mask = new Int32Array(words);
  for (const bit of bits) mask[bit >> 5] |= 1 << bit;
  return { mask, seed: Math.random() * 2 ** 32 | 0 };
}

/** The key's words start at `at`, and lie `gap` apart. */
export function hashOf(keys: Int32Array, at: number, gap: number, mask: Int32Array, seed: number): number {
  let hash = seed;
  for (let word = 0; word < mask.length; word++, at += gap) {
    hash = Math.imul(hash ^ keys[at] & mask[word], 0x9e3779b1);
    hash = Math.imul(hash ^ hash >>> 16, 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** A sparse table whose rows are sorted into buckets by their hash. */
export interface Buckets extends Hashing {
  readonly table: Table;
  /** A power of two. */
  readonly count: number;
  /** Where the list for `boundsOf` lies in the memory. */
  readonly boundsStart: number;
}

/** The rows of bucket b are those from `bounds[b]` up to `bounds[b + 1]`. */
export function boundsOf({ boundsStart, count }: Buckets, memory: Memory): Int32Array {
  return wordsOf(memory.cellsAt(boundsStart, (count >> 1) + 1));
}

export function inBuckets(from: Table, { mask, seed }: Hashing, count: number, memory: Memory): Buckets {
  const { rows, stride, width } = from;
  memory.meter.spend("rows", rows * stride);
  const table = { ...from, start: memory.allocate(rows * stride) };
  const buckets = { table, mask, seed, count, boundsStart: memory.allocate((count >> 1) + 1) };
  const bounds = boundsOf(buckets, memory).fill(0);
  const [source, target] = [wordsOf(memory.cellsOf(from)), wordsOf(memory.cellsOf(table))];
  const size = 2 * stride;
  for (let at = 0; at < source.length; at += size) bounds[hashOf(source, at + 2 * width, 1, mask, seed) & count - 1]++;
  for (let bucket = 1; bucket <= count; bucket++) bounds[bucket] += bounds[bucket - 1];
  for (let at = 0; at < source.length; at += size) {
    const to = size * --bounds[hashOf(source, at + 2 * width, 1, mask, seed) & count - 1];
    for (let i = 0; i < size; i++) target[to + i] = source[at + i];
  }
  return buckets;
}
