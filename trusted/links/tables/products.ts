/** All the arithmetic of a step. The dense and the sparse kernel only say which rows meet. */
import { LIMB_BITS } from "../shared/table_plan.ts";
import { BATCH, type Job } from "./job.ts";
import { addProduct, carry, type Limbs, limbsFor } from "./limbs.ts";
import type { Range, Table } from "./table.ts";

/** For row r of a batch, the number that starts at the cell `base + offsets[r]`. */
export interface Column {
  cells: Float64Array;
  base: number;
  readonly offsets: Int32Array;
}

export const EVERY_ROW = new Int32Array(BATCH).map((_, row) => row);
const ONES: Column = { cells: Float64Array.of(1), base: 0, offsets: new Int32Array(BATCH) };
const PARTIAL: Column = { cells: new Float64Array(BATCH), base: 0, offsets: EVERY_ROW };

export interface Products {
  /** The multiplications for one row. */
  readonly cost: number;
  /** For each of the first `count` of these rows, adds the product of the factors to the result. */
  add(result: Column, rows: Int32Array, count: number): void;
}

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

class DoubleProducts implements Products {
  readonly cost: number;

  constructor(private readonly columns: readonly Column[]) {
    this.cost = columns.length - 1;
  }

  add(result: Column, rows: Int32Array, count: number): void {
    const { columns, cost: last } = this;
    let product = columns[0];
    for (let i = 1; i < last; i++) product = multiply(product, columns[i], rows, count);
    multiplyAndAdd(result, product, columns[last], rows, count);
  }
}

function newLimbs(length: number): Limbs {
  return { cells: new Float64Array(length), at: 0, length };
}

/** Reads a column's numbers as limbs. */
class LimbReader {
  readonly limbs: Limbs;
  /** True if a number is one double that is too large for a limb. */
  private readonly splits: boolean;

  constructor(private readonly column: Column, { width, most }: Pick<Table, "width" | "most">) {
    this.splits = width === 1 && most > LIMB_BITS;
    this.limbs = this.splits ? newLimbs(limbsFor(most)) : { cells: column.cells, at: 0, length: limbsFor(most) };
  }

  read(row: number): Limbs {
    const { limbs, column } = this;
    const at = column.base + column.offsets[row] | 0;
    if (this.splits) {
      limbs.cells[0] = column.cells[at];
      for (let i = 1; i < limbs.length; i++) limbs.cells[i] = 0;
      carry(limbs.cells, 0, limbs.length);
    } else limbs.at = at;
    return limbs;
  }
}

class LimbProducts implements Products {
  readonly cost: number = 0;
  private readonly readers: readonly LimbReader[];
  /** By factor, but for the last: room for the product of the factors up to it. */
  private readonly partials: Limbs[] = [];

  constructor(columns: readonly Column[], factors: readonly Pick<Table, "width" | "most">[]) {
    this.readers = columns.map((column, index) => new LimbReader(column, factors[index]));
    for (let index = 1, bits = factors[0].most; index < factors.length; bits += factors[index++].most) {
      this.partials.push(newLimbs(limbsFor(bits)));
      this.cost += limbsFor(bits) * limbsFor(factors[index].most);
    }
  }

  add({ cells, base, offsets }: Column, rows: Int32Array, count: number): void {
    const { readers, partials } = this;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      let product = readers[0].read(row);
      for (let index = 1; index < partials.length; index++) {
        const next = partials[index];
        for (let limb = 0; limb < next.length; limb++) next.cells[limb] = 0;
        addProduct(next.cells, 0, product, readers[index].read(row));
        carry(next.cells, 0, next.length);
        product = next;
      }
      addProduct(cells, base + offsets[row] | 0, product, readers[partials.length].read(row));
    }
  }
}

/** `columns` are those of the job's factors. Fewer than two are filled up with ones. */
export function productsOf({ arithmetic, factors }: Job, columns: readonly Column[]): Products {
  const ones = [ONES, ONES].slice(columns.length);
  if (arithmetic !== "limbs") return new DoubleProducts([...ones, ...columns]);
  return new LimbProducts([...ones, ...columns], [...ones.map(() => ({ width: 1, most: 0 })), ...factors]);
}

const BYTES = new DataView(new ArrayBuffer(8));

/** The e with 2^(e - 1) ≤ value < 2^e, read from the double's own bits. */
export function exponentOf(value: number): number {
  BYTES.setFloat64(0, value);
  return (BYTES.getUint16(0) >> 4) - 1022;
}

/** Finishes rows to which nothing more will be added. If all are 0, the range is empty: it ends at -Infinity. */
export function settle(cells: Float64Array, { arithmetic, width, stride }: Job): Range {
  let least = Infinity;
  let most = 0;
  if (arithmetic === "limbs") {
    for (let at = 0; at < cells.length; at += stride) most = Math.max(most, carry(cells, at, width));
    return { least: 0, most: most || -Infinity };
  }
  if (arithmetic === "or") { for (let at = 0; at < cells.length; at += stride) cells[at] = +(cells[at] > 0); }
  for (let at = 0; at < cells.length; at += stride) {
    const size = Math.abs(cells[at]);
    if (size > most) most = size;
    if (size < least && size > 0) least = size;
  }
  return most === 0 ? { least, most: -Infinity } : { least: exponentOf(least) - 1, most: exponentOf(most) };
}
