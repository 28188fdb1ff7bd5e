/** Counts as tools print them: integers, fractions and decimals of any length. */

const FRACTION = /^([+-]?\d+)\/(0*[1-9]\d*)$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** A count is worked out in full, so a few characters must not call for gigabytes. */
const LARGEST_EXPONENT = 1e6;
const LONGEST_IN_FULL = 20;
const SHOWN_DIGITS = 8;

/** Not reduced, unlike a `Rational`: with counts of many thousand digits, reducing is the slow part. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function isCount(text: string): boolean {
  const decimal = DECIMAL.exec(text);
  return decimal === null ? FRACTION.test(text) : Math.abs(Number(decimal[4] ?? 0)) <= LARGEST_EXPONENT;
}

/** The digits of a decimal as one integer, and the power of ten that the last of them stands for. */
export function digitsOf(text: string): { digits: bigint; power: number } | undefined {
  const [matched, sign, whole, places = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  if (matched === undefined) return undefined;
  return { digits: BigInt(sign + whole + places), power: Number(exponent) - places.length };
}

/** Pre: `isCount(text)`. */
export function parseCount(text: string): Fraction {
  const decimal = digitsOf(text);
  if (decimal === undefined) {
    const [numerator, denominator] = text.split("/").map(BigInt);
    return { numerator, denominator };
  }
  const { digits, power } = decimal;
  const scale = 10n ** BigInt(Math.abs(power));
  return power < 0 ? { numerator: digits, denominator: scale } : { numerator: digits * scale, denominator: 1n };
}

/** The decimal logarithm of the count's magnitude, which a double can hold where it cannot hold the count. */
export function magnitude(count: string): number {
  const logarithm = (value: bigint): number => {
    const digits = `${value}`.replace("-", "");
    return Math.log10(Number(`0.${digits.slice(0, 17)}`)) + digits.length;
  };
  const decimal = digitsOf(count);
  if (decimal !== undefined) return logarithm(decimal.digits) + decimal.power;
  const { numerator, denominator } = parseCount(count);
  return logarithm(numerator) - logarithm(denominator);
}

/** The first digits of a count that is not 0, cut off and not rounded, and the power of ten of the very first. */
function leadingDigits(count: string): { digits: string; exponent: number } {
  const decimal = digitsOf(count);
  const { numerator, denominator } = decimal ? { numerator: decimal.digits, denominator: 1n } : parseCount(count);
  // With this many places the quotient has more digits than are shown, however small the count is.
  const places = SHOWN_DIGITS + `${denominator}`.length;
  const digits = `${numerator * 10n ** BigInt(places) / denominator}`.replace("-", "");
  return { digits: digits.slice(0, SHOWN_DIGITS), exponent: digits.length - 1 - places + (decimal?.power ?? 0) };
}

/** A short count in full, and a long one as `1.1481306…e602`. It has no `≈`, which reports keep for estimates. */
export function shortCount(count: string): string {
  if (count.length <= LONGEST_IN_FULL) return count;
  if (magnitude(count) === -Infinity) return "0";
  const { digits, exponent } = leadingDigits(count);
  return `${count.startsWith("-") ? "-" : ""}${digits[0]}.${digits.slice(1)}…e${exponent}`;
}

/** The last digits that `shortCount` leaves out, if any. Two long counts may differ only in these. */
export function lastDigits(count: string): string | undefined {
  return count.length <= LONGEST_IN_FULL ? undefined : count.split(/[/e]/i)[0].slice(-SHOWN_DIGITS);
}
