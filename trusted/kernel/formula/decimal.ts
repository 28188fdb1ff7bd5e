import { bitLength } from "./integers.ts";
import type { Rational } from "./rational.ts";

/** As many as tell any two doubles apart. */
export const DECIMAL_DIGITS = 17;
/** With more zeros than this after the point, a number gets an exponent. */
const MOST_LEADING_ZEROS = 5;

/**
 * The nearest decimal with this many significant digits; of two, the even one. Zeros at its end are dropped only if it
 * is exact, so `1` is 1, and `1.00` is not.
 */
export function decimalOf({ numerator, denominator }: Rational, digits: number): string {
  if (numerator === 0n) return "0";
  const magnitude = numerator < 0n ? -numerator : numerator;
  // Too low by one to three, so that the quotient has spare digits to round by.
  let exponent = Math.floor((bitLength(magnitude) - bitLength(denominator) - 1) * Math.log10(2)) - 1;
  const scale = 10n ** BigInt(Math.abs(digits - exponent));
  const [dividend, divisor] = digits >= exponent ? [magnitude * scale, denominator] : [magnitude, denominator * scale];
  const quotient = dividend / divisor;
  const spare = `${quotient}`.length - digits;
  const unit = 10n ** BigInt(spare);
  const [kept, rest, isWhole] = [quotient / unit, quotient % unit, quotient * divisor === dividend];
  const isUp = 2n * rest > unit || (2n * rest === unit && (!isWhole || kept % 2n === 1n));
  const rounded = `${isUp ? kept + 1n : kept}`;
  exponent += spare - 1 + rounded.length - digits;
  const shown = rest === 0n && isWhole ? rounded.replace(/(?<!0)0+$/, "") : rounded.slice(0, digits);
  return `${numerator < 0n ? "-" : ""}${notation(shown, exponent, digits)}`;
}

/** `exponent` is the power of ten that the first of the `shown` digits stands for. */
function notation(shown: string, exponent: number, digits: number): string {
  const pointed = (text: string, at: number): string =>
    at < text.length ? `${text.slice(0, at)}.${text.slice(at)}` : text;
  if (exponent >= digits || exponent < -1 - MOST_LEADING_ZEROS) return `${pointed(shown, 1)}e${exponent}`;
  return exponent < 0
    ? `0.${"0".repeat(-exponent - 1)}${shown}`
    : pointed(shown.padEnd(exponent + 1, "0"), exponent + 1);
}
