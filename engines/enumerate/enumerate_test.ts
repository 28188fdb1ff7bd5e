import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../dev/testing/problems.ts";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { MemorySink, memorySource } from "../../trusted/base/bytes.ts";
import { checkScpog } from "../../trusted/links/scpog/check.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { writeDimacs } from "../dimacs/writer.ts";
import { enumerate } from "./enumerate.ts";

async function counted(problem: Problem, blocksPerSolver?: number) {
  const proof = new MemorySink();
  let cubes = 0;
  enumerate(problem, proof, { blocksPerSolver, onCube: () => cubes++ });
  const { verdict } = await checkScpog(problem, memorySource(proof.bytes()));
  return { count: `${verdict.count}`, satisfiable: verdict.satisfiable, cubes, proof: proof.bytes() };
}

/** 5 pigeons, of which four are shown, each in one or more of 6 holes that it shares with no other. */
function pigeons(): Problem {
  const at = (pigeon: number, hole: number) => 6 * pigeon + hole + 1;
  const holes = [0, 1, 2, 3, 4, 5];
  const clauses = holes.slice(1).flatMap((_, pigeon) => [
    holes.map((hole) => at(pigeon, hole)),
    ...holes.flatMap((hole) => holes.slice(0, pigeon).map((other) => [-at(pigeon, hole), -at(other, hole)])),
  ]);
  return problemOf({ variables: 30, clauses, shown: Array.from({ length: 24 }, (_, i) => i + 1) });
}

for (const type of ["mc", "wmc", "pmc", "pwmc"] as const) {
  Deno.test(`enumeration is accepted and agrees with brute force on ${type} problems`, async () => {
    const property = fc.asyncProperty(sketches(type, 11), fc.constantFrom(1, 3, 1000), async (sketch, blocks) => {
      const truth = bruteForce(problemOf(sketch));
      const { count, satisfiable } = await counted(problemOf(sketch), blocks);
      assert.deepEqual([count, satisfiable], [`${truth.count}`, truth.satisfiable]);
    });
    await fc.assert(property, { seed: 1, numRuns: 120 });
  });
}

Deno.test("enumeration survives many conflicts and renewals of its solver", async () => {
  // Each of 4 pigeons has a set of holes that is not empty, and a hole is left: inclusion and exclusion over both.
  const choose4 = [1, 4, 6, 4, 1];
  const truth = choose4.reduce((sum, ways, k) => sum + (-1) ** k * ways * ((5 - k) ** 6 - (4 - k) ** 6), 0);
  assert.equal((await counted(pigeons(), 50)).count, `${truth}`);
});

Deno.test("solutions are shrunk, so a long clause takes one cube a literal, however deep that goes", async () => {
  const clause = Array.from({ length: 400 }, (_, i) => i + 1);
  const { count, cubes } = await counted(problemOf({ variables: 400, clauses: [clause] }));
  assert.deepEqual([count, cubes], [`${2n ** 400n - 1n}`, 400]);
  assert.equal((await counted(problemOf({ variables: 2, clauses: [[1], []] }))).count, "0");
});

Deno.test("cake_scpog accepts an enumeration", { ignore: !isInstalled("cake_scpog") }, async () => {
  const cwd = Deno.makeTempDirSync();
  const chain = [[1, 2, -7], [-2, 3, 8], [3, -4, 5], [-1, 5, 6], [4, 7, -8], [-6, -3, 7]];
  for (const clauses of [chain, [], [[1, 2], [-1, 2], [-2]]]) {
    const problem = problemOf({ variables: 8, clauses, shown: [1, 2, 3, 4, 5, 6] });
    const formula = new MemorySink();
    writeDimacs(problem, formula);
    Deno.writeFileSync(`${cwd}/f`, formula.bytes());
    Deno.writeFileSync(`${cwd}/p`, (await counted(problem)).proof);
    const { stdout } = new Deno.Command("cake_scpog", { args: ["f", "p"], cwd }).outputSync();
    assert.match(new TextDecoder().decode(stdout), /s VERIFIED (CPOG REPRESENTATION|UNSAT)/);
  }
  Deno.removeSync(cwd, { recursive: true });
});
