/** Sorts the rows of sparse tables into buckets, by a hash of some bits of their keys. */
import { BATCH, Scratch } from "./job.ts";
import { type Memory, type Table, wordsOf } from "./table.ts";

/** A chunk of this many cells is sorted within the cache. */
const CHUNK_CELLS = 1 << 16;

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

/** A table in chunks of `chunkRows`, each of which is sorted by itself. */
export interface Buckets extends Hashing {
  readonly table: Table;
  /** A power of two. */
  readonly count: number;
  readonly chunkRows: number;
  /** The chunks, of which there are at most `BATCH`. */
  readonly tasks: number;
  /** Where the lists for `boundsOf` lie in the memory. */
  readonly boundsStart: number;
}

/** For each chunk, `count + 1` numbers: its rows of bucket b are those from the bth number up to the next. */
export function boundsOf({ boundsStart, count, tasks }: Buckets, memory: Memory): Int32Array {
  return wordsOf(memory.cellsAt(boundsStart, Math.ceil(tasks * (count + 1) / 2)));
}

function newBuckets(table: Table, hashing: Hashing, count: number, chunkRows: number, memory: Memory): Buckets {
  memory.meter.spend("rows", table.rows * table.stride);
  const tasks = Math.ceil(table.rows / chunkRows);
  return {
    ...hashing,
    table,
    count,
    chunkRows,
    tasks,
    boundsStart: memory.allocate(Math.ceil(tasks * (count + 1) / 2)),
  };
}

/** Fills a chunk with the rows in `source`. */
function sortInto(buckets: Buckets, chunk: number, source: Int32Array, memory: Memory): void {
  const { table, mask, seed, count } = buckets;
  const bounds = boundsOf(buckets, memory).subarray(chunk * (count + 1), (chunk + 1) * (count + 1)).fill(0);
  const target = wordsOf(memory.cellsOf(table));
  const [size, key] = [2 * table.stride, 2 * table.width];
  bounds[0] = chunk * buckets.chunkRows;
  for (let at = 0; at < source.length; at += size) bounds[hashOf(source, at + key, 1, mask, seed) & count - 1]++;
  for (let bucket = 1; bucket <= count; bucket++) bounds[bucket] += bounds[bucket - 1];
  for (let at = 0; at < source.length; at += size) {
    const to = Math.imul(size, --bounds[hashOf(source, at + key, 1, mask, seed) & count - 1]);
    for (let i = 0; i < size; i++) target[to + i | 0] = source[at + i | 0];
  }
}

/** A sorted copy in one chunk, for looking rows up. */
export function sortedCopy(from: Table, hashing: Hashing, count: number, memory: Memory): Buckets {
  const table = { ...from, start: memory.allocate(from.rows * from.stride) };
  const buckets = newBuckets(table, hashing, count, from.rows, memory);
  sortInto(buckets, 0, wordsOf(memory.cellsOf(from)), memory);
  return buckets;
}

/** The job of sorting a table where it lies, which a `ChunkSorter` has yet to do. */
export function inChunks(table: Table, hashing: Hashing, count: number, memory: Memory): Buckets {
  const chunkRows = Math.ceil(Math.max(CHUNK_CELLS / table.stride, table.rows / BATCH, 4 * count));
  return newBuckets(table, hashing, count, chunkRows, memory);
}

export class ChunkSorter {
  constructor(private readonly buckets: Buckets, private readonly memory: Memory) {}

  perform(chunk: number): Table {
    const { buckets, buckets: { table }, memory } = this;
    const size = 2 * table.stride * buckets.chunkRows;
    const rows = wordsOf(memory.cellsOf(table)).subarray(chunk * size, (chunk + 1) * size);
    const copy = new Scratch().take(rows.length);
    copy.set(rows);
    sortInto(buckets, chunk, copy, memory);
    return table;
  }
}
