import type { Contraction } from "./job.ts";
import type { Memory, Table } from "./table.ts";

export type Form = Pick<Contraction, "arithmetic" | "width">;

/** A kind of number that a plan can be carried out in. One object serves one slice. */
export interface Numbers {
  /** The product of all factors must still be multiplied by 2 to this power. */
  readonly exponent: number;
  /** How many roundings stand between that product and the truth. */
  readonly roundings: number;
  /** The table of one variable with these values where it is 0 and 1. Pre: they are not both 0. */
  weigh(bit: number, weights: readonly [bigint, bigint]): Table;
  /** How to sum the product of these factors, which have the shortest numbers first, over this many variables. */
  formFor(factors: readonly Table[], summed: number): Form;
  /** Makes a new table that is not all 0 ready to be a factor. */
  adopt(table: Table): Table;
  /** The number that starts at this cell of a table, as an integer times 2 to a power. */
  read(table: Table, cell: number): [integer: bigint, exponent: number];
}

export function newWeights(memory: Memory, bit: number, width: number): Omit<Table, "least" | "most"> {
  return { bits: [bit], rows: 2, width, stride: width, start: memory.allocate(2 * width) };
}
