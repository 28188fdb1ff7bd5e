/** Arithmetic on integers of up to millions of digits, in nearly linear time. */

/** Below this, one division a step is the quickest way to a common divisor. */
const LONG = 1n << 1024n;
/** Numbers of this many bits are exact as doubles. */
const DOUBLE_BITS = 52;

/** Two numbers a ≥ b ≥ 0, and the rows (p q) and (r s) of the matrix that made them from two others. */
type Reduction = [a: bigint, b: bigint, p: bigint, q: bigint, r: bigint, s: bigint];

/** The number of binary digits of a value's magnitude; 0 has none. */
export function bitLength(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits[0], 16));
}

/** How often 2 divides a value that is not 0. */
export function twosIn(value: bigint): number {
  return bitLength(value & -value) - 1;
}

/** The exponent of a positive value that is a power of five. */
export function logarithmToFive(value: bigint): number | undefined {
  if (value % 5n !== 0n) return value === 1n ? 0 : undefined;
  const exponent = Math.round((bitLength(value) - 0.5) / Math.log2(5));
  return value === 5n ** BigInt(exponent) ? exponent : undefined;
}

/** Multiplies the first `count` factors in pairs, which is far quicker than in a row if they are many. Spoils them. */
export function productOf(factors: bigint[], count: number = factors.length): bigint {
  for (let step = 1; step < count; step *= 2) {
    for (let i = 0; i + step < count; i += 2 * step) factors[i] *= factors[i + step];
  }
  return count === 0 ? 1n : factors[0];
}

/** The greatest common divisor, never negative. */
export function gcd(a: bigint, b: bigint): bigint {
  if (a < 0n) a = -a;
  if (b < 0n) b = -b;
  if (a > LONG && b > LONG) return longGcd(a, b);
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** The denominator of a decimal is 2^i 5^j, so twos and fives get a short cut. */
function longGcd(first: bigint, second: bigint): bigint {
  const [firstTwos, secondTwos] = [twosIn(first), twosIn(second)];
  let [a, b] = [first >> BigInt(firstTwos), second >> BigInt(secondTwos)];
  b = withoutSpareFives(b, a);
  if (b > LONG) a = withoutSpareFives(a, b);
  while (a > LONG && b > LONG) {
    [a, b] = a < b ? halved(b, a) : halved(a, b);
    if (b !== 0n) [a, b] = [b, a % b];
  }
  return gcd(a, b) << BigInt(Math.min(firstTwos, secondTwos));
}

/** If `value` is a power of five, a lower one may have the same divisors in common with `other`. */
function withoutSpareFives(value: bigint, other: bigint): bigint {
  if (logarithmToFive(value) === undefined) return value;
  for (let power = 5n ** 27n; power < value; power **= 4n) if (other % power !== 0n) return power;
  return value;
}

/**
 * Schönhage's method: takes Euclid's steps until b has half the bits that a had, and finds most of them from the
 * leading bits alone. Every matrix has the determinant 1 or -1, so the common divisors stay the same even where those
 * bits mislead. Pre: a ≥ b ≥ 0.
 */
function halved(a: bigint, b: bigint): Reduction {
  const bits = bitLength(a);
  const half = (bits + 1) >> 1;
  if (bits <= DOUBLE_BITS) return halvedDoubles(Number(a), Number(b), 2 ** half);
  let [p, q, r, s] = [1n, 0n, 0n, 1n];
  for (const goal = 1n << BigInt(half); b >= goal;) {
    const left = bitLength(a);
    const shift = BigInt(left - Math.min(2 * (left - half), Math.max(half, DOUBLE_BITS)));
    const [, , t, u, v, w] = halved(a >> shift, b >> shift);
    const [x, y] = [t * a + u * b, v * a + w * b];
    if (x < a && -x < a && y < a && -y < a) {
      [a, b, p, q, r, s] = [x, y, t * p + u * r, t * q + u * s, v * p + w * r, v * q + w * s];
      if (a < 0n) [a, p, q] = [-a, -p, -q];
      if (b < 0n) [b, r, s] = [-b, -r, -s];
      if (a < b) [a, b, p, q, r, s] = [b, a, r, s, p, q];
    }
    if (b < goal) break;
    const quotient = a / b;
    [a, b, p, q, r, s] = [b, a - quotient * b, r, s, p - quotient * r, q - quotient * s];
  }
  return [a, b, p, q, r, s];
}

function halvedDoubles(a: number, b: number, goal: number): Reduction {
  let [p, q, r, s] = [1, 0, 0, 1];
  while (b >= goal) {
    const quotient = Math.floor(a / b);
    [a, b, p, q, r, s] = [b, a - quotient * b, r, s, p - quotient * r, q - quotient * s];
  }
  return [BigInt(a), BigInt(b), BigInt(p), BigInt(q), BigInt(r), BigInt(s)];
}
