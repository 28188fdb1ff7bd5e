import { gcd, productOf } from "../../kernel/formula/integers.ts";
import { type Problem, weightOf } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";

export function hasNegativeWeight({ weights }: Problem): boolean {
  return weights.values().some(({ numerator }) => numerator < 0n);
}

/** Each shown variable's two weights, divided by what makes them coprime integers: 1 and 1 if they are equal. */
export class IntegerWeights {
  /** How many shown variables have equal weights. */
  readonly evenCount: number = 0;
  /** By variable: its position among those with unequal weights, or -1. */
  readonly positions: Int32Array;
  /** By position: w(x), w(-x) and their sum. */
  readonly positive: bigint[] = [];
  readonly negative: bigint[] = [];
  readonly totals: bigint[] = [];
  /** What was divided out. */
  private readonly numerators: bigint[] = [];
  private readonly denominators: bigint[] = [];

  /** Positions follow `order`, which lists every variable. */
  constructor(problem: Problem, order: Int32Array) {
    this.positions = new Int32Array(problem.variables + 1).fill(-1);
    for (const variable of order) {
      if (!problem.shown[variable]) continue;
      const high = weightOf(problem, variable);
      const low = weightOf(problem, -variable);
      if (high.equals(low)) {
        this.evenCount++;
        this.divideOut(high);
        continue;
      }
      const positive = high.numerator * low.denominator;
      const negative = low.numerator * high.denominator;
      const divisor = gcd(positive, negative);
      this.positions[variable] = this.totals.length;
      this.positive.push(positive / divisor);
      this.negative.push(negative / divisor);
      this.totals.push((positive + negative) / divisor);
      this.divideOut(Rational.of(divisor, high.denominator * low.denominator));
    }
  }

  /** Turns a count under these weights into the count under the problem's. */
  unscaled(count: bigint): Rational {
    return Rational.of(count * productOf([...this.numerators]), productOf([...this.denominators]));
  }

  private divideOut({ numerator, denominator }: Rational): void {
    if (numerator !== 1n) this.numerators.push(numerator);
    if (denominator !== 1n) this.denominators.push(denominator);
  }
}
