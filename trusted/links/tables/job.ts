/** One step in one slice, as plain data, so that any thread can do a share of it. */
import type { Range, Table } from "./table.ts";

/** Rows are handled in batches of at most this many, so that each loop is tight and its data stay in the cache. */
export const BATCH_BITS = 10;
export const BATCH = 1 << BATCH_BITS;

/** Twice a variable's bit in the key, plus the value that makes the literal false. */
export type KeyLiteral = number;
export type KeyClause = readonly KeyLiteral[];

/** How values are multiplied and added. Under "or" they are doubles, and every sum above 0 is taken as 1. */
export type Arithmetic = "doubles" | "or" | "limbs" | "scaled";

/** Asks for the table over `kept` that sums the product of the factors over `summed`, where the clauses hold. */
export interface Contraction {
  readonly summed: readonly number[];
  readonly kept: readonly number[];
  readonly clauses: readonly KeyClause[];
  /** Those with the shortest numbers first. */
  readonly factors: readonly Table[];
  readonly arithmetic: Arithmetic;
  /** The cells of a number of the result. */
  readonly width: number;
}

/** Its tasks make disjoint sets of the result's rows. */
export interface Job extends Contraction {
  readonly tasks: number;
  /** The cells of a row of the result, and its first cell. */
  readonly stride: number;
  readonly start: number;
}

/** For row r of a batch, the number that starts at the cell `base + offsets[r]`. */
export interface Column {
  cells: Float64Array;
  base: number;
  readonly offsets: Int32Array;
}

/** A factor's column, with the form of its numbers. */
export interface Operand extends Pick<Table, "width" | "most"> {
  readonly column: Column;
}

export const EVERY_ROW = new Int32Array(BATCH).map((_, row) => row);

/** All the arithmetic of a step. The dense and the sparse kernel only say which rows meet. */
export interface Products {
  /** The multiplications for one row. */
  readonly cost: number;
  /** For each of the first `count` of these rows, adds the product of the operands to the result. */
  add(result: Column, rows: Int32Array, count: number): void;
  /** Finishes rows to which nothing more will be added. If all are 0, the range is empty: it ends at -Infinity. */
  settle(cells: Float64Array): Range;
}

/** Words that one thread uses for the length of one job. They hold anything at first. */
export class Scratch {
  private static words = new Int32Array(16 * BATCH);
  private used = 0;

  take(size: number): Int32Array {
    if (this.used + size > Scratch.words.length) Scratch.words = new Int32Array(2 * (this.used + size));
    return Scratch.words.subarray(this.used, this.used += size);
  }
}
