import { LimitError } from "../../base/errors.ts";
import { bitLength } from "../../kernel/formula/integers.ts";
import { DOUBLE_BITS } from "../shared/table_plan.ts";
import { integerOf, limbsFor, MOST_TERMS, writeInteger } from "./limbs.ts";
import { type Form, newWeights, type Numbers } from "./numbers.ts";
import type { Memory, Table } from "./table.ts";

/** Integers: doubles for as long as those are exact, and then limbs. */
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

  formFor(factors: readonly Table[], summed: number): Form {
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

  read({ start, width }: Table, cell: number): [bigint, number] {
    return [integerOf(this.memory.cellsAt(start + cell, width)), 0];
  }
}
