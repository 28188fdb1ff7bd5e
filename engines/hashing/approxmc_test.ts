import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ApproxFolder } from "../../dev/testing/approx_folder.ts";
import { oddClauses } from "../../dev/testing/gates.ts";
import { problemOf, projectedModels, sketches } from "../../dev/testing/problems.ts";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { missBounds } from "../../trusted/links/shared/estimate.ts";
import { randomBytesNeeded } from "../../trusted/links/shared/hashing.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { groupsOf } from "../sat/matrices.ts";
import { approxmc } from "./approxmc.ts";
import { prepare } from "./prepare.ts";
import { randomBytes } from "./random_bits.ts";

/** ApproxMC as its definition reads, on the list of all solutions. */
function byDefinition(problem: Problem, bits: Uint8Array, threshold: number, rounds: number): bigint {
  const support = [...shownVariables(problem)];
  const all = [...projectedModels(problem)];
  if (all.length < threshold) return BigInt(all.length);
  const text = [...bits].map((byte) => byte.toString(2).padStart(8, "0")).join("");
  const estimates = Array.from({ length: rounds }, (_, round) => {
    let cell = all;
    for (let m = 1; m < support.length; m++) {
      const row = text.substr((round * (support.length - 1) + m - 1) * (support.length + 1), support.length + 1);
      const sum = (model: number) => support.reduce((odd, v, i) => odd ^ (+row[i] & (model >> (v - 1))), 0);
      cell = cell.filter((model) => sum(model) === +row.at(-1)!);
      if (cell.length < threshold) return cell.length * 2 ** m;
    }
    return 2 ** support.length;
  });
  return BigInt(estimates.sort((a, b) => a - b)[rounds >> 1]);
}

/** Sparse enough to have many solutions, with some XORs among the clauses. */
const problems = fc.tuple(fc.integer({ min: 7, max: 13 }), sketches("mc", 13), fc.nat())
  .map(([least, sketch, seed]) => {
    const variables = Math.max(least, sketch.variables);
    const bytes = randomBytes(seed)(64).values();
    const pick = (count: number) => bytes.next().value! % count;
    const clauses = sketch.clauses.filter((clause) => clause.length > 2).slice(0, 12);
    for (let xors = pick(4); xors > 0; xors--) {
      const members = new Set(Array.from({ length: 3 + pick(2) }, () => 1 + pick(variables)));
      clauses.push(...oddClauses([...members].map((variable) => pick(2) ? variable : -variable)));
    }
    const shown = Array.from({ length: variables }, (_, i) => i + 1).filter(() => pick(8) > 0);
    return problemOf({ variables, clauses, shown });
  });

Deno.test("the count is that of the definition and is accepted, also for bits that are mostly 0", async () => {
  let hashed = 0;
  const property = fc.asyncProperty(problems, fc.nat(), fc.nat(3), async (problem, seed, thinning) => {
    const random = randomBytes(seed);
    let bits = random(randomBytesNeeded(shownVariables(problem).length, 3));
    // Thin bits give XORs that are empty, dependent or contradictory, and rounds that never reach a small cell.
    for (let i = 0; i < 2 * thinning - 2; i++) bits = random(bits.length).map((byte, at) => byte & bits[at]);
    using folder = new ApproxFolder(problem);
    const { count, rounds } = await folder.count({ epsilon: 1, delta: 0.3, bits });
    assert.equal(count, byDefinition(problem, bits, 61, 3));
    const verdict = await folder.check();
    assert.equal(`${verdict.count}`, `${count}`);
    assert.deepEqual(verdict.guarantee, rounds === 0 ? "exact" : { epsilon: 1, delta: 0.3 });
    if (rounds > 0) hashed++;
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  assert.ok(hashed > 50, `${hashed}`);
});

Deno.test("in-processing at every turn changes no count, and its proofs and restored solutions are accepted", async () => {
  let [once, twice] = [0, 0];
  const property = fc.asyncProperty(problems, fc.nat(), fc.nat(300), async (whole, seed, patience) => {
    // Hidden variables are what it eliminates.
    const shown = whole.shown.map((isShown, variable) => variable % 4 === seed % 4 ? 0 : isShown);
    const problem = { ...whole, type: "pmc", shown };
    const bits = randomBytes(seed)(randomBytesNeeded(shownVariables(problem).length, 1));
    using folder = new ApproxFolder(problem);
    const { count, simplified } = await folder.count({ epsilon: 1, delta: 0.4, bits, patience });
    assert.equal(count, byDefinition(problem, bits, 61, 1));
    assert.equal(`${(await folder.check()).count}`, `${count}`);
    if (simplified >= 1) once++;
    if (simplified >= 2) twice++;
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
  assert.ok(once > 50 && twice > 5, `${once} ${twice}`);
});

Deno.test("small counts are exact, down to the empty clause and the empty support", async () => {
  const empty = [[[1, 2], []], [[1], [-1]], [[1, 2]]].map((clauses) => problemOf({ variables: 2, clauses, shown: [] }));
  for (const problem of [...empty, ...(await fc.sample(sketches("pmc", 6), { seed: 2, numRuns: 40 })).map(problemOf)]) {
    using folder = new ApproxFolder(problem);
    await folder.count();
    const { count, guarantee, satisfiable, trusted } = await folder.check();
    const truth = projectedModels(problem).size;
    assert.deepEqual([`${count}`, guarantee, satisfiable, trusted], [`${truth}`, "exact", truth > 0, []]);
  }
});

/** Each is a formula of `n` blocks, and its count. The affine ones stray most, since their cells are empty or double. */
const KNOWN = [
  (n) => [2 * n, Array.from({ length: n }, (_, i) => [2 * i + 1, -2 * i - 2]), 3 ** n],
  (n) => [n + 5, [1, 2, 3].flatMap((v) => oddClauses([v, v + 1, v + 2])), 2 ** (n + 2)],
  (n) => [n + 5, [[1, 2, 3], ...oddClauses([4, 5, 6])], 7 * 2 ** (n + 1)],
];

Deno.test("over 2,100 single rounded rounds, the share that miss on each side is below its bound", async () => {
  const method = { epsilon: 0.8, delta: 0.2, rounded: true };
  const ignored = { solutions: { write() {} }, storage: { open: () => ({ write() {}, clearPages() {} }) } };
  const { misses, of } = missBounds(method);
  const [seeds, all] = [700, [0, 0]];
  for (const formula of KNOWN) {
    const missed = [0, 0];
    for (let seed = 0; seed < seeds; seed++) {
      const [variables, clauses, truth] = formula(5 + seed % 5);
      const bits = randomBytes(seed)(randomBytesNeeded(variables, 1));
      const { count, rounds } = await approxmc(problemOf({ variables, clauses }), ignored, { ...method, bits });
      assert.equal(rounds, 1);
      if (Number(count) * 1.8 < truth) missed[0]++;
      if (Number(count) > 1.8 * truth) missed[1]++;
    }
    missed.forEach((times, side) => {
      assert.ok(BigInt(times) * of < BigInt(seeds) * misses[side], `${missed}`);
      all[side] += times;
    });
  }
  assert.ok(all[0] > 0 && all[1] > 0, `no round missed on one side, so nothing was shown: ${all}`);
});

/** 60 variables in a ring of clauses, and 40 XORs over them. */
function parityProblem(): Problem {
  const bytes = randomBytes(3)(200);
  const clauses = Array.from({ length: 60 }, (_, i) => [i + 1, -(1 + (i + 7) % 60), 1 + (i + 23) % 60]);
  for (let i = 0; i < 40; i++) {
    clauses.push(...oddClauses([...new Set(bytes.subarray(5 * i, 5 * i + 5).map((byte) => 1 + byte % 60))]));
  }
  return problemOf({ variables: 60, clauses });
}

Deno.test("recovered XORs join the elimination, and threads and paged traces change neither count nor verdict", async () => {
  using alone = new ApproxFolder(parityProblem());
  using shared = new ApproxFolder(parityProblem());
  const result = await alone.count();
  assert.equal(result.recoveredXors, 40);
  assert.equal((await shared.count({ jobs: 2, pageWords: 20_000 })).count, result.count);
  assert.equal([...Deno.readDirSync(shared.path)].length, 3 + 2 * 9, "no page is left behind");
  assert.equal(`${(await shared.check(2)).count}`, `${result.count}`);
});

/** Gates on the first 12 variables, among them systems of XORs that share no variable with those or each other. */
function circuit(seed: number): Problem {
  const bytes = randomBytes(seed)(1000).values();
  const pick = (count: number) => bytes.next().value! % count;
  const clauses = [];
  let variables = 12;
  for (let system = 0; system < 3; system++) {
    const first = variables + 1;
    for (let gate = 0; gate < 5; gate++) {
      const a = 1 + pick(12);
      const [b, output] = [-1 - (a + pick(11)) % 12, ++variables];
      clauses.push([-output, a], [-output, b], [output, -a, -b]);
    }
    variables += 3;
    for (let xor = 0; xor < 4; xor++) {
      clauses.push(...oddClauses([...new Set(Array.from({ length: 5 }, () => first + pick(8)))]));
    }
  }
  return problemOf({ variables, clauses, shown: Array.from({ length: 12 }, (_, i) => i + 1) });
}

Deno.test("XORs apart from the support have their own matrices, before and after in-processing", async () => {
  let split = 0;
  for (let seed = 0; seed < 30; seed++) {
    const problem = circuit(seed);
    const { recovered, support } = prepare(problem);
    if (groupsOf(recovered, support, problem.variables).includes(2)) split++;
    const counts = [];
    for (const patience of [Infinity, 100 * seed]) {
      using folder = new ApproxFolder(problem);
      await folder.count({ delta: 0.4, patience });
      counts.push(`${(await folder.check()).count}`);
    }
    assert.equal(counts[0], counts[1]);
  }
  assert.ok(split > 20, `${split}`);
});

const lacksPeers = !isInstalled("certcheck") || !isInstalled("cake_xlrup");

Deno.test("CertCheck agrees, and cake_xlrup accepts our proofs for its formulas", { ignore: lacksPeers }, async () => {
  for (const problem of [parityProblem(), problemOf({ variables: 5, clauses: [[1, -2], [2, 3]], shown: [1, 3, 4] })]) {
    using folder = new ApproxFolder(problem);
    const { count, rounds } = await folder.count({ delta: 0.3 });
    Deno.writeTextFileSync(folder.file("next"), rounds === 0 ? "0" : "1");
    const oracle = `#!/bin/sh
      n=$(cat next); echo $((n + 1)) > next
      cake_xlrup round-$n.xnf round-$n.xlrup | grep -q "s VERIFIED UNSAT" &&
      cake_xlrup "$1" round-$n.xlrup | grep -q "s VERIFIED UNSAT" && echo SUCCESS`;
    Deno.writeTextFileSync(folder.file("oracle"), oracle, { mode: 0o755 });
    const args = ["8//10", "3//10", "hashed.cnf", "hashed.rand", "hashed.cert", "./oracle"];
    const { stdout } = new Deno.Command("certcheck", { args, cwd: folder.path }).outputSync();
    assert.match(new TextDecoder().decode(stdout), new RegExp(`^s mc ${count}$`, "m"));
  }
});
