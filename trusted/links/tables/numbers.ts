/** The kinds of number that a plan can be carried out in. One object serves one slice. */
import { LimitError } from "../../base/errors.ts";
import { bitLength } from "../../kernel/formula/integers.ts";
import { DOUBLE_BITS } from "../shared/table_plan.ts";
import type { Contraction } from "./job.ts";
import { integerOf, limbsFor, MOST_TERMS, writeInteger } from "./limbs.ts";
import { exponentOf } from "./products.ts";
import type { Memory, Table } from "./table.ts";

export interface Numbers {
  /** The product of all factors is too small by 2 to this power. */
  readonly exponent: number;
  /** How many roundings stand between that product and the truth. */
  readonly roundings: number;
  /** The table of one variable with these values where it is 0 and 1. */
  weigh(bit: number, weights: readonly [bigint, bigint]): Table;
  /** How to sum the product of these factors, which have the shortest numbers first, over this many variables. */
  arithmeticFor(factors: readonly Table[], summed: number): Pick<Contraction, "arithmetic" | "width">;
  /** Makes a new table that is not all 0 ready to be a factor. */
  adopt(table: Table): Table;
  /** Takes a table without variables out of the product. */
  integerOf(table: Table): bigint;
}

function newWeights(memory: Memory, bit: number, width: number): Omit<Table, "least" | "most"> {
  return { bits: [bit], rows: 2, width, stride: width, start: memory.allocate(2 * width) };
}

export class ExactNumbers implements Numbers {
  readonly exponent = 0;
  readonly roundings = 0;

  constructor(private readonly memory: Memory) {}

  weigh(bit: number, weights: readonly [bigint, bigint]): Table {
    const most = Math.max(...weights.map(bitLength));
    const width = most <= DOUBLE_BITS ? 1 : limbsFor(most);
    const table = { ...newWeights(this.memory, bit, width), least: 0, most };
    weights.forEach((weight, row) => writeInteger(weight, this.memory.cellsAt(table.start + row * width, width)));
    return table;
  }

  arithmeticFor(factors: readonly Table[], summed: number): Pick<Contraction, "arithmetic" | "width"> {
    const bits = factors.reduce((sum, { most }) => sum + most, summed);
    if (bits <= DOUBLE_BITS && factors.every(({ width, most }) => width === 1 || limbsFor(most) === 1)) {
      return { arithmetic: "doubles", width: 1 };
    }
    if (2 ** summed * limbsFor(bits - summed - (factors.at(-1)?.most ?? 0)) > MOST_TERMS) {
      throw new LimitError("a step sums over too many variables for numbers of this length");
    }
    return { arithmetic: "limbs", width: limbsFor(bits) };
  }

  adopt(table: Table): Table {
    return table;
  }

  integerOf({ start, width }: Table): bigint {
    return integerOf(this.memory.cellsAt(start, width));
  }
}

/** Doubles keep all their bits between 2 to the minus and plus this power. */
const SAFE_EXPONENT = 1000;
/** A table is scaled when its greatest value is this many bits away from 1. */
const DRIFT = 16;
/** The bits of a weight that are kept before it is rounded to a double. */
const WEIGHT_BITS = 64;

function requireSafe(least: number, most: number): void {
  if (least >= -SAFE_EXPONENT && most <= SAFE_EXPONENT) return;
  throw new LimitError("the values of a table are too far apart for bounded numbers");
}

/** 2^exponent, exactly, which `**` does not promise. */
function powerOfTwo(exponent: number): number {
  return exponent < 0 ? 1 / Number(1n << BigInt(-exponent)) : Number(1n << BigInt(exponent));
}

/** Pre: no weight is negative. */
export class BoundedNumbers implements Numbers {
  exponent = 0;
  roundings = 0;

  constructor(private readonly memory: Memory) {}

  weigh(bit: number, weights: readonly [bigint, bigint]): Table {
    const lengths = weights.map(bitLength);
    const longest = Math.max(...lengths);
    const least = Math.min(...lengths.filter((length) => length > 0)) - 1 - longest;
    requireSafe(least, 0);
    // Rounding can lift the greater weight to 1.
    const table = { ...newWeights(this.memory, bit, 1), least, most: 1 };
    weights.forEach((weight, row) => {
      const leading = Number(weight << BigInt(WEIGHT_BITS - lengths[row])) / powerOfTwo(WEIGHT_BITS);
      this.memory.cellsOf(table)[row] = weight === 0n ? 0 : leading * powerOfTwo(lengths[row] - longest);
    });
    this.exponent += longest;
    this.roundings += 2;
    return table;
  }

  arithmeticFor(factors: readonly Table[], summed: number): Pick<Contraction, "arithmetic" | "width"> {
    requireSafe(
      factors.reduce((sum, { least }) => sum + Math.min(least, 0), 0),
      factors.reduce((sum, { most }) => sum + Math.max(most, 0), summed),
    );
    this.roundings += factors.length + 2 ** summed;
    return { arithmetic: "doubles", width: 1 };
  }

  adopt(table: Table): Table {
    const { least, most, stride } = table;
    if (Math.abs(most) < DRIFT) return table;
    requireSafe(least - most, 0);
    const [cells, scale] = [this.memory.cellsOf(table), powerOfTwo(-most)];
    for (let at = 0; at < cells.length; at += stride) cells[at] *= scale;
    this.exponent += most;
    return { ...table, least: least - most, most: 0 };
  }

  integerOf(table: Table): bigint {
    const [value] = this.memory.cellsOf(this.adopt(table));
    const shift = DOUBLE_BITS - exponentOf(value);
    this.exponent -= shift;
    return BigInt(value * powerOfTwo(shift));
  }
}
