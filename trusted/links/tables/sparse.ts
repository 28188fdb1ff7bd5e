/** A sparse step passes batches of rows through its moves, and adds up those that agree on the kept variables. */
import { hashOf } from "./buckets.ts";
import { BATCH, type Column, EVERY_ROW, type Products, Scratch } from "./job.ts";
import type { SparseJob } from "./join_order.ts";
import { type Consumer, Extender, Pairer } from "./moves.ts";
import { productsOf } from "./products.ts";
import { type Memory, type Range, wordsOf } from "./table.ts";

const EMPTY = -1;
const MOST_SPARE = 16;

/** The rows that one task makes, in a hash table of this thread's own. */
class Merger implements Consumer {
  private readonly result: Column;
  private keys: Int32Array = new Int32Array(0);
  /** The cells in use. The others are 0. */
  private size = 0;
  /** The first cell of a row, or `EMPTY`. At most half are taken. */
  private slots = new Int32Array(0);

  constructor(private job: SparseJob, private memory: Memory, private products: Products, scratch: Scratch) {
    this.result = { cells: new Float64Array(0), base: 0, offsets: scratch.take(BATCH) };
  }

  take(batch: Int32Array, count: number): void {
    this.memory.meter.spend("probes", count);
    this.memory.meter.spend("products", count * this.products.cost);
    for (let row = 0; row < count;) {
      if (this.size === this.result.cells.length) this.grow();
      row = this.place(batch, row, count);
    }
    this.products.add(this.result, EVERY_ROW, count);
  }

  /** Finds or makes the place of each row from `first` on. Returns the row at which the room has run out, or `count`. */
  private place(batch: Int32Array, first: number, count: number): number {
    const { stride, width, merging: { mask, seed } } = this.job;
    const { slots, keys, result: { offsets, cells: { length: room } } } = this;
    const last = slots.length - 1;
    let size = this.size;
    let i = first;
    for (; i < count && size < room; i++) {
      let slot = hashOf(batch, i, BATCH, mask, seed) & last;
      let cell = slots[slot];
      for (; cell !== EMPTY; cell = slots[slot = slot + 1 & last]) {
        let difference = 0;
        for (let word = 0; word < mask.length; word++) {
          difference |= keys[(cell + width << 1) + word | 0] ^ batch[word * BATCH + i | 0] & mask[word];
        }
        if (difference === 0) break;
      }
      if (cell === EMPTY) {
        cell = slots[slot] = size;
        size += stride;
        for (let word = 0; word < mask.length; word++) {
          keys[(cell + width << 1) + word | 0] = batch[word * BATCH + i | 0] & mask[word];
        }
      }
      offsets[i] = cell;
    }
    this.size = size;
    return i;
  }

  /** Appends the rows to the step's table. Nothing else is allocated during a step, so they lie end to end. */
  deliver(): Range {
    const { memory, size } = this;
    const rows = this.result.cells.subarray(0, size);
    const range = this.products.settle(rows);
    memory.cellsAt(memory.allocate(size), size).set(rows);
    // Emptying costs as much as the room, so a task must not inherit far more than the last one needed.
    if (this.result.cells.length > MOST_SPARE * size) {
      [this.slots, this.result.cells] = [new Int32Array(0), new Float64Array(0)];
    }
    rows.fill(0);
    this.slots.fill(EMPTY);
    this.size = 0;
    return range;
  }

  private grow(): void {
    const { stride, width, merging: { mask, seed } } = this.job;
    this.memory.requireRoom(this.size);
    const slots = this.slots = new Int32Array(Math.max(2 * this.slots.length, 16)).fill(EMPTY);
    const cells = new Float64Array(slots.length / 2 * stride);
    cells.set(this.result.cells);
    const keys = this.keys = wordsOf(this.result.cells = cells);
    for (let cell = 0; cell < this.size; cell += stride) {
      let slot = hashOf(keys, 2 * (cell + width), 1, mask, seed) & slots.length - 1;
      while (slots[slot] !== EMPTY) slot = slot + 1 & slots.length - 1;
      slots[slot] = cell;
    }
  }
}

export class SparseKernel {
  /** A batch of rows that have no variable yet. */
  private readonly origin: Int32Array;
  private readonly first: Consumer;
  private readonly merger: Merger;

  constructor(job: SparseJob, memory: Memory) {
    const scratch = new Scratch();
    const words = job.merging.mask.length;
    const pairings = job.moves.filter((move) => "factor" in move);
    let columns = words + pairings.length;
    let out = scratch.take(columns * BATCH);
    const factors: Column[] = [];
    pairings.forEach(({ factor, buckets }, index) => {
      factors[factor] = {
        cells: memory.cellsOf(buckets.table),
        base: 0,
        offsets: out.subarray((words + index) * BATCH),
      };
    });
    let next: Consumer = this.merger = new Merger(job, memory, productsOf(job, factors), scratch);
    for (const move of job.moves.toReversed()) {
      if ("factor" in move) columns--;
      const around = { memory, scratch, words, columns, out, next };
      next = "factor" in move ? new Pairer(move, around) : new Extender(move, around);
      out = scratch.take(columns * BATCH);
    }
    this.first = next;
    this.origin = out.fill(0);
  }

  perform(task: number): Range {
    if (this.first instanceof Pairer) this.first.takeBucket(this.origin, task);
    else this.first.take(this.origin, 1);
    return this.merger.deliver();
  }
}
