import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../dev/testing/problems.ts";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { MemorySink } from "../../trusted/base/bytes.ts";
import { writeHashedProblem } from "../../trusted/links/shared/hashing.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import { readDimacs } from "../../trusted/languages/dimacs/parser.ts";
import { writeDimacs } from "./writer.ts";

function written(problem) {
  const sink = new MemorySink();
  writeDimacs(problem, sink);
  return sink.bytes();
}

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`a written ${type} problem reads back the same, without a warning`, () => {
    const factors = type.includes("w") ? [Rational.ONE, Rational.of(-7n, 3n)] : [Rational.ONE, Rational.of(10n ** 30n)];
    fc.assert(
      fc.property(sketches(type), fc.constantFrom(...factors), (sketch, factor) => {
        const problem = { ...problemOf(sketch), factor };
        const weights = new Map([...problem.weights].filter(([, weight]) => !weight.equals(Rational.ONE)));
        const back = readDimacs(written(problem), { file: "f" });
        assert.deepEqual([back.problem, back.warnings, back.doubts], [{ ...problem, weights }, [], []]);
        assert.deepEqual(back.notes.filter((note) => !note.startsWith("the count includes the factor")), []);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
}

Deno.test("a written problem is not taken for one of the files on which counters differ", () => {
  const labels = [1, -1, 2, -2].map((literal) => [literal, literal, 1]);
  for (const rest of [{ weights: labels }, { weights: [[1, 0, 1], [-2, -1, 1]] }, { shown: [] }]) {
    const problem = problemOf({ variables: 2, clauses: [[1, 2]], ...rest });
    const back = readDimacs(written(problem), { file: "f" });
    assert.deepEqual([bruteForce(back.problem), back.warnings, back.notes], [bruteForce(problem), [], []]);
  }
});

Deno.test("a problem that is written for hashing reads back the same, without a remark", () => {
  fc.assert(
    fc.property(sketches("pmc"), (sketch) => {
      const sink = new MemorySink();
      writeHashedProblem(problemOf(sketch), sink);
      const { problem, warnings, notes } = readDimacs(sink.bytes(), { file: "f" });
      assert.deepEqual([problem, warnings, notes], [problemOf(sketch), [], []]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

// Each proof is about the clause (1), and is right only if the variable is read as shown, or only if as hidden.
const SHOWN = "r 2\n2 p 2 1 0\n4 a 2 0 1 2 0\n";
const HIDDEN = "r 2\n2 t 2 1 0\n3 a 2 0 2 0\n";
const PEERS = [
  ["cake_scpog", [], /s VERIFIED CPOG/],
  ["cpog-check", ["-v", "1", "-n", "1"], /FULL-PROOF SUCCESS/],
];

for (const [peer, flags, passed] of PEERS) {
  Deno.test(`${peer} reads empty projections and any weights as we do`, { ignore: !isInstalled(peer) }, () => {
    const folder = Deno.makeTempDirSync();
    const run = (sketch, proof) => {
      Deno.writeFileSync(`${folder}/f.cnf`, written(problemOf({ variables: 1, clauses: [[1]], ...sketch })));
      Deno.writeTextFileSync(`${folder}/f.scpog`, proof);
      const env = { CML_HEAP_SIZE: "64", CML_STACK_SIZE: "16" };
      const { stdout, success } = new Deno.Command(peer, { args: [...flags, "f.cnf", "f.scpog"], cwd: folder, env })
        .outputSync();
      return success ? new TextDecoder().decode(stdout) : "";
    };
    try {
      assert.match(run({ shown: [] }, HIDDEN), passed);
      assert.doesNotMatch(run({ shown: [1] }, HIDDEN), passed);
      for (const weights of [[[1, 1, 3]], [[1, 3, 10], [-1, 2, 5]], [[1, -1, 1]]]) {
        assert.match(run({ weights }, SHOWN), passed);
        assert.match(run({ weights, shown: [1] }, SHOWN), passed);
      }
      if (peer === "cpog-check") assert.match(run({ weights: [[1, 1, 8], [-1, 3, 8]] }, SHOWN), /count = 0?\.125/);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}
