/** Arithmetic in limbs, one row at a time. */
import { LIMB_BITS } from "../shared/table_plan.ts";
import type { Column, Job, Operand, Products } from "./job.ts";
import { addProduct, carry, type Limbs, limbsFor } from "./limbs.ts";
import type { Range } from "./table.ts";

function newLimbs(length: number): Limbs {
  return { cells: new Float64Array(length), at: 0, length };
}

/** Reads a column's numbers as limbs. */
class LimbReader {
  private readonly column: Column;
  private readonly limbs: Limbs;
  /** True if a number is one double that is too large for a limb. */
  private readonly splits: boolean;

  constructor({ column, width, most }: Operand) {
    this.column = column;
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

export class LimbProducts implements Products {
  readonly cost: number = 0;
  private readonly readers: readonly LimbReader[];
  /** By operand, but for the last: room for the product of the operands up to it. */
  private readonly partials: Limbs[] = [];

  constructor(operands: readonly Operand[], private readonly job: Job) {
    this.readers = operands.map((operand) => new LimbReader(operand));
    for (let index = 1, bits = operands[0].most; index < operands.length; bits += operands[index++].most) {
      this.partials.push(newLimbs(limbsFor(bits)));
      this.cost += limbsFor(bits) * limbsFor(operands[index].most);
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

  settle(cells: Float64Array): Range {
    const { stride, width } = this.job;
    let most = 0;
    for (let at = 0; at < cells.length; at += stride) most = Math.max(most, carry(cells, at, width));
    return { least: 0, most: most || -Infinity };
  }
}
