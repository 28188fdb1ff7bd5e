import assert from "node:assert/strict";
import { medianEstimate, MIN_EPSILON, missBounds, roundCount, threshold } from "./estimate.ts";

Deno.test("the threshold and the number of rounds are exact where doubles are not", () => {
  // 9.84 * 1.2 * 25 is 295.2, and 9.84 * (12/11) * 121 is 1298.88. At 0.2 it is 9.84 * (7/6) * 36 = 413.28.
  assert.deepEqual([0.8, 1, 7, 0.25, 0.1, 0.2].map(threshold), [73, 61, 61, 297, 1300, 415]);
  // 9.84 * (27/26) * 676 = 6907.68, and 9.84 * (1 + 3/8) * (8/3)^2 = 96.21.
  assert.deepEqual([0.04, 0.6].map(threshold), [6909, 98]);
  const rounds = (delta) => roundCount({ epsilon: 0.8, delta });
  // One round fails with probability 0.36 exactly, and three with 0.295488 exactly. The bound is strict.
  assert.deepEqual([0.37, 0.36, 0.2954881, 0.295488, 0.2].map(rounds), [1, 3, 3, 5, 9]);
  assert.ok(rounds(1e-7) > rounds(0.000001), "a number that prints with an exponent");
});

Deno.test("rounding takes the rounds that its two bounds call for, and most at the least epsilon", () => {
  const rounds = (epsilon, delta) => roundCount({ epsilon, delta, rounded: true });
  // At 0.8, s is 25.584: the bounds are 0.1101223 and 0.0725058. Most of three miss with chance 0.0337098 + 0.0150089.
  assert.deepEqual([0.18263, 0.18262, 0.04872, 0.04871].map((delta) => rounds(0.8, delta)), [1, 3, 3, 5]);
  assert.equal(rounds(7, 1e-6), rounds(1, 1e-6));
  for (const delta of [0.9, 0.4, 0.2, 0.01, 1e-12]) {
    const counts = [MIN_EPSILON, 0.011, 0.1, 0.5, 1].map((epsilon) => rounds(epsilon, delta));
    assert.deepEqual(counts, counts.toSorted((a, b) => b - a));
  }
});

/** The most that a variable whose variance is at most its mean can stray so far to one side. */
const cantelli = (mean, distance) => distance <= 0 ? 1 : mean / (mean + distance ** 2);

Deno.test("every way to miss that the estimate itself allows lies within the bounds", () => {
  for (const epsilon of [0.1, 0.3, 0.41, 0.42, 0.8, 1]) {
    const method = { epsilon, delta: 0.5, rounded: true };
    const { misses, of } = missBounds(method);
    const [mostBelow, mostAbove] = misses.map((miss) => Number(miss) / Number(of));
    const small = threshold(epsilon);
    const sizes = Array.from({ length: small }, (_, size) => size);
    const estimates = Array.from(
      { length: 13 },
      (_, xors) => sizes.map((size) => xors && Number(medianEstimate([{ xors, size }], method, 40))),
    );
    for (let count = small; count < 64 * small; count = Math.ceil(1.02 * count)) {
      const mean = (xors) => count / 2 ** xors;
      const low = estimates.map((row, xors) => xors ? row.findLastIndex((value) => value * (1 + epsilon) < count) : -1);
      // To end too low is to have that few in the last cell that can, or to have a small cell before it.
      const last = low.findLastIndex((size) => size >= 0);
      const early = last > 1 ? cantelli(mean(last - 1), mean(last - 1) - small + 1) : 0;
      assert.ok(last < 0 || cantelli(mean(last), mean(last) - low[last]) + early <= mostBelow, `${epsilon} ${count}`);
      // To end too high is to have that many in the first cell that can, if not every size there is too high.
      const high = estimates.map((row) => row.findIndex((value) => value > count * (1 + epsilon)));
      const first = high.findIndex((size) => size >= 0);
      const [xors, size] = high[first] > 0 ? [first, high[first]] : [first - 1, small];
      assert.ok(cantelli(mean(xors), size - mean(xors)) <= mostAbove, `${epsilon} ${count}`);
    }
  }
});

Deno.test("a rounded cell counts as half the threshold at least, and no rounded count passes all assignments", () => {
  const estimate = (xors, size, rounded) => medianEstimate([{ xors, size }], { epsilon: 0.8, delta: 0.5, rounded }, 10);
  assert.deepEqual([0, 36, 37, 72].map((size) => estimate(3, size, true)), [292n, 292n, 296n, 576n]);
  assert.deepEqual([0, 36, 37, 72].map((size) => estimate(3, size, false)), [0n, 288n, 296n, 576n]);
  assert.deepEqual([estimate(5, 64, true), estimate(5, 64, false), estimate(10, 0, true)], [1024n, 2048n, 1024n]);
});
