import { InputError } from "../base/errors.ts";
import { decimalOf } from "../kernel/formula/decimal.ts";
import type { Rational } from "../kernel/formula/rational.ts";

export const MOST_DIGITS = 100_000;

/** Exact, unless there are `digits` to round to. */
export function numberText(value: Rational, digits?: number): string {
  if (digits === undefined) return `${value}`;
  if (Number.isInteger(digits) && digits >= 1 && digits <= MOST_DIGITS) return decimalOf(value, digits);
  throw new InputError(`digits must be a whole number from 1 to ${MOST_DIGITS}, not ${digits}`);
}
