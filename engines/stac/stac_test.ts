import assert from "node:assert/strict";
import { randomBytes } from "../hashing/random_bits.ts";
import { type ParityOracle, stac } from "./stac.ts";
import { normalQuantile, trialLimit, wilsonInterval } from "./statistics.ts";

/** An oracle for a formula whose solutions are listed, as 20-bit numbers. */
function listed(solutions: number[]): ParityOracle {
  return {
    support: Int32Array.from({ length: 20 }, (_, bit) => bit),
    satisfiable: (parities) =>
      solutions.some((solution) =>
        parities.every(({ variables, odd }) => variables.reduce((sum, bit) => sum ^ (solution >> bit & 1), 0) === +odd)
      ),
  };
}

Deno.test("the statistics agree with published tables", () => {
  assert.equal(normalQuantile(0.05).toFixed(4), "1.9600");
  assert.equal(normalQuantile(0.001).toFixed(4), "3.2905");
  assert.deepEqual(wilsonInterval(81 / 263, 263, 1.96).map((end) => end.toFixed(4)), ["0.2553", "0.3662"]);
  assert.equal(trialLimit(0.8, normalQuantile(0.2)), 22);
  assert.equal(trialLimit(0.1, 1.64), 998);
});

Deno.test("stac is mostly within its tolerance, stops early, and leap-frogs", async () => {
  const solutions = Array.from({ length: 300 }, (_, i) => (i * i * 7 + i) % 2 ** 20);
  let [inside, trials, queries] = [0, 0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const estimate = await stac(listed(solutions), { epsilon: 0.8, delta: 0.2, random: randomBytes(seed) });
    if (estimate.count >= 300 / 1.8 && estimate.count <= 300 * 1.8) inside++;
    trials += estimate.trials;
    queries += estimate.queries;
  }
  assert.ok(inside >= 42, `${inside} of 60`);
  assert.ok(trials < 60 * 20, `${trials} trials`);
  assert.ok(queries < 5 * trials, `${queries} queries in ${trials} trials`);
});

Deno.test("stac answers 0 only for an unsatisfiable formula, and handles counts beyond doubles", async () => {
  const options = { epsilon: 0.3, delta: 0.05, random: randomBytes(1) };
  assert.equal((await stac(listed([]), options)).count, 0n);
  assert.equal((await stac(listed([5]), options)).count, 1n);
  const halves = { support: Int32Array.of(1), satisfiable: (xors, trial) => xors.length < 1030 + trial % 2 };
  const tenths = (await stac(halves, { ...options, epsilon: 0.8, delta: 0.2 })).count * 10n >> 1030n;
  assert.ok(tenths >= 5n && tenths <= 8n, `about ln 2 times 2^1030, not ${tenths} tenths`);
});

Deno.test("one trial that ends far too early does not decide the estimate", async () => {
  const depthOf = (trial: number) => trial === 1 ? 2 : [20, 21, 21, 21, 21, 22][trial % 6];
  const oracle = { support: Int32Array.of(1), satisfiable: (xors, trial) => xors.length < depthOf(trial) };
  const { count } = await stac(oracle, { epsilon: 0.8, delta: 0.2, random: randomBytes(1) });
  assert.ok(count > 2 ** 18, `${count}`);
});
