import assert from "node:assert/strict";
import { Rational } from "./rational.ts";

Deno.test("rationals stay in lowest terms with a positive denominator", () => {
  assert.equal(`${Rational.of(6n, -4n)}`, "-3/2");
  assert.equal(`${Rational.of(1n, 6n).plus(Rational.of(1n, 3n))}`, "1/2");
  assert.equal(`${Rational.of(1n, 6n).minus(Rational.of(7n, 6n))}`, "-1");
  assert.equal(`${Rational.of(-4n, 9n).times(Rational.of(3n, 2n))}`, "-2/3");
  assert.equal(`${Rational.of(4n, 9n).dividedBy(Rational.of(-2n, 3n))}`, "-2/3");
  assert.ok(Rational.ZERO.times(Rational.of(2n, 7n)).equals(Rational.ZERO));
  assert.equal(Rational.of(-1n, 2n).compare(Rational.of(-1n, 3n)), -1);
  assert.throws(() => Rational.ONE.dividedBy(Rational.ZERO), /by zero/);
});

Deno.test("sums and products agree with the school method", () => {
  const fractions = [0n, 1n, -4n, 9n, 10n].flatMap((top) => [1n, 6n, 15n].map((bottom) => Rational.of(top, bottom)));
  for (const { numerator: a, denominator: b } of fractions) {
    for (const other of fractions) {
      const { numerator: c, denominator: d } = other;
      assert.deepEqual(Rational.of(a, b).plus(other), Rational.of(a * d + c * b, b * d));
      assert.deepEqual(Rational.product([other, Rational.of(a, b), other]), Rational.of(a * c * c, b * d * d));
    }
  }
  const telescope = Array.from({ length: 3000 }, (_, i) => Rational.of(BigInt(i + 1), BigInt(i + 2)));
  assert.equal(`${Rational.product(telescope)}`, "1/3001");
  assert.deepEqual(Rational.product([]), Rational.ONE);
  assert.deepEqual(Rational.restored("-3/2"), Rational.of(6n, -4n));
});
