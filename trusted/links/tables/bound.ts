/** What a count in bounded numbers may claim. */
import { LimitError } from "../../base/errors.ts";
import { decimalOf } from "../../kernel/formula/decimal.ts";
import { bitLength } from "../../kernel/formula/integers.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { Rejection } from "../../kernel/rejection.ts";
import type { TableParameters } from "../shared/table_plan.ts";

const GREATEST_EPSILON = 1e-6;
const CLAIMED_DIGITS = 15;
const DECIMAL = /^-?\d{1,20}(?:\.\d{1,30})?(?:e(-?\d{1,10}))?$/;

export type Claim = Required<NonNullable<TableParameters["bounded"]>>;

/** The true count is between a computed one divided by this and multiplied by it. */
export function errorRatio(roundings: number): Rational {
  if (roundings > 2 ** 28) throw new LimitError("the plan rounds too often for bounded numbers");
  return Rational.ONE.plus(Rational.of(BigInt(2 * roundings), 1n << 53n));
}

/** A claim that any other check will accept too, though its result may be off in the opposite direction. */
export function claimFor(computed: Rational, roundings: number): Claim {
  const needed = 4 * 2 * roundings / 2 ** 53 + 10 ** (1 - CLAIMED_DIGITS);
  return { count: decimalOf(computed, CLAIMED_DIGITS), epsilon: +`1e${Math.ceil(Math.log10(needed))}` };
}

/** Returns the claimed count. Rejects unless all that the computed one allows is within a factor of 1 + ε of it. */
export function acceptClaim({ count, epsilon }: Claim, computed: Rational, roundings: number): Rational {
  const error = errorRatio(roundings);
  const parts = typeof count === "string" ? DECIMAL.exec(count) : null;
  if (parts === null || typeof epsilon !== "number" || !(epsilon > 0 && epsilon <= GREATEST_EPSILON)) {
    throw new Rejection(`a bounded count needs a decimal count, and an epsilon of at most ${GREATEST_EPSILON}`);
  }
  // A power of ten that is far off is refused before it is worked out.
  if (Math.abs(+(parts[1] ?? 0)) <= bitLength(computed.numerator) + bitLength(computed.denominator)) {
    const claimed = Rational.ofDecimal(count);
    if (computed.numerator === 0n && claimed.numerator === 0n) return claimed;
    const allowed = Rational.ONE.plus(Rational.ofDecimal(`${epsilon}`)).dividedBy(error);
    const ratio = computed.numerator === 0n ? computed : claimed.dividedBy(computed);
    if (ratio.compare(allowed) <= 0 && ratio.times(allowed).compare(Rational.ONE) >= 0) return claimed;
  }
  throw new Rejection(`the count is not shown to be within epsilon ${epsilon} of ${count}`);
}
