/** Arithmetic on words of bits. Operands have one width, and so has the result: it wraps around. */
import { type Bit, FALSE, type Gates, TRUE } from "./gates.ts";

/** Least significant bit first. */
export type Word = readonly Bit[];

/** The two's complement of `value`. */
export function constantWord(value: bigint, width: number): Word {
  const digits = BigInt.asUintN(width, value).toString(2);
  return Array.from({ length: width }, (_, i) => digits[digits.length - 1 - i] === "1" ? TRUE : FALSE);
}

export function signOf(word: Word): Bit {
  return word[word.length - 1];
}

/** Cuts a word to `width`, or fills it up with copies of `fill`. */
export function resized(word: Word, width: number, fill: Bit): Word {
  return Array.from({ length: width }, (_, i) => word[i] ?? fill);
}

export function inverted(word: Word): Word {
  return word.map((bit) => -bit);
}

export function select(gates: Gates, condition: Bit, then: Word, otherwise: Word): Word {
  return then.map((bit, i) => gates.ite(condition, bit, otherwise[i]));
}

export function equal(gates: Gates, a: Word, b: Word): Bit {
  return gates.all(a.map((bit, i) => -gates.xor(bit, b[i])));
}

/** Whether a < b, both unsigned. */
export function below(gates: Gates, a: Word, b: Word): Bit {
  return a.reduce((lower, bit, i) => gates.majority(-bit, b[i], lower), FALSE);
}

/** Whether a < b, both signed. */
export function less(gates: Gates, a: Word, b: Word): Bit {
  return below(gates, a.with(-1, -signOf(a)), b.with(-1, -signOf(b)));
}

export function add(gates: Gates, a: Word, b: Word, carry: Bit = FALSE): Word {
  return a.map((bit, i) => {
    if (i > 0) carry = gates.majority(a[i - 1], b[i - 1], carry);
    return gates.xor(gates.xor(bit, b[i]), carry);
  });
}

export function subtract(gates: Gates, a: Word, b: Word): Word {
  return add(gates, a, inverted(b), TRUE);
}

export function negate(gates: Gates, word: Word): Word {
  return subtract(gates, constantWord(0n, word.length), word);
}

export function multiply(gates: Gates, a: Word, b: Word): Word {
  const rows = (word: Word): number => word.filter((bit) => bit !== FALSE).length;
  if (rows(b) > rows(a)) return multiply(gates, b, a);
  gates.foresee(4 * a.length * rows(b));
  return b.reduce((sum: Word, bit, shift) => {
    return bit === FALSE ? sum : add(gates, sum, a.map((_, i) => gates.and(bit, a[i - shift] ?? FALSE)));
  }, constantWord(0n, a.length));
}

/** Unsigned long division. Zero goes into anything, so a / 0 is all ones and leaves a, as SMT-LIB has it. */
export function divide(gates: Gates, a: Word, b: Word): { quotient: Word; remainder: Word } {
  gates.foresee(4 * a.length ** 2);
  const quotient: Bit[] = [];
  // After k bits of the dividend the remainder is below 2^k, so it is kept in k bits.
  let remainder: Word = [];
  for (const bit of a.toReversed()) {
    remainder = [bit, ...remainder];
    const divisor = b.slice(0, remainder.length);
    const fits = gates.all([-below(gates, remainder, divisor), ...inverted(b.slice(remainder.length))]);
    remainder = select(gates, fits, subtract(gates, remainder, divisor), remainder);
    quotient.push(fits);
  }
  return { quotient: quotient.reverse(), remainder };
}

/** Moves the bits towards the low end by an unsigned distance, which may exceed the width. `fill` comes in. */
export function shiftDown(gates: Gates, word: Word, distance: Word, fill: Bit): Word {
  gates.foresee(2 * word.length * Math.log2(word.length));
  let stage = 0;
  for (; 2 ** stage < word.length; stage++) {
    word = select(gates, distance[stage], resized(word.slice(2 ** stage), word.length, fill), word);
  }
  return select(gates, gates.any(distance.slice(stage)), resized([], word.length, fill), word);
}
