import assert from "node:assert/strict";
import * as fc from "fast-check";
import { gateSketches } from "../dev/testing/gates.ts";
import { mutated, mutations } from "../dev/testing/mutations.ts";
import { bruteForce, problemOf, sketches } from "../dev/testing/problems.ts";
import { proved, withProved } from "../dev/testing/proved.ts";
import { pathFormula } from "../dev/testing/sandbox.ts";
import { compile } from "../engines/compile/compiler.ts";
import { split } from "../engines/cubes/split.ts";
import { recoverGates } from "../engines/preprocess/gates.ts";
import { preprocess, showDefined, simplify } from "../engines/preprocess/preprocess.ts";
import { MemorySink, memorySource } from "../trusted/base/bytes.ts";
import { checkSplit } from "../trusted/links/cubes/split.ts";
import { Rejection } from "../trusted/kernel/rejection.ts";
import { replay } from "../trusted/queries/origins.ts";
import { Scanner } from "../trusted/kernel/scanner.ts";
import { checkScpog } from "../trusted/links/scpog/check.ts";
import { restriction } from "../trusted/links/shared/restriction.ts";
import { readInput } from "../trusted/languages/input.ts";

const RUNS = Number(Deno.env.get("COUNTERSIGN_TEST_RUNS") ?? 1);

function written(write) {
  const sink = new MemorySink();
  write(sink);
  return sink.text();
}

const circuitOf = (problem) => written((sink) => compile(problem, sink));
const anyType = (generate, size) => fc.oneof(...["mc", "wmc", "pmc", "pwmc"].map((type) => generate(type, size)));

const REDUCTIONS = [
  (problem, sink) => simplify(problem, sink),
  (problem, sink) => showDefined(problem, sink),
  ...["compiling", "hashing"].map((goal) => (problem, sink) =>
    preprocess(problem, sink, { goal, gates: recoverGates(problem) })
  ),
];

/** By format: a true proof, and our check of one, which gives the problems that it leaves open. */
const FORMATS = {
  scpog: {
    write: (problem, choice) => {
      const proof = written((sink) => compile(problem, sink, { cacheBytes: choice % 2 === 0 ? 1500 : undefined }));
      return choice % 3 === 0 ? proof.replace(/^c .*\n/gm, "") : proof;
    },
    check: (problem, proof) => checkScpog(problem, memorySource(proof)) && [],
  },
  preprocess: {
    write: (problem, choice) => written((sink) => REDUCTIONS[choice % REDUCTIONS.length](problem, sink)),
    check: (problem, proof) => [replay(problem, memorySource(proof), "f").problem],
  },
  cubes: {
    write: (problem, choice) =>
      written((sink) => split(problem, sink, { workers: 1, cubesPerWorker: 1 + choice % 6, onPart() {} })),
    check: (problem, proof) =>
      checkSplit(problem, new Scanner(memorySource(proof), "f"))
        .flatMap((component) => component.cubes.map((cube) => restriction(problem, component, cube))),
  },
};

const PROBLEMS = fc.oneof(anyType(sketches, 8), anyType(gateSketches, 10)).map(problemOf);

/** What ours alone may reject, as docs/using/proved.md explains: here, a root whose unit clause repeats it. */
const FORM_ALONE = /the root is never derived/;

for (const [name, { write, check }] of Object.entries(FORMATS)) {
  Deno.test(`${name}: both checkers accept a true proof, and rule alike on its mutants`, withProved, () => {
    const seen = { accepted: 0, rejected: 0 };
    const faults = fc.array(mutations, { minLength: 10, maxLength: 10 });
    const property = fc.property(PROBLEMS, fc.nat(), faults, (problem, choice, faults) => {
      const [proof, count] = [write(problem, choice), `${bruteForce(problem).count}`];
      assert.deepEqual(proved(problem, proof, ...check(problem, proof).map(circuitOf)), { count });
      for (const mutant of faults.map((fault) => mutated(proof, fault))) {
        let open;
        try {
          open = check(problem, mutant);
        } catch (error) {
          assert.ok(error instanceof Rejection, error);
          const theirs = proved(problem, mutant);
          if (theirs.count !== undefined) assert.equal(theirs.count, count, mutant);
          if (!theirs.reason?.startsWith("1: ")) assert.match(error.message, FORM_ALONE, `${error.message}\n${mutant}`);
        }
        seen[open ? "accepted" : "rejected"]++;
        if (open) assert.deepEqual(proved(problem, mutant, ...open.map(circuitOf)), { count }, mutant);
      }
    });
    fc.assert(property, { seed: 16, numRuns: 150 * RUNS, endOnFailure: true });
    assert.ok(seen.accepted > 20 && seen.rejected > 500, JSON.stringify(seen));
  });
}

Deno.test("a deep circuit over thousands of variables gives its closed form", withProved, async () => {
  const { text, count } = pathFormula(3000);
  const { problem } = await readInput(new TextEncoder().encode(text), { file: "f" });
  assert.deepEqual(proved(text, circuitOf(problem)), { count });
});

Deno.test("hundreds of uneven weights give the closed form of one long clause", withProved, () => {
  const variables = Array.from({ length: 700 }, (_, v) => v + 1);
  const problem = problemOf({
    variables: 800,
    clauses: [variables],
    weights: variables.flatMap((v) => [[v, 3, 1], [-v, 2, 1]]),
  });
  assert.deepEqual(proved(problem, circuitOf(problem)), { count: `${(5n ** 700n - 2n ** 700n) << 100n}` });
});
