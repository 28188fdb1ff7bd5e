import { logarithmToFive, twosIn } from "../../kernel/formula/integers.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { type Cursor, quoted } from "./cursor.ts";
import { LIMITS } from "./limits.ts";

const DECIMAL = /^[+-]?(?=\.?\d)\d*(?:\.\d*)?(?:e([+-]?\d+))?$/i;
const FRACTION = /^([+-]?\d+)\/(\d+)$/;

/** The exact value of a decimal, a number in scientific notation, or `N/D`. An error names the cursor's line. */
export function parseRational(word: string, cursor: Pick<Cursor, "error">): Rational {
  const fraction = FRACTION.exec(word);
  if (fraction !== null) {
    if (BigInt(fraction[2]) === 0n) throw cursor.error(`${quoted(word)} divides by zero`);
    return Rational.of(BigInt(fraction[1]), BigInt(fraction[2]));
  }
  const decimal = DECIMAL.exec(word);
  if (decimal === null) throw cursor.error(`expected a number such as 0.25, 25e-2 or 1/4, found ${quoted(word)}`);
  const [, exponent = "0"] = decimal;
  if (Math.abs(Number(exponent)) > LIMITS.exponent) {
    throw cursor.error(`the exponent of ${quoted(word)} is past the limit of ${LIMITS.exponent}`);
  }
  return Rational.ofDecimal(word);
}

/** A value in plain decimal notation, or undefined if its digits never end. */
export function decimalText({ numerator, denominator }: Rational): string | undefined {
  const twos = twosIn(denominator);
  const fives = logarithmToFive(denominator >> BigInt(twos));
  if (fives === undefined) return undefined;
  const places = Math.max(twos, fives);
  const scaled = (numerator < 0n ? -numerator : numerator) * 5n ** BigInt(places - fives) << BigInt(places - twos);
  const digits = `${scaled}`.padStart(places + 1, "0");
  const point = digits.length - places;
  return `${numerator < 0n ? "-" : ""}${digits.slice(0, point)}${places > 0 ? "." : ""}${digits.slice(point)}`;
}
