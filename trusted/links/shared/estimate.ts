/**
 * From cells to an (ε, δ) estimate, in exact arithmetic. The classical form is CertCheck's. The rounded one is Yang and
 * Meel's idea, and docs/using/approximate.md proves its bounds.
 */

/** Below these, a cell would hold over 100,000 solutions, or there would be over 600 rounds. */
export const MIN_EPSILON = 0.01;
export const MIN_DELTA = 1e-12;

export interface Method {
  readonly epsilon: number;
  readonly delta: number;
  /** Whether a small cell counts as at least half the threshold. */
  readonly rounded?: boolean;
}

type Fraction = readonly [numerator: bigint, denominator: bigint];

/** A number below 1e21 as the decimal fraction that it prints as: 0.8 is 8/10, and not the nearest double. */
function fraction(value: number): Fraction {
  const [digits, exponent = "0"] = `${value}`.split("e");
  const [whole, decimals = ""] = digits.split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length - Number(exponent))];
}

/** A cell is small if it has fewer solutions than ⌈1 + 9.84 (1 + ε/(1+ε)) (1 + 1/ε)²⌉, where ε is at most 1. */
export function threshold(epsilon: number): number {
  const [p, q] = fraction(Math.min(epsilon, 1));
  const denominator = 100n * p * p;
  return 1 + Number((984n * (q + 2n * p) * (q + p) + denominator - 1n) / denominator);
}

/**
 * Bounds on the chance that one round misses, over a common denominator. The classical analysis has one, for both
 * sides together. Rounding has 2/(2+s) + 1/(1+s) below and 2/(2+s) above, where s = 9.84 (1 + 2ε).
 */
export function missBounds({ epsilon, rounded }: Omit<Method, "delta">): { misses: bigint[]; of: bigint } {
  if (!rounded) return { misses: [9n], of: 25n };
  const [p, q] = fraction(Math.min(epsilon, 1));
  const [s, one] = [984n * (q + 2n * p), 100n * q];
  const above = 2n * one * (one + s);
  return { misses: [above + one * (2n * one + s), above], of: (2n * one + s) * (one + s) };
}

/** The least odd number of rounds for which the chances that most miss, one for each bound, sum to less than δ. */
export function roundCount(method: Method): number {
  const [p, q] = fraction(method.delta);
  const { misses, of } = missBounds(method);
  for (let rounds = 1n;; rounds += 2n) {
    let tails = 0n;
    for (const miss of misses) {
      for (let right = 0n, term = miss ** rounds; 2n * right < rounds; right++) {
        tails += term;
        term = term * (of - miss) * (rounds - right) / (miss * (right + 1n));
      }
    }
    if (tails * q < p * of ** rounds) return Number(rounds);
  }
}

/** How a round ends: `xors` are the fewest that leave a small cell, of `size` solutions, or as many as the support. */
export interface RoundEnd {
  readonly xors: number;
  readonly size: number;
}

/** The median of the rounds' estimates. Pre: each round has an XOR. */
export function medianEstimate(rounds: readonly RoundEnd[], method: Method, supportSize: number): bigint {
  const all = 1n << BigInt(supportSize);
  const least = method.rounded ? threshold(method.epsilon) : 0;
  const estimates = rounds
    .map(({ xors, size }) => xors === supportSize ? all : BigInt(Math.max(2 * size, least)) << BigInt(xors - 1));
  const median = estimates.sort((a, b) => a < b ? -1 : a > b ? 1 : 0)[estimates.length >> 1];
  return method.rounded && median > all ? all : median;
}
