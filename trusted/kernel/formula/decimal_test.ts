import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Rational } from "./rational.ts";
import { decimalOf } from "./decimal.ts";
import { numberText } from "../../queries/number_text.ts";

Deno.test("a decimal is rounded to the nearest, to even in a tie, and has zeros at its end only if inexact", () => {
  const cases = [
    [0n, 1n, 3, "0"],
    [13n, 25n, 17, "0.52"],
    [-2n, 3n, 3, "-0.667"],
    [1n, 8n, 2, "0.12"],
    [3n, 8n, 2, "0.38"],
    [125001n, 1000000n, 2, "0.13"],
    [9999n, 10000n, 3, "1.00"],
    [1000n, 1n, 4, "1000"],
    [1000n, 1n, 3, "1e3"],
    [99950n, 1n, 3, "1.00e5"],
    [1n, 10n ** 6n, 5, "0.000001"],
    [1n, 10n ** 7n, 5, "1e-7"],
    [2n, 3n * 10n ** 13647n, 5, "6.6667e-13648"],
    [10n ** 5000n - 1n, 1n, 2, "1.0e5000"],
  ];
  for (const [numerator, denominator, digits, text] of cases) {
    assert.equal(decimalOf(Rational.of(numerator, denominator), digits), text);
  }
  assert.throws(() => numberText(Rational.ONE, 0), /digits must be a whole number/);
});

Deno.test("a decimal is that of toPrecision, which is exact for a double", () => {
  // An odd number of 53 bits over a large power of two has too many digits for a tie, where the two differ.
  const property = fc.property(
    fc.bigInt(2n ** 51n, 2n ** 52n - 1n),
    fc.integer({ min: 40, max: 900 }),
    fc.integer({ min: 1, max: 15 }),
    (half, shift, digits) => {
      const text = decimalOf(Rational.of(2n * half + 1n, 2n ** BigInt(shift)), digits);
      assert.equal(Number(text), Number((Number(2n * half + 1n) / 2 ** shift).toPrecision(digits)));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
