import assert from "node:assert/strict";
import * as fc from "fast-check";
import { integerScripts } from "../../dev/testing/integer_scripts.ts";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { randomBytes } from "../../engines/hashing/random_bits.ts";
import { Congruences } from "../../engines/smt/congruences.ts";
import { wordHash } from "../../engines/smt/word_hash.ts";
import { wordOracle } from "../../engines/smt/word_oracle.ts";
import { stac } from "../../engines/stac/stac.ts";
import { givenFile, Subject } from "../api/subject.ts";
import { withWordSolver } from "./solver.ts";

const ignore = !isInstalled("z3");

async function solving(text, use) {
  const subject = await Subject.of(await givenFile("f.smt2", new TextEncoder().encode(text)));
  return withWordSolver({ subject, adopt() {}, note() {} }, use);
}

function assertNear(estimate, truth) {
  assert.ok(Number(estimate) <= truth * 1.8 && Number(estimate) >= truth / 1.8, `${estimate} for ${truth}`);
}

Deno.test("Z3 finds as many models of an integer script as brute force", { ignore }, async () => {
  await fc.assert(
    fc.asyncProperty(integerScripts(), async ({ text, models }) => {
      assert.equal(await solving(text, (solver) => solver.count([], 1000)), models);
    }),
    { seed: 11, numRuns: 25 },
  );
});

Deno.test("equations keep their solutions when they are brought to echelon form", { ignore }, async () => {
  await solving("(declare-const x (_ BitVec 5))", async (solver) => {
    for (const width of [1, 2, 3]) {
      const family = new Congruences(solver.words, width);
      const length = family.slices.length + 1;
      const row = fc.array(fc.nat(family.prime - 1), { minLength: length, maxLength: length });
      for (
        const rows of await fc.sample(fc.noBias(fc.array(row, { minLength: 1, maxLength: 3 })), {
          seed: 2,
          numRuns: 15,
        })
      ) {
        const meets = (x) => (row) =>
          row.reduce((sum, a, i) => sum + a * (i < length - 1 ? (x >> i * width) % 2 ** width : 1), 0) %
              family.prime === 0;
        const expected = Array.from({ length: 32 }, (_, x) => x).filter((x) => rows.every(meets(x))).length;
        assert.equal(await solver.count(family.conditions(rows), 99), expected, `${rows.join(" / ")}`);
      }
    }
  });
});

for (
  const [name, text, truth] of [
    [
      "bit-vectors of unequal widths, one unused",
      `(declare-const x (_ BitVec 12)) (declare-const y (_ BitVec 12))
      (declare-const z (_ BitVec 3)) (declare-const p Bool) (assert (bvult x y))`,
      4096 * 4095 / 2 * 16,
    ],
    // A sum of whole integers modulo 2 would put all of these in one cell.
    ["integers that are all even", "(declare-const x Int) (assert (< (- 1001) x 3000)) (assert (= 0 (mod x 2)))", 2000],
  ]
) {
  Deno.test(`word-hash and stac estimate ${name}`, { ignore }, async () => {
    await solving(text, async (solver) => {
      assertNear(await wordHash(solver, { epsilon: 0.8, rounds: 3, sliceBits: 8, random: randomBytes(1) }), truth);
      // STAC has no guarantee, and runs low on sets that are nearly linear, so one estimate would be a fragile test.
      const counts = [];
      for (const seed of [1, 2, 3, 4, 5]) {
        counts.push((await stac(wordOracle(solver), { epsilon: 0.5, delta: 0.1, random: randomBytes(seed) })).count);
      }
      assertNear(counts.sort((a, b) => Number(a - b))[2], truth);
    });
  });
}

Deno.test("the estimators count projections, under the assumptions of a query", { ignore }, async () => {
  const square = (bits) =>
    `(declare-const root (_ BitVec ${bits})) (declare-const square (_ BitVec ${bits})) (declare-const p Bool)
    (declare-projvar square) (assert (= square (bvmul root root))) (assert (=> p (not (bvumulo root root))))`;
  assert.equal(await solving(`${square(6)} (check-sat-assuming (p))`, (solver) => solver.count([], 99)), 8);
  await solving(square(9), async (solver) => {
    const squares = new Set(Array.from({ length: 512 }, (_, root) => root * root % 512)).size;
    assertNear(await wordHash(solver, { epsilon: 0.8, rounds: 3, sliceBits: 8, random: randomBytes(1) }), squares);
    assert.equal(wordOracle(solver).support.length, 9);
  });
});

Deno.test("the estimators refuse weights, and what the reader's limits refuse", async () => {
  await assert.rejects(
    solving("(declare-const p Bool) (declare-weight p 0.5)"),
    /InputError: f.smt2: .*declare-weight/,
  );
  await assert.rejects(solving("(declare-const x (_ BitVec 3000)) (assert (= x (bvmul x x)))"), /LimitError/);
});

Deno.test("word-hash is exact on few models, on none, and without constants", { ignore }, async () => {
  const options = { epsilon: 0.8, rounds: 3, sliceBits: 8, random: randomBytes(1) };
  const count = (text) => solving(text, (solver) => wordHash(solver, options));
  assert.equal(await count("(declare-const x (_ BitVec 70)) (assert (bvult x (_ bv13 70)))"), 13n);
  assert.equal(await count("(declare-const p Bool) (assert (distinct p p))"), 0n);
  assert.equal(await count("(assert (< 1 2))"), 1n);
});
