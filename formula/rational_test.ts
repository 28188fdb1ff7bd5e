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
