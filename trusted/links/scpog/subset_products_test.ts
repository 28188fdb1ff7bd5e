import assert from "node:assert/strict";
import * as fc from "fast-check";
import { IntList } from "../../base/int_list.ts";
import { SubsetProducts } from "./subset_products.ts";

Deno.test("each product is right whether its subset grows, shrinks, jumps or has a zero", () => {
  const numbers = Array.from({ length: 300 }, (_, i) => BigInt(i - 280));
  const step = fc.noBias(fc.oneof(
    { weight: 5, arbitrary: fc.integer({ min: -8, max: 8 }) },
    { weight: 1, arbitrary: fc.integer({ min: -150, max: 150 }) },
  ));
  const property = fc.property(fc.array(fc.tuple(step, step), { minLength: 40, maxLength: 40 }), (steps) => {
    const products = new SubsetProducts(numbers);
    let [start, end] = [50, 270];
    for (const [left, right] of steps) {
      [start, end] = [start + left, end + right].map((bound) => Math.min(Math.max(bound, 0), numbers.length));
      const indices = [...numbers.keys()].slice(start, end);
      assert.equal(products.over(IntList.from(indices)), indices.reduce((product, i) => product * numbers[i], 1n));
    }
  });
  return fc.assert(property, { seed: 1, numRuns: 50 });
});
