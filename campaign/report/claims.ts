/** What an answer claims: an interval that holds the true count. Two answers agree if their intervals overlap. */
import { digitsOf, type Fraction, parseCount } from "./counts.ts";
import type { Outcome } from "./results.ts";

/** The relative error that a long sum of doubles may have, however many digits are printed. */
export const FLOAT_TOLERANCE = 1e-9;
/** What the competition allows an approximate counter, and the default of ApproxMC. */
export const USUAL_EPSILON = 0.8;
/** For an expected count with a point or an exponent, which may be exact, or copied from six digits of output. */
const EXPECTED_TOLERANCE = 1e-5;
/** Tolerances are turned into fractions with this denominator. */
const SCALE = 10n ** 18n;

export interface Claim {
  readonly value: Fraction;
  readonly low: Fraction;
  readonly high: Fraction;
}

/** An estimate may miss the true count even if its tool is correct, which an exact or floating-point count may not. */
export function isEstimate({ guarantee }: Pick<Outcome, "guarantee">): boolean {
  return guarantee === "none" || (typeof guarantee === "object" && "epsilon" in guarantee);
}

/** What a number claims by the way it is written. */
export function writtenGuarantee(count: string, tolerance: number = FLOAT_TOLERANCE): Outcome["guarantee"] {
  return isFloating(count) && tolerance > 0 ? { tolerance } : "exact";
}

function isFloating(count: string): boolean {
  return /[.e]/i.test(count);
}

/**
 * The ends of the range that rounds to a count, the one nearer to 0 first.
 * Zero has no significant digits, so only 0 is taken to round to it.
 */
function roundedFrom(count: string): [Fraction, Fraction] {
  const { digits, power } = digitsOf(count)!;
  const half = 5n * BigInt(Math.sign(Number(digits)));
  return [parseCount(`${10n * digits - half}e${power - 1}`), parseCount(`${10n * digits + half}e${power - 1}`)];
}

function isBelow(a: Fraction, b: Fraction): boolean {
  return a.numerator * b.denominator < b.numerator * a.denominator;
}

function widened(count: string, guarantee: Outcome["guarantee"], isRounded: boolean): Claim {
  const value = parseCount(count);
  if (typeof guarantee !== "object") return { value, low: value, high: value };
  const slack = "epsilon" in guarantee ? guarantee.epsilon : guarantee.tolerance;
  const factor = SCALE + BigInt(Math.ceil(slack * Number(SCALE)));
  const [near, far] = isRounded ? roundedFrom(count) : [value, value];
  const larger = { numerator: far.numerator * factor, denominator: far.denominator * SCALE };
  const smaller = { numerator: near.numerator * SCALE, denominator: near.denominator * factor };
  const [low, high] = value.numerator < 0n ? [larger, smaller] : [smaller, larger];
  return { value, low, high };
}

/** An estimate without a guarantee is held to the usual ε, or else any number would count as a solution. */
export function claimOf(count: string, guarantee: Outcome["guarantee"]): Claim {
  return widened(count, guarantee === "none" ? { epsilon: USUAL_EPSILON } : guarantee, isFloating(count));
}

export function expectedClaim(count: string): Claim {
  return widened(count, writtenGuarantee(count, EXPECTED_TOLERANCE), false);
}

export function overlap(a: Claim, b: Claim): boolean {
  return !isBelow(a.high, b.low) && !isBelow(b.high, a.low);
}

/**
 * Returns a test of whether a claim overlaps each of `claims`. It compares only with the one that starts highest and
 * the one that ends lowest, so an instance with many seeds costs linear time.
 */
export function overlapsAll(claims: readonly Claim[]): (claim: Claim) => boolean {
  if (claims.length === 0) return () => true;
  const highest = claims.reduce((most, claim) => isBelow(most.low, claim.low) ? claim : most);
  const lowest = claims.reduce((least, claim) => isBelow(claim.high, least.high) ? claim : least);
  return (claim) => overlap(claim, highest) && overlap(claim, lowest);
}

/** Whether some number lies in all the intervals. */
export function consistent(claims: readonly Claim[]): boolean {
  return claims.every(overlapsAll(claims));
}

/** The larger over the smaller, less 1. Undefined if they differ and either is not positive. */
export function relativeError(a: Fraction, b: Fraction): number | undefined {
  if (a.numerator <= 0n || b.numerator <= 0n) return a.numerator === b.numerator ? 0 : undefined;
  if (isBelow(a, b)) [a, b] = [b, a];
  return Number(a.numerator * b.denominator * SCALE / (b.numerator * a.denominator) - SCALE) / Number(SCALE);
}
