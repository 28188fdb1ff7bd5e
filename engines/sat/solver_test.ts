import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../dev/testing/problems.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { clauseAt } from "../../trusted/kernel/formula/problem.ts";
import { FIRST_CLAUSE, LEARNED, STATE, VIVIFIED } from "./clause_arena.ts";
import { fromDimacs, toDimacs } from "./literal.ts";
import { collectGarbage } from "./reduce.ts";
import { Solver } from "./solver.ts";
import { vivifyLearned } from "./vivify.ts";

/** A proof log that checks each step as it comes, as strictly as the interface promises. */
function checkingLog() {
  const clauses = new Map();
  let last = 0;
  const add = (clause) => (clauses.set(++last, [...clause]), last);
  const derive = (literals, hints) => {
    const clause = Array.from(literals.view(), toDimacs);
    const falsified = new Set(clause);
    hints.view().forEach((id, index) => {
      const open = clauses.get(id).filter((literal) => !falsified.has(literal));
      assert.equal(open.length, index === hints.size - 1 ? 0 : 1);
      assert.ok(!falsified.has(-open[0]));
      falsified.add(-open[0]);
    });
    assert.ok(hints.size > 0);
    return add(clause);
  };
  return { clauses, add, derive, forget: (id) => assert.ok(clauses.delete(id)) };
}

Deno.test("answers, models and refutations agree with brute force as clauses and assumptions change", () => {
  const moves = fc.array(fc.noBias(fc.nat(9999)), { minLength: 36, maxLength: 36 });
  const property = fc.property(sketches("mc", 9), moves, (sketch, random) => {
    const proof = checkingLog();
    const solver = new Solver(sketch.variables, { proof, reduceInterval: 1 });
    const { clauses } = problemOf(sketch);
    const added = [];
    const assumed = [];
    for (let i = 0; i < clauses.count; i++) {
      added.push([...clauseAt(clauses, i)]);
      solver.addClause(added[i], proof.add(added[i]));
      const move = random[i];
      if (move % 4 === 0) continue;
      if (move % 4 === 1) solver.retractTo(assumed.length = (move >> 2) % (assumed.length + 1));
      if (move % 4 === 2) {
        assumed.push((1 + (move >> 3) % sketch.variables) * (move & 4 ? 1 : -1));
        solver.assume(assumed.at(-1));
      }
      const all = [...added, ...assumed.map((literal) => [literal])];
      const { satisfiable } = bruteForce(problemOf({ variables: sketch.variables, clauses: all }));
      assert.equal(solver.solve(), satisfiable ? "satisfiable" : "unsatisfiable");
      if (satisfiable) assert.ok(all.every((clause) => clause.some((literal) => solver.isTrue(literal))));
      else {
        const { clause, id } = solver.refutation;
        assert.ok(clause.every((literal) => assumed.includes(-literal)));
        if (!clause.includes(-clause[0])) assert.deepEqual(proof.clauses.get(id), clause);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

Deno.test("eight pigeons do not fit in seven holes, and a budget interrupts the search without harm", () => {
  const proof = checkingLog();
  const solver = new Solver(56, { proof, reduceInterval: 50 });
  const add = (clause) => solver.addClause(clause, proof.add(clause));
  const holes = [1, 2, 3, 4, 5, 6, 7];
  for (let pigeon = 0; pigeon < 8; pigeon++) {
    add(holes.map((hole) => 7 * pigeon + hole));
    for (let other = 0; other < pigeon; other++) holes.forEach((hole) => add([-7 * pigeon - hole, -7 * other - hole]));
  }
  assert.equal(solver.solve({ conflicts: 10 }), "unknown");
  assert.equal(solver.solve({ ticks: 100 }), "unknown");
  assert.equal(solver.solve(), "unsatisfiable");
  assert.deepEqual(proof.clauses.get(solver.refutation.id), []);
});

Deno.test("vivified clauses and chronological steps keep answers right and hints exact", () => {
  const variables = 16;
  const literal = fc.noBias(fc.integer({ min: -variables, max: variables })).filter((value) => value !== 0);
  const clause = fc.uniqueArray(literal, { minLength: 4, maxLength: 4, selector: Math.abs });
  const answers = new Set();
  let vivified = 0;
  const property = fc.property(fc.array(clause, { minLength: 165, maxLength: 165 }), literal, (clauses, assumed) => {
    const proof = checkingLog();
    const solver = new Solver(variables, { proof, reduceInterval: 2, longestJump: 1 });
    for (const one of clauses) solver.addClause(one, proof.add(one));
    // Each model is banned in turn, so their number tests that no learned clause cuts one away.
    let count = 0n;
    solver.assume(assumed);
    for (solver.propagator.ticks = 1e6; solver.solve() === "satisfiable"; solver.propagator.ticks += 1e6) {
      const ban = Array.from({ length: variables }, (_, i) => solver.isTrue(i + 1) ? -i - 1 : i + 1);
      solver.addClause(ban, proof.add(ban));
      count++;
    }
    assert.equal(`${count}`, `${bruteForce(problemOf({ variables, clauses: [...clauses, [assumed]] })).count}`);
    answers.add(count > 0n);
    const { arena } = solver.propagator;
    for (let at = FIRST_CLAUSE; at < arena.end; at = arena.next(at)) vivified += arena.memory[at + STATE] & VIVIFIED;
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
  assert.ok(answers.size === 2 && vivified > 0);
});

Deno.test("vivification shortens, subsumes and finds units, whatever the trail holds", () => {
  const proof = checkingLog();
  const solver = new Solver(9, { proof });
  const { propagator, propagator: { arena } } = solver;
  for (const clause of [[1, 2, 3], [1, 2, -3], [5, 6], [7, 8], [7, -8]]) solver.addClause(clause, proof.add(clause));
  for (const clause of [[1, 2, 4], [5, 6, 9], [7, 8, 9]]) {
    propagator.attach(arena.allocate(IntList.from(clause.map(fromDimacs)), proof.add(clause), LEARNED));
  }
  propagator.decide(fromDimacs(-4));
  propagator.propagate();
  const units = vivifyLearned(propagator, proof, Infinity);
  collectGarbage(propagator, proof);
  assert.deepEqual(units.map(({ literal }) => toDimacs(literal)), [7]);
  assert.deepEqual([...proof.clauses.values()].slice(5).map((clause) => clause.toSorted()), [[7], [1, 2]]);
  assert.deepEqual([...propagator.trail.subarray(0, propagator.trailSize)].map(toDimacs), [-4]);
});
