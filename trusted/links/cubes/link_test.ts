import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import * as fc from "fast-check";
import { bruteForce, problemOf, sketches } from "../../../dev/testing/problems.ts";
import { isProvedBuilt, proved } from "../../../dev/testing/proved.ts";
import { Sandbox, testdata } from "../../../dev/testing/sandbox.ts";
import { split } from "../../../engines/cubes/split.ts";
import { writeDimacs } from "../../../engines/dimacs/writer.ts";
import { runPipeline } from "../../../mod.ts";
import { MemorySink, memorySource } from "../../base/bytes.ts";
import { sha256 } from "../../base/digest.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { checkCertificate, checkPart } from "../../kernel/certificate.ts";
import { Folder } from "../../kernel/folder.ts";
import { problemInFile } from "../../kernel/formula_file.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { checkLink } from "./link.ts";
import { checkSplit } from "./split.ts";

/** The two problems side by side, on variables of their own. */
function joined(left, right) {
  const shift = (literal) => literal + Math.sign(literal) * left.variables;
  return problemOf({
    variables: left.variables + right.variables,
    clauses: [...left.clauses, ...right.clauses.map((clause) => clause.map(shift))],
    shown: left.shown && [...left.shown, ...right.shown.map(shift)],
    weights: left.weights && [...left.weights, ...right.weights.map(([literal, ...rest]) => [shift(literal), ...rest])],
  });
}

for (const type of ["mc", "wmc", "pmc", "pwmc"]) {
  Deno.test(`${type}: the parts of a split, counted by brute force, add up to the whole`, async () => {
    const seen = { refuted: 0, components: 0 };
    const property = fc.asyncProperty(
      sketches(type, 6),
      sketches(type, 4),
      fc.integer({ min: 1, max: 7 }),
      async (left, right, wanted) => {
        const problem = { ...joined(left, right), factor: Rational.of(3n, 2n) };
        const [proof, parts] = [new MemorySink(), []];
        const { refuted, components } = split(problem, proof, {
          workers: 1,
          cubesPerWorker: wanted,
          onPart: (part) => parts.push(part),
        });
        seen.refuted += refuted;
        seen.components += components - 1;
        const files = Object.fromEntries(parts.map((_, index) => [`part-${index + 1}/input`, `${index}/input`]));
        const { verdict: { count, satisfiable } } = await checkLink(problem, { files }, {
          open: () => memorySource(proof.bytes()),
          async checkPart(index, part) {
            const text = new MemorySink();
            writeDimacs(parts[index], text);
            await problemInFile(part, text.bytes(), "input");
            return { verdict: { ...bruteForce(part), guarantee: "exact", trusted: [] } };
          },
        });
        assert.deepEqual({ count, satisfiable }, bruteForce(problem));
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 80 });
    assert.ok(seen.refuted > 0 && seen.components > 0);
  });
}

Deno.test("a split that breaks one rule is rejected for it, also by the proved checker", () => {
  const problem = problemOf({ variables: 5, clauses: [[1, 2], [2, 3], [4, 5]], shown: [1, 2, 4, 5] });
  const check = (lines) =>
    checkSplit(problem, new Scanner(memorySource(`p cubes 1\n${lines.replaceAll(", ", "\n")}`), "s"));
  const good = "k 4 5 0, q 0, k 1 2 3 0, q 1 0, q -1 2 0, r -1 -2 0 1 0";
  assert.deepEqual(check(good).map(({ cubes }) => cubes), [[[]], [[1], [-1, 2]]]);
  const cases = [
    [", r -1 -2 0 1 0", "", /not exhaustive: none covers \[-1 -2\]/],
    ["q -1 2 0, ", "", /not exhaustive or not in order/],
    ["q 0, ", "", /not exhaustive: none covers \[\]/],
    ["q 1 0", "q 1 0, q 1 0", /overlaps/],
    ["q 0", "q 0, q 4 0", /overlaps/],
    ["q -1 2 0", "q 2 0", /overlaps/],
    ["q 1 0", "q 1 3 0, q 1 -3 0", /hidden variable 3/],
    ["q 1 0", "q 1 4 0, q 1 -4 0", /4, which is not in its component/],
    ["q 1 0", "r 1 0 1 0", /the cube is not refuted/],
    ["q 0", "q 0, a 9 1 0 1 0", /the lemma is not implied/],
    ["q 0", "q 0, a 1 1 2 0 1 0", /cannot have the identifier 1/],
    ["k 4 5 0", "k 4 0, q 0, k 5 0", /not independent: clause 3/],
    ["k 4 5 0", "k 4 0", /variable 5 is in no component/],
    ["k 4 5 0", "k 4 5 1 0", /1 is not a variable that has no component yet/],
    ["k 4 5 0", "k 4 5 6 0", /there is no variable 6/],
    ["k 4 5 0, ", "", /before its component/],
    [good, "", /there is no component/],
  ];
  for (const [from, to, message] of cases) {
    assert.throws(() => check(good.replace(from, to)), { name: "Rejection", message });
  }
  if (!isProvedBuilt) return;
  const reasonFor = (lines) => proved(problem, `p cubes 1\n${lines.replaceAll(", ", "\n")}`).reason;
  assert.equal(reasonFor(good), "the proofs leave a problem without a count");
  for (const [from, to] of cases) assert.match(reasonFor(good.replace(from, to)), /line \d+:|at its end:/, to);
});

Deno.test("two swapped proofs are rejected, with their formulas or without", async () => {
  for (
    const [file, reason] of [["", /part-1: input: this is not the formula/], [
      "/compiled.scpog",
      /part-1: compiled.scpog/,
    ]]
  ) {
    using box = new Sandbox();
    cpSync(testdata("certificates/cubes"), box.root, { recursive: true });
    for (
      const [from, to] of [[`part-1${file}`, "spare"], [`part-2${file}`, `part-1${file}`], ["spare", `part-2${file}`]]
    ) {
      Deno.renameSync(box.path(from), box.path(to));
    }
    await assert.rejects(checkCertificate(box.root), reason);
  }
});

Deno.test("a part must give an exact count, and what it took on trust is passed on", async () => {
  using box = new Sandbox({ "f.cnf": "p cnf 2 1\n1 2 0\n" });
  await runPipeline(box.path("f.cnf"), { pipeline: "preprocess", out: box.path("part-1"), cache: false });
  const check = (verdict) =>
    sha256(box.read("f.cnf")).then((digest) =>
      checkLink(problemOf({ variables: 2, clauses: [[1, 2]] }), { files: { "part-1/input": "part-1/input" } }, {
        open: () => memorySource("p cubes 1\nk 1 2 0\nq 0\n"),
        checkPart: (name, part) =>
          checkPart(Folder.at(box.path(name)), part, { jobs: 1, established: new Map(verdict && [[digest, verdict]]) }),
      })
    );
  const exact = { count: Rational.of(3n), satisfiable: true, guarantee: "exact", trusted: ["the moon"] };
  assert.deepEqual(await check(exact), { verdict: exact });
  await assert.rejects(check({ ...exact, guarantee: { epsilon: 1, delta: 0.1 } }), /must be exact/);
  await assert.rejects(check(), /gives no count/);
});

Deno.test("a certificate cannot be its own only part", async () => {
  const input = "p cnf 2 1\n1 2 0\n";
  const manifest = {
    format: "countersign-certificate",
    version: 1,
    input: { name: "f", sha256: await sha256(input), ignoreHeader: false },
    links: [{ kind: "cubes", files: { "split": "split.cubes", "part-1/input": "input" } }],
    count: "7",
  };
  const split = "p cubes 1\nk 1 2 0\nq 0\n";
  using box = new Sandbox({ input, "split.cubes": split, "manifest.json": JSON.stringify(manifest) });
  await assert.rejects(checkCertificate(box.root), { name: "Rejection", message: /in a folder of its own/ });
});
