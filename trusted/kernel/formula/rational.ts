import { gcd, productOf } from "./integers.ts";

/** An exact fraction, always in lowest terms with a positive denominator. */
export class Rational {
  static readonly ZERO: Rational = new Rational(0n, 1n);
  static readonly ONE: Rational = new Rational(1n, 1n);

  /** Kept, since a million digits take longer to print than to compute. */
  #text?: string;

  private constructor(readonly numerator: bigint, readonly denominator: bigint) {}

  static of(numerator: bigint, denominator: bigint = 1n): Rational {
    if (denominator === 0n) throw new RangeError(`Cannot divide ${numerator} by zero`);
    const divisor = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    return new Rational(numerator / divisor, denominator / divisor);
  }

  /** The exact value of a word such as `-0.25` or `25e-2`. Pre: it has that form, and a moderate exponent. */
  static ofDecimal(word: string): Rational {
    const [digits, exponent = "0"] = word.split(/e/i);
    const [whole, places = ""] = digits.split(".");
    const [value, shift] = [BigInt(whole + places), BigInt(exponent) - BigInt(places.length)];
    return shift < 0n ? Rational.of(value, 10n ** -shift) : Rational.of(value * 10n ** shift);
  }

  /** Reads what `toString` wrote, and takes it on trust that it did. Not for a user's text or a certificate's. */
  static restored(text: string): Rational {
    const [numerator, denominator = "1"] = text.split("/");
    const value = new Rational(BigInt(numerator), BigInt(denominator));
    value.#text = text;
    return value;
  }

  /** Far quicker than `times` in a row, if the factors are many. */
  static product(factors: readonly Rational[]): Rational {
    if (factors.length <= 2) return factors.reduce((product, factor) => product.times(factor), Rational.ONE);
    return Rational.of(
      productOf(factors.map((factor) => factor.numerator)),
      productOf(factors.map((factor) => factor.denominator)),
    );
  }

  /** Only what the denominators have in common can cancel. */
  plus(other: Rational): Rational {
    const common = gcd(this.denominator, other.denominator);
    const own = this.denominator / common;
    const numerator = this.numerator * (other.denominator / common) + other.numerator * own;
    const divisor = gcd(numerator, common);
    return new Rational(numerator / divisor, own * (other.denominator / divisor));
  }

  minus(other: Rational): Rational {
    return this.plus(new Rational(-other.numerator, other.denominator));
  }

  /** Cancels crosswise, so that a long product never takes the divisor of two large numbers. */
  times(other: Rational): Rational {
    if (other.equals(Rational.ONE)) return this;
    if (this.equals(Rational.ONE)) return other;
    const left = gcd(this.numerator, other.denominator);
    const right = gcd(other.numerator, this.denominator);
    return new Rational(
      (this.numerator / left) * (other.numerator / right),
      (this.denominator / right) * (other.denominator / left),
    );
  }

  dividedBy(other: Rational): Rational {
    return this.times(Rational.of(other.denominator, other.numerator));
  }

  /** Negative, zero or positive as this is below, at or above `other`. */
  compare(other: Rational): number {
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  /** All digits, or `N/D`. */
  toString(): string {
    return this.#text ??= this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
