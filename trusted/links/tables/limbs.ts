/** Long integers in cells: x₀ + x₁ 2²⁵ + …. docs/formats/tables.md shows why no operation here rounds. */
import { LIMB_BITS } from "../shared/table_plan.ts";

const BASE = 2 ** LIMB_BITS;
const INVERSE = 1 / BASE;

/** How many products of limbs may be added to one limb before it is carried. */
export const MOST_TERMS = 2 ** 25;

export function limbsFor(bits: number): number {
  return Math.max(Math.ceil(bits / LIMB_BITS), 1);
}

/** A number's place. Its limbs are below the base in size, and the cells after them are not its own. */
export interface Limbs {
  readonly cells: Float64Array;
  at: number;
  readonly length: number;
}

/**
 * Adds a product to the number at `at`, without carrying. It takes four limbs of the shorter number at a time, since four
 * products of limbs add up exactly. Pre: that number has room for the product's bits.
 */
export function addProduct(to: Float64Array, at: number, short: Limbs, long: Limbs): void {
  const { cells, at: from, length } = long;
  if (short.length === 1 && short.cells[short.at] === 1) {
    for (let i = 0; i < length; i++) to[at + i | 0] += cells[from + i | 0];
    return;
  }
  for (let shift = 0; shift < short.length; shift += 4, at += 4) {
    const left = short.length - shift;
    const first = short.cells[short.at + shift];
    const second = left > 1 ? short.cells[short.at + shift + 1] : 0;
    const third = left > 2 ? short.cells[short.at + shift + 2] : 0;
    const fourth = left > 3 ? short.cells[short.at + shift + 3] : 0;
    if (first === 0 && second === 0 && third === 0 && fourth === 0) continue;
    const end = length + Math.min(left, 4) - 1;
    // What earlier limbs of the longer number have left for this place and the next two, and the last place's high part.
    let here = 0;
    let next = 0;
    let later = 0;
    let high = 0;
    for (let i = 0; i < end; i++) {
      const limb = i < length ? cells[from + i | 0] : 0;
      const sum = here + limb * first;
      here = next + limb * second;
      next = later + limb * third;
      later = limb * fourth;
      const upper = Math.trunc(sum * INVERSE);
      to[at + i | 0] += sum - upper * BASE + high;
      high = upper;
    }
    if (high !== 0) to[at + end] += high;
  }
}

/** Brings each limb below the base in size. Returns the number's bits. */
export function carry(cells: Float64Array, at: number, length: number): number {
  let bits = 0;
  for (let i = 0, rest = 0; i < length; i++) {
    const sum = cells[at + i] + rest;
    rest = Math.trunc(sum * INVERSE);
    const limb = cells[at + i] = sum - rest * BASE;
    if (limb !== 0) bits = LIMB_BITS * i + 32 - Math.clz32(Math.abs(limb));
  }
  return bits;
}

/** Halves the list each time, so that a number of a million limbs takes no quadratic time. */
export function integerOf(limbs: Float64Array): bigint {
  if (limbs.length === 1) return BigInt(limbs[0]);
  const half = limbs.length >> 1;
  return integerOf(limbs.subarray(0, half)) + (integerOf(limbs.subarray(half)) << BigInt(LIMB_BITS * half));
}

/** Pre: the cells have room for it. A single cell has room for 53 bits. */
export function writeInteger(value: bigint, limbs: Float64Array): void {
  if (limbs.length === 1) return void (limbs[0] = Number(value));
  const half = limbs.length >> 1;
  const shift = BigInt(LIMB_BITS * half);
  const high = value < 0n ? -(-value >> shift) : value >> shift;
  writeInteger(value - (high << shift), limbs.subarray(0, half));
  writeInteger(high, limbs.subarray(half));
}
