import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mutated, mutations } from "../../../dev/testing/mutations.ts";
import { bruteForce, problemOf, sketches } from "../../../dev/testing/problems.ts";
import { isProvedBuilt, proved } from "../../../dev/testing/proved.ts";
import { compile } from "../../../engines/compile/compiler.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { Rejection } from "../rejection.ts";
import { checkedCircuit, checkScpog } from "../../links/scpog/check.ts";
import { PlainCounter } from "./count.ts";
import { ForgettingSteps } from "./forgetting.ts";
import { readerOf } from "../../links/scpog/reader.ts";

const EITHER = problemOf({ variables: 2, clauses: [[1, 2]] });
const HEAD = "c scpog-deaths-1; ";
const NODES = `${HEAD}2 p 3 -1 2 0; 5 s 4 1 3 3 0; r 4; `;
const ROOT = "8 a 4 0 6 7 1 2 0";

/** The count or "rejected", which must not depend on when dead nodes are dropped. */
function outcomeOf(problem, proof, reason = /./) {
  const [first, second] = [1, undefined].map((leastDead) => {
    try {
      return `${checkScpog(problem, memorySource(proof), { leastDead }).verdict.count}`;
    } catch (error) {
      assert.ok(error instanceof Rejection, error);
      assert.match(error.message, reason);
      return "rejected";
    }
  });
  assert.equal(first, second);
  return first;
}

Deno.test("a node may die once nothing needs it, and a death is a comment in a proof that announces none", () => {
  for (
    const proof of [
      `${NODES}${ROOT}; c dead 3 0`,
      `${NODES}${ROOT}; 9 a -3 2 0 4 0; c dead 3 0; D 9 0; 10 p 7 4 0; 12 a 7 0 8 10 0`,
      `${HEAD}2 p 3 0; 3 p 5 -1 2 0; c dead 3 0; 6 s 9 1 5 4 0; r 9; 9 a 9 0 7 8 1 3 0`,
      `${NODES.replace(HEAD, "")}c dead 3 4 0; ${ROOT}`,
    ]
  ) {
    const text = proof.replaceAll("; ", "\n");
    assert.equal(outcomeOf(EITHER, text), "3", proof);
    if (isProvedBuilt) assert.equal(proved(EITHER, text).count, "3", proof);
  }
});

Deno.test("nothing that is dead can be used", () => {
  const hint = /hint \d+ (is neither|names a deleted)/;
  for (
    const [proof, reason] of [
      [`${NODES}c dead 3 0; ${ROOT}`, hint],
      [`${NODES}${ROOT}; c dead 3 0; 9 p 5 3 0`, /variable 3 is dead/],
      [`${NODES}${ROOT}; c dead 3 0; 9 a 4 3 0 8 0`, /variable 3 is dead/],
      [`${NODES}${ROOT}; 9 a 4 3 0 8 0; c dead 3 0; 10 a 4 0 9 8 0`, hint],
      [`${NODES}${ROOT}; c dead 3 0; 9 a 4 0 7 8 0`, hint],
      [`${NODES}${ROOT}; c dead 4 0`, /root 4 is not a declared node/],
      [`${NODES}${ROOT}; c dead 3 0; 9 p 3 0`, /node 3 is not above every variable so far/],
      [`${NODES}${ROOT}; c dead 3 3 0`, /3 cannot die/],
      [`${NODES}${ROOT}; c dead 1 0`, /1 cannot die/],
      [`${NODES}${ROOT}; c dead -3 0`, /-3 cannot die/],
      [`${NODES}${ROOT}; c dead 5 0`, /5 cannot die/],
      // The unit clause of a dead node is not the empty clause, nor that of the node which takes its place.
      [`${HEAD}2 p 3 0; 3 a 3 0 2 0; c dead 3 0; r 0`, /the empty clause is never derived/],
      [`${HEAD}2 p 3 0; 3 a 3 0 2 0; c dead 3 0; r 0; 4 a 0 3 0`, hint],
      [`${HEAD}2 p 3 0; 3 a 3 0 2 0; c dead 3 0; 4 p 4 1 0; r 4`, /the root is never derived/],
      [`${HEAD}2 p 3 0; 3 a 3 0 2 0; c dead 3 0; 4 p 4 1 0; r 4; 6 a 4 0 3 0`, hint],
      [`${HEAD}2 p 3 1 0; 4 p 4 3 0; c dead 3 0; 6 p 5 4 1 0; r 5`, /node 5 is not decomposable/],
    ]
  ) {
    const text = proof.replaceAll("; ", "\n");
    assert.equal(outcomeOf(EITHER, text, reason), "rejected", proof);
    // Clauses of the living that mention a dead node stay true, and the proved checker lets them serve.
    const isSound = /; (10 a 4 0 9 8|9 a 4 0 7 8) 0$/.test(proof);
    if (isProvedBuilt) assert.equal(proved(EITHER, text).count, isSound ? "3" : undefined, proof);
  }
});

Deno.test("whatever is accepted with wrong or mutated deaths has the true count, also with the deaths ignored", async () => {
  const seen = { accepted: 0, rejected: 0 };
  const types = fc.oneof(sketches("wmc", 8), sketches("pwmc", 8)).map(problemOf);
  const property = fc.property(types, fc.array(mutations, { minLength: 24 }), (problem, faults) => {
    const sink = new MemorySink();
    compile(problem, sink, { cacheBytes: 1500 });
    const lines = sink.text().split("\n");
    for (const [index, fault] of faults.entries()) {
      const early = lines.toSpliced(
        1 + fault[1] % lines.length,
        0,
        `c dead ${problem.variables + 1 + fault[2] % 12} 0`,
      );
      const proof = index % 2 === 0 ? early.join("\n") : mutated(sink.text(), fault);
      const outcome = outcomeOf(problem, proof);
      seen[outcome === "rejected" ? outcome : "accepted"]++;
      if (outcome === "rejected") continue;
      assert.equal(outcome, `${bruteForce(problem).count}`);
      assert.equal(outcome, `${checkedCircuit(problem, memorySource(proof)).verdict.count}`);
    }
  });
  await fc.assert(property, { seed: 15, numRuns: 80 });
  assert.ok(seen.accepted > 50 && seen.rejected > 1000, JSON.stringify(seen));
});

/** No two neighbours on a grid of 8 by 8 are both true. */
const GRID = problemOf({
  variables: 64,
  clauses: Array.from({ length: 64 }, (_, i) => i + 1)
    .flatMap((v) => [...v % 8 === 0 ? [] : [[-v, -v - 1]], ...v > 56 ? [] : [[-v, -v - 8]]]),
});
/** Sequence A006506 of the OEIS. */
const GRID_COUNT = "660647962955";

Deno.test("the checker holds few more nodes than the compiler's cache, however many there were", () => {
  const sink = new MemorySink();
  const { nodes, cacheEvictions } = compile(GRID, sink, { cacheBytes: 40_000, firstInterval: 5e6, form: "binary" });
  const reader = readerOf(memorySource(sink.bytes()), "proof");
  const steps = new ForgettingSteps(GRID, reader.source, new PlainCounter(GRID), 50);
  reader.read(steps);
  assert.ok(cacheEvictions > 10 && nodes > 5000, `${nodes}`);
  assert.ok(steps.derivation.nodes.count < 250 && steps.derivation.lemmas.count < 250);
  assert.equal(outcomeOf(GRID, sink.bytes()), GRID_COUNT);
});

Deno.test("dead nodes are dropped however many arguments each has", () => {
  const [width, nodes] = [100, 20_000];
  const literals = Array.from({ length: width }, (_, i) => i + 1).join(" ");
  const lines = Array.from({ length: nodes }, (_, i) => width + 1 + i)
    .map((name) => `${name * (width + 1)} p ${name} ${literals} 0\nc dead ${name} 0\n`);
  const reader = readerOf(memorySource(`c scpog-deaths-1\n${lines.join("")}`), "proof");
  const problem = problemOf({ variables: width, clauses: [] });
  const steps = new ForgettingSteps(problem, reader.source, new PlainCounter(problem));
  reader.read(steps);
  assert.ok(steps.derivation.nodes.count < nodes / 5, `${steps.derivation.nodes.count}`);
});

Deno.test("numbers pass 2^31 and 2^32 in every form, and renumbering leaves the proof as it is", () => {
  for (const [skipped, form] of [[2 ** 31 - 500, "text"], [2 ** 32 - 500, "compact"], [10 ** 15 - 10 ** 6, "binary"]]) {
    const [plain, renumbered] = [undefined, 100].map((epoch) => {
      const sink = new MemorySink();
      compile(GRID, sink, { cacheBytes: 100_000, skipped, form, epoch });
      return sink;
    });
    assert.deepEqual(plain.bytes(), renumbered.bytes());
    assert.equal(outcomeOf(GRID, plain.bytes()), GRID_COUNT);
    if (form === "text") assert.match(plain.text(), /^214748\d{4} s 21474(8[4-9]|9\d)\d{3} /m);
  }
});

Deno.test("identifiers that differ by 2^32 are different clauses", () => {
  const proof = (hint) => `4294967298 a 1 0 1 0\n8589934599 a 1 0 ${hint} 0\nr 1\n`;
  const unit = problemOf({ variables: 1, clauses: [[1]] });
  assert.deepEqual([4294967298, 2, 8589934594].map((hint) => outcomeOf(unit, proof(hint))), [
    "1",
    "rejected",
    "rejected",
  ]);
});
