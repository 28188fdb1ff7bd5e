/** A table, and the memory that holds all of them. A variable is known here only by its bit in a key. */
import { LimitError } from "../../base/errors.ts";
import { PLAN_LIMITS } from "../shared/table_plan.ts";
import type { Meter } from "./meter.ts";

/** Every value is below 2^most in size. In a table of single doubles, one that is not 0 is at least 2^least. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

/**
 * Rows of cells, which are doubles. A dense table has a row for each assignment, and bit i of the row's number is the
 * value of `bits[i]`. A sparse one lists its rows in any order, each with its key after its number, and no key twice.
 */
export interface Table extends Range {
  readonly bits: readonly number[];
  readonly rows: number;
  /** The cells of a number: one double, or its limbs from the lowest up. */
  readonly width: number;
  /** The cells of a row. It equals the width in a dense table. */
  readonly stride: number;
  /** Its first cell in the memory. It changes when the table is moved. */
  start: number;
}

export function isDense({ width, stride }: Table): boolean {
  return stride === width;
}

export function sparseStride(width: number, words: number): number {
  return width + Math.ceil(words / 2);
}

/** The same cells as 32-bit words. The key of the row at cell c starts at word 2 (c + width). */
export function wordsOf(cells: Float64Array): Int32Array {
  return new Int32Array(cells.buffer, cells.byteOffset, 2 * cells.length);
}

/** The kernels compute the places of cells and words in 32 bits. */
function requireAddressable(cells: number): void {
  if (cells > PLAN_LIMITS.tableCells) throw new LimitError("a table is too large for one step: fix more variables");
}

/** One buffer of the stated size, which all threads share. The tables lie end to end, and new ones go on top. */
export class Memory {
  /** The tables that later steps will take, from the bottom up. */
  private readonly held: Table[] = [];

  constructor(readonly meter: Meter, readonly buffer: ArrayBufferLike = new SharedArrayBuffer(meter.stated.bytes)) {}

  /** Returns the first of this many cells. They hold anything, and last until `replace`. */
  allocate(cells: number): number {
    return this.meter.spend("bytes", 8 * cells) / 8;
  }

  /** Throws unless a table of this many cells could be allocated. */
  requireRoom(cells: number): void {
    if (8 * cells > this.meter.stated.bytes - this.meter.spent("bytes")) this.allocate(cells);
    requireAddressable(2 * cells);
  }

  cellsAt(start: number, cells: number): Float64Array {
    requireAddressable(cells);
    return new Float64Array(this.buffer, 8 * start, cells);
  }

  cellsOf({ start, rows, stride }: Table): Float64Array {
    return this.cellsAt(start, rows * stride);
  }

  /** Frees the tables that a step has taken and all that it has allocated, except for those that it has made, in that order. */
  replace(taken: readonly Table[], made: readonly Table[] = []): void {
    const { held, meter } = this;
    const left = new Set(taken);
    const moved = made.toReversed();
    while (left.size > 0) {
      const table = held.pop()!;
      if (!left.delete(table)) moved.push(table);
    }
    const last = held.at(-1);
    let top = last === undefined ? 0 : last.start + last.rows * last.stride;
    for (const table of moved.reverse()) {
      const cells = this.cellsOf(table);
      meter.spend("rows", cells.length);
      if (table.start !== top) this.cellsAt(table.start = top, cells.length).set(cells);
      top += cells.length;
      held.push(table);
    }
    meter.freeBytesFrom(8 * top);
  }

  clear(): void {
    this.replace([...this.held]);
  }
}
