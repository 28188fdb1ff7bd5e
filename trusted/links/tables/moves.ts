/**
 * The moves of a sparse step, each of which turns batches of rows into others. A batch lies column by column, `BATCH`
 * words apart: first the words of the keys, and then for each factor so far the cell at which its row starts.
 */
import { boundsOf, hashOf } from "./buckets.ts";
import { ClauseGroup } from "./clause_group.ts";
import { BATCH, type Scratch } from "./job.ts";
import type { Extension, Pairing } from "./join_order.ts";
import { type Memory, wordsOf } from "./table.ts";

export interface Consumer {
  take(batch: Int32Array, count: number): void;
}

/** What a move is built with. */
export interface Surroundings {
  readonly memory: Memory;
  readonly scratch: Scratch;
  /** The words of a key, and the columns of the batches that the move takes. */
  readonly words: number;
  readonly columns: number;
  /** The batch that it fills, and who takes it. */
  readonly out: Int32Array;
  readonly next: Consumer;
}

/** Copies the rows `sources[0 .. count)` of one column. */
function copyColumn(from: Int32Array, to: Int32Array, column: number, sources: Int32Array, count: number): void {
  const start = column * BATCH;
  for (let i = 0; i < count; i++) to[start + i | 0] = from[start + sources[i] | 0];
}

export class Pairer implements Consumer {
  private readonly keys: Int32Array;
  private readonly bounds: Int32Array;
  /** By row of the batch that comes in: the rows of its bucket. */
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;
  /** By pair: its row of the batch that comes in, and the cell of its row of the table. */
  private readonly sources: Int32Array;
  private readonly cells: Int32Array;

  constructor(private readonly move: Pairing, private readonly around: Surroundings) {
    const { memory, scratch, columns, out } = around;
    this.keys = wordsOf(memory.cellsOf(move.buckets.table));
    this.bounds = boundsOf(move.buckets, memory);
    this.firsts = scratch.take(BATCH);
    this.ends = scratch.take(BATCH);
    this.sources = scratch.take(BATCH);
    this.cells = out.subarray(columns * BATCH);
  }

  take(batch: Int32Array, count: number): void {
    const { bounds, firsts, ends } = this;
    const { mask, seed, count: buckets } = this.move.buckets;
    this.around.memory.meter.spend("probes", count);
    for (let i = 0; i < count; i++) {
      const bucket = hashOf(batch, i, BATCH, mask, seed) & buckets - 1;
      firsts[i] = bounds[bucket];
      ends[i] = bounds[bucket + 1];
    }
    this.pair(batch, count);
  }

  /** Passes on all chunks' rows of one bucket. Pre: the batch is all 0. */
  takeBucket(batch: Int32Array, bucket: number): void {
    const { count, tasks: chunks } = this.move.buckets;
    for (let chunk = 0; chunk < chunks; chunk++, bucket += count + 1) {
      this.firsts[chunk] = this.bounds[bucket];
      this.ends[chunk] = this.bounds[bucket + 1];
    }
    this.pair(batch, chunks);
  }

  private pair(batch: Int32Array, count: number): void {
    const { firsts, ends, sources, cells } = this;
    const { stride } = this.move.buckets.table;
    let pairs = 0;
    for (let i = 0; i < count; i++) {
      for (let row = firsts[i], end = ends[i]; row < end; row++) {
        sources[pairs] = i;
        cells[pairs] = Math.imul(row, stride);
        if (++pairs < BATCH) continue;
        this.passOn(batch, pairs);
        pairs = 0;
      }
    }
    this.passOn(batch, pairs);
  }

  /** Drops the pairs that only share a bucket. Without a branch, so that the table's rows are fetched side by side. */
  private passOn(batch: Int32Array, pairs: number): void {
    const { keys, sources, cells } = this;
    const { shared, buckets: { table: { width } } } = this.move;
    const { words, columns, out, next } = this.around;
    let count = 0;
    for (let i = 0; i < pairs; i++) {
      const source = sources[count] = sources[i];
      const key = (cells[count] = cells[i]) + width << 1;
      let difference = 0;
      for (let word = 0; word < words; word++) {
        const own = batch[word * BATCH + source | 0];
        const other = keys[key + word | 0];
        difference |= (own ^ other) & shared[word];
        out[word * BATCH + count | 0] = own | other;
      }
      count += 1 - ((difference | 0 - difference) >>> 31);
    }
    for (let column = words; column < columns; column++) copyColumn(batch, out, column, sources, count);
    if (count > 0) next.take(out, count);
  }
}

export class Extender implements Consumer {
  private readonly groups: ClauseGroup[] = [];
  private readonly open: Int32Array;
  private readonly refused: Int32Array;
  /** By new row: twice its row of the batch that comes in, plus the value of the new variable. */
  private readonly sources: Int32Array;

  constructor(private readonly move: Extension, private readonly around: Surroundings) {
    const { scratch } = around;
    for (let start = 0; start < move.clauses.length; start += 32) {
      this.groups.push(new ClauseGroup(move.clauses.slice(start, start + 32), move.bit, scratch));
    }
    this.open = scratch.take(BATCH);
    this.refused = scratch.take(BATCH);
    this.sources = scratch.take(2 * BATCH);
  }

  take(batch: Int32Array, count: number): void {
    const { open, refused, sources } = this;
    this.around.memory.meter.spend("probes", count * Math.max(this.groups.length, 1));
    refused.fill(this.move.bit === undefined ? 2 : 0, 0, count);
    for (const group of this.groups) group.test(batch, count, open, refused);
    let made = 0;
    for (let i = 0; i < count; i++) {
      const allowed = ~refused[i];
      sources[made] = 2 * i;
      made += allowed & 1;
      sources[made] = 2 * i + 1;
      made += allowed >> 1 & 1;
    }
    const half = made > BATCH ? made >> 1 : 0;
    if (half > 0) this.passOn(batch, 0, half);
    if (made > 0) this.passOn(batch, half, made - half);
  }

  private passOn(batch: Int32Array, first: number, count: number): void {
    const { columns, out, next } = this.around;
    const { move: { bit = 0 } } = this;
    const sources = this.sources.subarray(first);
    for (let column = 0; column < columns; column++) {
      const start = column * BATCH;
      const flag = column === bit >> 5 ? 1 << bit : 0;
      for (let i = 0; i < count; i++) {
        out[start + i | 0] = batch[start + (sources[i] >> 1) | 0] | -(sources[i] & 1) & flag;
      }
    }
    next.take(out, count);
  }
}
