import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../dev/testing/problems.ts";
import { finished, Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { isInstalled } from "../dev/testing/surroundings.ts";
import { compile } from "../engines/compile/compiler.ts";
import { ScpogWriter } from "../engines/compile/scpog_writer.ts";
import { TopDown } from "../engines/compile/top_down.ts";
import { stepWriter } from "../engines/scpog/forms.ts";
import { runPipeline } from "../mod.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { checkScpog } from "../trusted/links/scpog/check.ts";

const STRESS = { cacheBytes: 2500, reduceInterval: 1, firstInterval: 100, epoch: 20 };
const SKIPPING = { ...STRESS, form: "compact", schedule: { largeClauses: 3, leastForced: 0 } };

async function certified(problem, options) {
  const proof = new MemorySink();
  const statistics = compile(problem, proof, options);
  const { verdict } = await checkScpog(problem, memorySource(proof.bytes()), { leastDead: 3 });
  return { count: `${verdict.count}`, satisfiable: verdict.satisfiable, statistics, proof };
}

async function assertTrueCount(sketch, options) {
  const problem = problemOf(sketch);
  const { count, satisfiable, ...rest } = await certified(problem, options);
  const truth = bruteForce(problem);
  assert.deepEqual({ count, satisfiable }, { count: `${truth.count}`, satisfiable: truth.satisfiable });
  return rest;
}

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`the checker accepts the compiler's ${type} proofs, with the count of brute force`, async () => {
    const property = fc.asyncProperty(
      sketches(type, 11),
      fc.constantFrom({}, STRESS, SKIPPING),
      async (sketch, options) => {
        await assertTrueCount(sketch, options);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 350 });
  });

  Deno.test(`so it does for ${type} while the cache evicts and learned clauses are dropped`, async () => {
    const variables = 16;
    const literal = fc.noBias(fc.integer({ min: -variables, max: variables })).filter((value) => value !== 0);
    const clauses = fc.array(fc.array(literal, { minLength: 4, maxLength: 4 }), { minLength: 130, maxLength: 130 });
    const totals = { conflicts: 0, cacheEvictions: 0, skippedSplits: 0 };
    const property = fc.asyncProperty(clauses, async (sample) => {
      const shown = type.startsWith("p") ? [1, 2, 3, 5, 8, 9, 11, 13, 14, 16] : undefined;
      const weights = type.includes("w") ? [[1, 3, 7], [-2, -1, 2], [5, 0, 1], [-13, 5, 3]] : undefined;
      for (const options of [STRESS, SKIPPING]) {
        const { statistics } = await assertTrueCount({ variables, clauses: sample, shown, weights }, options);
        for (const key of Object.keys(totals)) totals[key] += statistics[key];
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 8 });
    assert.ok(Object.values(totals).every((total) => total > 0), JSON.stringify(totals));
  });
}

Deno.test("formulas too large for brute force have their closed-form counts", async () => {
  const range = (length) => Array.from({ length }, (_, i) => i + 1);
  const n = 20_000;
  const chain = problemOf({ variables: n, clauses: range(n - 1).map((v) => [-v, v + 1]) });
  assert.equal((await certified(chain)).count, `${n + 1}`);
  const clause = problemOf({ variables: n, clauses: [range(n)] });
  assert.equal((await certified(clause)).count, `${2n ** BigInt(n) - 1n}`);

  // Seven pigeons in seven holes have 7! placements, and the first three pigeons 7 · 6 · 5.
  const cell = (pigeon, hole) => 7 * (pigeon - 1) + hole;
  const clauses = range(7).flatMap((pigeon) => [
    range(7).map((hole) => cell(pigeon, hole)),
    ...range(pigeon - 1).flatMap((other) => range(7).map((hole) => [-cell(pigeon, hole), -cell(other, hole)])),
  ]);
  const { count, proof } = await certified(problemOf({ variables: 49, clauses }), STRESS);
  assert.equal(count, "5040");
  assert.match(proof.text(), /^D /m);
  assert.equal((await certified(problemOf({ variables: 49, clauses, shown: range(21) }), STRESS)).count, "210");
});

Deno.test("so have formulas that are searched without component analysis at most decisions", async () => {
  // n queens have 92 placements for n = 8, in which the first two rows take 36 different pairs of columns.
  const cells = Array.from({ length: 64 }, (_, index) => ({ variable: index + 1, row: index >> 3, column: index & 7 }));
  const attack = (a, b) => a.row === b.row || a.column === b.column || Math.abs(a.column - b.column) === b.row - a.row;
  const clauses = [
    ...Object.values(Object.groupBy(cells, ({ row }) => row)).map((row) => row.map(({ variable }) => variable)),
    ...cells.flatMap((a) => cells.slice(a.variable).filter((b) => attack(a, b)).map((b) => [-a.variable, -b.variable])),
  ];
  for (const [shown, expected] of [[undefined, "92"], [cells.slice(0, 16).map(({ variable }) => variable), "36"]]) {
    const problem = problemOf({ variables: 64, clauses, shown });
    const { count, statistics } = await certified(problem, { schedule: { largeClauses: 2, leastForced: 0.02 } });
    assert.equal(count, expected);
    assert.ok(statistics.skippedSplits > 0);
  }
});

/** Eight pigeons in eight holes, which have 8! placements. */
function placements() {
  const [places, cell] = [[0, 1, 2, 3, 4, 5, 6, 7], (pigeon, hole) => 8 * pigeon + hole + 1];
  const clauses = places.flatMap((pigeon) => [
    places.map((hole) => cell(pigeon, hole)),
    ...places.slice(0, pigeon).flatMap((other) => places.map((hole) => [-cell(pigeon, hole), -cell(other, hole)])),
  ]);
  return problemOf({ variables: 64, clauses });
}

Deno.test("a search that lasts says so at growing intervals, and its cache shrinks when memory is short", async () => {
  const efforts = [];
  const options = { cacheBytes: 400_000, firstInterval: 100 };
  const roomy = await certified(placements(), { ...options, onLongSearch: (effort) => efforts.push(effort) });
  const short = await certified(placements(), { ...options, isShortOfMemory: () => true });
  assert.deepEqual([roomy.count, short.count], ["40320", "40320"]);
  assert.deepEqual(efforts.slice(0, 3), [100, 400, 1600]);
  assert.ok(short.statistics.cacheEvictions > roomy.statistics.cacheEvictions);
});

Deno.test("a search that starts with a poor strategy changes it", async () => {
  // Independent sets of a grid. Taken row by row, the first row alone has over 10^8 states.
  const [rows, columns] = [4, 40];
  const cells = Array.from({ length: rows * columns }, (_, index) => index + 1);
  const clauses = [
    ...cells.filter((cell) => cell % columns !== 0).map((cell) => [-cell, -cell - 1]),
    ...cells.slice(columns).map((cell) => [-cell, columns - cell]),
  ];
  const states = [...Array(2 ** rows).keys()].filter((state) => (state & state >> 1) === 0);
  let ways = states.map((state) => BigInt(state === 0));
  for (let column = 0; column <= columns; column++) {
    ways = states.map((state) => ways.reduce((sum, count, index) => state & states[index] ? sum : sum + count, 0n));
  }
  const numbers = {
    orderWeight: 1000,
    shortWeight: 1,
    reducedWeight: 1,
    balanceWeight: 0,
    activityWeight: 0,
    flips: 0,
    obstacleWeight: 0,
  };
  const { count, statistics } = await certified(problemOf({ variables: cells.length, clauses }), {
    advice: { strategy: { ...numbers, order: "numbers", forward: false }, raced: false },
    firstInterval: 1e6,
    onProgress: ({ decisions }) => assert.ok(decisions < 100_000),
  });
  assert.equal(count, `${ways[0]}`);
  assert.ok(statistics.restarts > 0);
});

Deno.test("a branch that fails by propagation is not tried again under other decisions", async () => {
  // The first ten variables are free, but make every component different. Each later pair is true only by resolution.
  const [free, pairs] = [10, 20];
  const head = Array.from({ length: free }, (_, i) => i + 1);
  const forced = Array.from({ length: pairs }, (_, i) => free + 2 * i + 1);
  const clauses = [
    ...forced.flatMap((x) => [[x, x + 1], [x, -x - 1]]),
    ...head.flatMap((v) => forced.map((x) => [v, x, forced[(v + x) % pairs] + 1])),
  ];
  const numbers = {
    orderWeight: 1000,
    shortWeight: 1,
    reducedWeight: 1,
    balanceWeight: 0,
    activityWeight: 0,
    flips: 0,
    obstacleWeight: 0,
  };
  const advice = { strategy: { ...numbers, order: "numbers" }, raced: false };
  const { count, statistics } = await certified(problemOf({ variables: free + 2 * pairs, clauses }), { advice });
  assert.equal(count, `${2 ** (free + pairs)}`);
  assert.ok(statistics.decisions < 2 ** free, `${statistics.decisions} decisions`);
});

Deno.test("every strategy gives the true count, also when it takes over from another halfway", async () => {
  const variables = 14;
  const literal = fc.noBias(fc.integer({ min: -variables, max: variables })).filter((value) => value !== 0);
  const clauses = fc.array(fc.array(literal, { minLength: 3, maxLength: 4 }), { minLength: 25, maxLength: 50 });
  const amount = fc.constantFrom(0, 1, 4, 40);
  const strategy = fc.record({
    places: fc.array(fc.nat(5), { minLength: variables + 1, maxLength: variables + 1 }).map((a) => Int32Array.from(a)),
    shortWeight: fc.constantFrom(1, 3),
    reducedWeight: fc.constantFrom(1, 4),
    ...Object.fromEntries(
      ["orderWeight", "balanceWeight", "activityWeight", "flips", "obstacleWeight"].map((name) => [name, amount]),
    ),
  });
  let autarkies = 0;
  let restarts = 0;
  const property = fc.asyncProperty(
    clauses,
    strategy,
    strategy,
    fc.nat(2000),
    fc.constantFrom(STRESS, STRESS, SKIPPING),
    async (sample, first, second, effort, options) => {
      const problem = problemOf({ variables, clauses: sample, shown: [1, 2, 3, 4, 5, 6, 7] });
      const proof = new MemorySink();
      const steps = stepWriter(proof);
      steps.expectDeaths();
      const writer = new ScpogWriter(problem, steps);
      const search = new TopDown(problem, writer, { ...options, onStall() {} });
      if (search.start()) {
        if (!search.advance(first, search.effort + effort)) {
          restarts++;
          assert.ok(search.start() && search.advance(second, Infinity));
        }
        search.finish();
      }
      writer.end();
      autarkies += search.autarkies;
      const { verdict } = await checkScpog(problem, memorySource(proof.bytes()));
      assert.equal(`${verdict.count}`, `${bruteForce(problem).count}`);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 200 });
  assert.ok(autarkies > 50 && restarts > 50, `${autarkies} autarkies, ${restarts} restarts`);
});

Deno.test("a search that is advised of any order gives the true count", async () => {
  const numbers = {
    orderWeight: 3,
    shortWeight: 2,
    reducedWeight: 1,
    balanceWeight: 4,
    activityWeight: 1,
    flips: 3,
    obstacleWeight: 1,
  };
  const strategy = fc.record({
    order: fc.constantFrom("depths", "postOrder", "gates", "numbers"),
    forward: fc.boolean(),
  });
  const property = fc.asyncProperty(sketches("pwmc", 11), strategy, fc.boolean(), async (sketch, rest, raced) => {
    await assertTrueCount(sketch, { firstInterval: 10, advice: { strategy: { ...numbers, ...rest }, raced } });
  });
  await fc.assert(property, { seed: 5, numRuns: 150 });
});

const PEERS = [
  { command: ["cake_scpog"], pass: /^s VERIFIED CPOG REPRESENTATION/m },
  { command: ["cpog-check", "-v", "1", "-n", "1"], pass: /FULL-PROOF SUCCESS/ },
];
for (const { command, pass } of PEERS) {
  Deno.test(`${command[0]} accepts the compiled files`, { ignore: !isInstalled(command[0]) }, async () => {
    using sandbox = new Sandbox();
    for (const name of ["example", "weighted", "projected", "projected-weighted"]) {
      await runPipeline(testdata(`${name}.cnf`), { pipeline: "direct", out: sandbox.path(name), cache: false });
      const { stdout } = await finished(sandbox.spawn([...command, `${name}/compiled.cnf`, `${name}/compiled.scpog`]));
      assert.match(stdout, pass);
    }
  });
}
