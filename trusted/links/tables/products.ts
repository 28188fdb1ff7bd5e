import { DoubleProducts } from "./doubles.ts";
import { BATCH, type Column, type Job, type Operand, type Products } from "./job.ts";
import { LimbProducts } from "./limb_products.ts";
import { ScaledProducts } from "./scaled.ts";

const ONE: Operand = {
  column: { cells: Float64Array.of(1), base: 0, offsets: new Int32Array(BATCH) },
  width: 1,
  most: 0,
};
const PRODUCTS = { doubles: DoubleProducts, or: DoubleProducts, limbs: LimbProducts, scaled: ScaledProducts } as const;

/** `columns` are those of the job's factors. Fewer than two are filled up with ones. */
export function productsOf(job: Job, columns: readonly Column[]): Products {
  const operands = job.factors.map(({ width, most }, index) => ({ column: columns[index], width, most }));
  return new PRODUCTS[job.arithmetic]([...[ONE, ONE].slice(operands.length), ...operands], job);
}
