import assert from "node:assert/strict";
import { randomBytes } from "./random_bits.ts";

Deno.test("a seed fixes the stream, and no two other draws are alike", () => {
  assert.deepEqual(randomBytes(7)(40), randomBytes(7)(40));
  const stream = randomBytes(7);
  const draws = [stream, stream, randomBytes(8), randomBytes(-7), randomBytes(70), randomBytes(), randomBytes()];
  assert.equal(new Set(draws.map((draw) => draw(16).join())).size, draws.length);
});

Deno.test("every bit is balanced, to the end of a long draw", () => {
  for (const random of [randomBytes(0), randomBytes()]) {
    const tail = random(140_000).subarray(-10_000);
    for (let bit = 0; bit < 8; bit++) {
      // Eight standard deviations.
      assert.ok(Math.abs(tail.reduce((ones, byte) => ones + ((byte >> bit) & 1), 0) - 5000) < 400);
    }
  }
});
