import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bitLength, gcd, logarithmToFive } from "./integers.ts";

Deno.test("the divisor of long numbers is the one that their factors dictate", () => {
  for (let n = 0n; n < 900n; n += 7n) {
    const common = 3n ** n * 11n ** (n % 50n);
    assert.equal(gcd(common * 2n ** (n * n % 1500n), -common * 7n ** (n * 13n % 800n)), common);
    assert.equal(gcd((1n << 6n * n) - 1n, (1n << 4n * n) - 1n), (1n << 2n * n) - 1n);
    assert.equal(gcd(common, common), common);
  }
});

Deno.test("the divisor of long numbers is Euclid's, with and without powers of two and five", () => {
  const euclid = (a, b) => {
    while (b !== 0n) [a, b] = [b, a % b];
    return a;
  };
  const any = fc.nat(3000).chain((bits) => fc.noBias(fc.bigInt(1n, 2n << BigInt(bits))));
  const power = (base) => fc.nat(1500).map((exponent) => base ** BigInt(exponent));
  const number = fc.tuple(fc.oneof(any, fc.constant(1n)), power(2n), power(5n)).map(([a, b, c]) => a * b * c);
  fc.assert(
    fc.property(number, number, fc.oneof(any, fc.constant(1n)), (a, b, c) => gcd(a * c, b * c) === euclid(a, b) * c),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("Fibonacci numbers, the worst case of Euclid's algorithm, have the divisor that their indices have", () => {
  const fibonacci = [0n, 1n];
  while (fibonacci.length <= 15_000) fibonacci.push(fibonacci.at(-1) + fibonacci.at(-2));
  assert.equal(gcd(fibonacci[15_000], fibonacci[14_999]), 1n);
  assert.equal(gcd(fibonacci[15_000], fibonacci[9000]), fibonacci[3000]);
});

Deno.test("lengths and logarithms are exact on both sides of each power", () => {
  for (let exponent = 1; exponent < 500; exponent++) {
    const [two, five] = [2n ** BigInt(exponent), 5n ** BigInt(exponent)];
    assert.deepEqual([two - 1n, two, -two].map(bitLength), [exponent, exponent + 1, exponent + 1]);
    assert.deepEqual([five, five + 10n, five * 3n].map(logarithmToFive), [exponent, undefined, undefined]);
  }
  assert.equal(bitLength(0n), 0);
});
