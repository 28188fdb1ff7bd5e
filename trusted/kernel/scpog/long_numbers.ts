import { expansion, pastExpansion } from "../../base/expansion.ts";
import { bitLength } from "../formula/integers.ts";

const FREE_BITS = 2 ** 17;
/** Enough for a weight of 1,200 digits, and so for every double. */
const BITS_PER_WEIGHT = 4096;
const MAX_LONG_BITS = 2 ** 29;
/** Half of what a `bigint` can hold. */
const MAX_ORDINARY_BITS = 2 ** 29;

/** Bounds the arithmetic on numbers that are far longer than ordinary weights make them. */
export class LongNumbers {
  private readonly ordinaryBits: number;
  private readonly above: bigint;
  private readonly below: bigint;
  private readonly limit = expansion() * MAX_LONG_BITS;
  private bits = 0;

  /** Of the circuit's `variables`, those that are `weighted` have two different weights. */
  constructor(variables: number, weighted: number) {
    this.ordinaryBits = Math.min(MAX_ORDINARY_BITS, FREE_BITS + variables + BITS_PER_WEIGHT * weighted);
    this.above = 1n << BigInt(this.ordinaryBits);
    this.below = -this.above;
  }

  /** Returns the value. If it is long, its bits count towards the limit. */
  charged(value: bigint): bigint {
    if ((value < this.above && value > this.below) || (this.bits += bitLength(value)) <= this.limit) return value;
    const what = `numbers of over ${this.ordinaryBits} bits`;
    throw pastExpansion(`counting the circuit takes ${what}, and they pass the limit of ${this.limit} bits in all`);
  }
}
