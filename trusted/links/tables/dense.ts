/**
 * A dense step visits every assignment to its bag. The lowest ten bits of an assignment's number select a row of a
 * batch, and the others the batch. The summed variables have low bits, so a task has all the rows that add up.
 */
import { lowestBit } from "../../base/bits.ts";
import {
  BATCH,
  BATCH_BITS,
  type Column,
  type Contraction,
  type Job,
  type KeyClause,
  type Products,
  Scratch,
} from "./job.ts";
import { asDense } from "./layouts.ts";
import { productsOf } from "./products.ts";
import type { Memory, Range } from "./table.ts";

/** A task has about this many cells to visit, so that its part of the result stays in the cache. */
const TASK_BITS = 15;
/** This many kept variables come before the summed ones, so that an addition need not wait for the one before it. */
const LEADING_BITS = 3;
/** By each of the five lowest bits of a row's number: the rows of a word in which it is 1. */
const WORD_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

export function denseJob(contraction: Contraction, memory: Memory): Job {
  const { summed, kept, clauses, width } = contraction;
  const bagBits = summed.length + kept.length;
  const batches = Math.ceil(2 ** bagBits / BATCH);
  memory.meter.spend("rows", 2 ** bagBits + batches * clauses.length);
  const factors = contraction.factors.map((table) => asDense(table, memory));
  const taskBits = Math.max(TASK_BITS - (31 - Math.clz32(width)), BATCH_BITS, LEADING_BITS + summed.length);
  const start = memory.allocate(2 ** kept.length * width);
  return { ...contraction, factors, tasks: 2 ** Math.max(bagBits - taskBits, 0), stride: width, start };
}

/** The assignments that falsify a clause: those whose batch, word and place in the word all fit. */
class Falsifying {
  batchMask = 0;
  batchPattern = 0;
  wordMask = 0;
  wordPattern = 0;
  rowsOfWord = -1;

  /** Pre: the clause has no variable twice, as none of a `Problem` has. */
  constructor(clause: KeyClause, places: ReadonlyMap<number, number>) {
    for (const literal of clause) {
      const [place, value] = [places.get(literal >> 1)!, literal & 1];
      if (place < 5) this.rowsOfWord &= value ? WORD_PATTERNS[place] : ~WORD_PATTERNS[place];
      else if (place < BATCH_BITS) {
        this.wordMask |= 1 << place - 5;
        this.wordPattern |= value << place - 5;
      } else {
        this.batchMask |= 1 << place - BATCH_BITS;
        this.batchPattern |= value << place - BATCH_BITS;
      }
    }
  }

  /** Clears its rows in a set of the rows of a batch. */
  strike(rows: Int32Array): void {
    const free = ~this.wordMask & rows.length - 1;
    for (let word = free;; word = word - 1 & free) {
      rows[word | this.wordPattern] &= ~this.rowsOfWord;
      if (word === 0) return;
    }
  }
}

/** A dense table as a column of the batches of a bag. */
class DenseColumn implements Column {
  base = 0;
  readonly offsets: Int32Array;

  /** `steps` says, by place in the bag, how many cells further on the value 1 leads. */
  constructor(public cells: Float64Array, private readonly steps: readonly number[], scratch: Scratch) {
    const offsets = this.offsets = scratch.take(Math.min(2 ** steps.length, BATCH));
    offsets[0] = 0;
    for (let row = 1; row < offsets.length; row++) offsets[row] = offsets[row & row - 1] + steps[lowestBit(row)];
  }

  moveTo(batch: number): void {
    let base = 0;
    for (let rest = batch; rest !== 0; rest &= rest - 1) base += this.steps[BATCH_BITS + lowestBit(rest)];
    this.base = base;
  }
}

export class DenseKernel {
  private readonly result: DenseColumn;
  private readonly columns: readonly DenseColumn[];
  private readonly products: Products;
  private readonly batchesPerTask: number;
  /** The clauses that strike out whole batches, and those that strike out different rows in different batches. */
  private readonly ofBatches: Falsifying[] = [];
  private readonly ofRows: Falsifying[] = [];
  /** As bits, the rows that the other clauses allow in every batch, and those that all allow in this one. */
  private readonly always: Int32Array;
  private readonly allowed: Int32Array;
  /** The first `count` of `rows` are the members of the set `listed`. */
  private readonly listed: Int32Array;
  private readonly rows: Int32Array;
  private count = 0;

  constructor(private readonly job: Job, private readonly memory: Memory) {
    const { summed, kept, width, start } = job;
    const bag = kept.toSpliced(LEADING_BITS, 0, ...summed);
    const scratch = new Scratch();
    const columnOf = (cells: Float64Array, bits: readonly number[], stride: number): DenseColumn =>
      new DenseColumn(cells, bag.map((bit) => bits.includes(bit) ? stride << bits.indexOf(bit) : 0), scratch);
    this.result = columnOf(memory.cellsAt(start, 2 ** kept.length * width), kept, width);
    this.columns = job.factors.map((table) => columnOf(memory.cellsOf(table), table.bits, table.stride));
    this.products = productsOf(job, this.columns);
    const size = this.result.offsets.length;
    this.batchesPerTask = 2 ** bag.length / size / job.tasks;
    this.rows = scratch.take(size);
    const words = Math.ceil(size / 32);
    this.always = scratch.take(words).fill(size < 32 ? 2 ** size - 1 : -1);
    this.allowed = scratch.take(words);
    this.listed = scratch.take(words).fill(0);
    const places = new Map(bag.map((bit, place) => [bit, place]));
    for (const clause of job.clauses) {
      const falsifying = new Falsifying(clause, places);
      if (falsifying.batchMask === 0) falsifying.strike(this.always);
      else (falsifying.wordMask === 0 && falsifying.rowsOfWord === -1 ? this.ofBatches : this.ofRows).push(falsifying);
    }
  }

  perform(task: number): Range {
    const { job, result, columns, products, batchesPerTask } = this;
    const size = result.cells.length / job.tasks;
    const own = result.cells.subarray(task * size, (task + 1) * size).fill(0);
    for (let batch = task * batchesPerTask; batch < (task + 1) * batchesPerTask; batch++) {
      if (!this.listRows(batch)) continue;
      this.memory.meter.spend("products", this.count * products.cost);
      result.moveTo(batch);
      for (const column of columns) column.moveTo(batch);
      products.add(result, this.rows, this.count);
    }
    return products.settle(own);
  }

  /** Finds the rows of a batch that satisfy the clauses. False if there are none. */
  private listRows(batch: number): boolean {
    const { allowed, listed, rows } = this;
    for (const clause of this.ofBatches) if ((batch & clause.batchMask) === clause.batchPattern) return false;
    allowed.set(this.always);
    for (const clause of this.ofRows) if ((batch & clause.batchMask) === clause.batchPattern) clause.strike(allowed);
    let changed = 0;
    for (let word = 0; word < allowed.length; word++) changed |= allowed[word] ^ listed[word];
    if (changed !== 0) {
      let count = 0;
      for (let word = 0; word < allowed.length; word++) {
        for (let rest = listed[word] = allowed[word]; rest !== 0; rest &= rest - 1) {
          rows[count++] = word << 5 | lowestBit(rest);
        }
      }
      this.count = count;
    }
    return this.count > 0;
  }
}
