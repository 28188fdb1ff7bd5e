/** Keeps the numbers of a count in proportion to its file. */
import { Rational } from "../../kernel/formula/rational.ts";
import type { Budget } from "./budget.ts";
import { type Cursor, isDigit } from "./cursor.ts";
import { parseRational } from "./numbers.ts";

/** A usual weight has no more characters than this, and no larger exponent. */
const FREE_DIGITS = 24;
/** A power of ten costs 3.3 bits in the denominator, as many in the numerator, and the cancelling of the two. */
const BITS_PER_DIGIT = 10;
/** Digits without a pattern pack at most 2.4 to a byte. */
const DIGITS_PER_BYTE = 4;
const NEWLINE = 10;

/** The bits that a few bytes stand for: N for the factor 2**N, and those of exponents. */
export class UnwrittenBits {
  /** How many more digits of long numbers the file can hold, unless packing has made them from nothing. */
  private digitsLeft: number;

  constructor(private readonly cursor: Cursor, private readonly budget: Budget) {
    this.digitsLeft = DIGITS_PER_BYTE * budget.savedBytes;
  }

  /** As `parseRational`, and charges for the exponent and for digits that packing has made. */
  rational(word: string): Rational {
    const digits = Math.max(0, word.length - FREE_DIGITS);
    if (digits > this.digitsLeft) this.charge(BITS_PER_DIGIT * (digits - this.digitsLeft));
    this.digitsLeft = Math.max(0, this.digitsLeft - digits);
    const value = parseRational(word, this.cursor);
    const exponent = Math.abs(Number(/e(.*)/i.exec(word)?.[1] ?? 0));
    if (exponent > FREE_DIGITS) this.charge(BITS_PER_DIGIT * (exponent - FREE_DIGITS));
    return value;
  }

  powerOfTwo(exponent: number): Rational {
    this.charge(exponent);
    return Rational.of(1n << BigInt(exponent));
  }

  private charge(bits: number): void {
    this.budget.spend("unwritten", bits, this.cursor.line);
  }
}

/** Refuses a text of any format that has too many digits in a row. It looks only where such a row must pass. */
export function checkDigits(text: Uint8Array, budget: Budget): void {
  const limit = budget.limitOf("digits");
  for (let probe = limit; probe < text.length; probe += limit) {
    let [start, end] = [probe, probe];
    while (isDigit(text[start - 1])) start--;
    while (isDigit(text[end]) && end - start <= limit) end++;
    if (end - start <= limit) continue;
    budget.check(
      "digits",
      end - start,
      text.subarray(0, start).reduce((lines, byte) => lines + +(byte === NEWLINE), 1),
    );
  }
}
