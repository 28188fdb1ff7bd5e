/**
 * What earlier releases wrote, and what was written against them, keeps working. "The release" is version 0.1.0. The
 * samples are frozen, except that the campaign's machine is made anonymous. Only the command and `mod.ts` are used.
 */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { finished, Sandbox, testdata } from "./dev/testing/sandbox.ts";
import { certify, verify } from "./mod.ts";

/** By folder: the pipelines that write it byte for byte, and what `verify` must say. The others write no folder. */
const FOLDERS = [
  ["release/circuit", "circuit, d4", { count: "3" }], // 1 or 2: all of four but one
  ["release/enumerate", "enumerate", { count: "3" }],
  ["certificates/exact", "exact", { count: "5" }], // (1 and 2) or 4: four with 4, one without
  ["release/cubes", "cubes", { count: "5" }],
  ["certificates/direct", "direct, direct-verified", { count: "13/25" }], // 1 - 0.8 * 0.6
  ["certificates/mice", "mice", { count: "18" }], // Colourings of Australia: 6 * 3
  ["certificates/reduced", "preprocess", { reduced: { variables: 5, clauses: 4, factor: "1" } }],
  // Four times the 37 solutions in one cell. The true count is 178.
  ["approx", "approx, approx-verified", { count: "148", guarantee: { epsilon: 1, delta: 0.4 } }],
];

for (const [folder, pipelines, wanted] of FOLDERS) {
  Deno.test(`the release's folder from ${pipelines} verifies`, async () => {
    const result = await verify(testdata(folder));
    assert.partialDeepStrictEqual(result, { status: "certified", ...wanted }, result.message);
    if (!wanted.reduced) return;
    assert.equal((await certify(testdata(`${folder}/reduced.cnf`), { cache: false })).count, "9639/10000"); // 1 - 0.19^2
  });
}

Deno.test("the release's campaign results open, and keep every key and value", async () => {
  using box = new Sandbox();
  cpSync(testdata("release/campaign"), box.root, { recursive: true });
  const before = JSON.parse(box.read("out/results.json"));
  Deno.removeSync(box.path("out/results.json"));
  const { code, stderr } = await box.run("campaign", "spec.yaml", "--out=out", "--report-only");
  assert.equal(code, 0, stderr);
  const after = JSON.parse(box.read("out/results.json"));
  assert.partialDeepStrictEqual(after, before);
  assert.deepEqual(after.runs.map((row) => [row.count, row.agreement]), [["3", "right"], ["3", "right"]]);
  assert.equal(after.runs.find(({ tool }) => tool === "absent").outdated, undefined);
  assert.match(box.read("out/report.html"), /either\.cnf/);
});

Deno.test("a program written against the release has its types and runs", async () => {
  using box = new Sandbox();
  const deno = (...words) => finished(box.spawn([Deno.execPath(), ...words]));
  const program = ["--quiet", "--config", testdata("../deno.json"), testdata("release/program.ts")];
  const [checked, ran] = await Promise.all([
    deno("check", ...program, testdata("release/stages.ts")),
    deno("run", "--allow-all", ...program, testdata("either.cnf")),
  ]);
  assert.equal(checked.code, 0, checked.stderr);
  // The models are 1 2, 1 -2 and -1 2. If 1 weighs 1/4 and -1 weighs 3/4, they weigh 5/4.
  const results = "certified 3\ncertified 3\nuncertified 1/3\ninvalid-input f:2: bad\nlimit large\n";
  assert.equal(ran.stdout, `${results}5/4 2/3 1\n-1,2 -1,2 -1,2 -1,2\ntrue true\n`, ran.stderr);
});

Deno.test("stages and a pipeline written against the release run", async () => {
  using box = new Sandbox();
  cpSync(testdata("release"), box.root, { recursive: true });
  const flags = ["--pipeline=pipeline.yaml", "--seed=7", "--jobs=2", "--memory=2G", "--out=c"];
  const result = await box.json("certify", testdata("either.cnf"), ...flags);
  assert.deepEqual([result.status, result.count], ["certified", "3"], result.message);
  assert.partialDeepStrictEqual(result, {
    notes: ["p cnf, hello 0, sum 3"],
    warnings: ["no bits"],
    secondChecks: [{ checker: "own", verdict: "accepted" }],
    stages: [{ name: "kept", counters: { seed: 7, workers: 2, jobs: 2, memoryBytes: 2 ** 31 } }],
  });
  assert.equal((await box.json("verify", "c")).count, "3");
  assert.equal((await box.json("certify", testdata("weighted.cnf"), ...flags)).status, "invalid-input");
});

Deno.test("a program written against ef32cbc has its types and runs", async () => {
  using box = new Sandbox();
  const deno = (...words) => finished(box.spawn([Deno.execPath(), ...words]));
  const program = ["--quiet", "--config", testdata("../deno.json"), testdata("release-ef32cbc/program.ts")];
  const [checked, ran] = await Promise.all([deno("check", ...program), deno("run", "--allow-all", ...program)]);
  assert.equal(checked.code, 0, checked.stderr);
  assert.equal(ran.code, 0, ran.stderr);
  assert.deepEqual(ran.stdout.trimEnd().split("\n"), [
    "object: certified 25/12", // 1/4 * (2 + 1/3) with 1, and 3/4 * 2 without
    "text: certified 3", // 1 or 2
    "bytes: certified 3, unmet",
    "folder: certified 3",
    "reduction: certified undefined, unmet",
    "defaultWeight: certified 5/8", // 1/4 * (1/2 + 1/2) + 3/4 * 1/2
    "intBits: certified 11", // From -8 to 2
    "queries: 5/4 7", // 1/4 * (1 + 1) + 3/4, and from -4 to 2
    // The models are 1 2 3, 1 -2 3, -1 2 3 and -1 2 -3.
    "names: 3 1,-2,3 true",
    "digits: 0.667", // Two models have 1, and each weighs 1/3.
    "keep: 0.75",
  ]);
});

Deno.test("a pipeline written against ef32cbc reads each file and chooses its route as it did", async () => {
  using box = new Sandbox();
  const pipeline = testdata("release-ef32cbc/pipeline.yaml");
  const outcome = async (file, jobs) => {
    const { status, count, message, stages } = await box.json("certify", file, "--pipeline", pipeline, "--jobs", jobs);
    return `${status} ${count ?? message}: ${stages.map(({ name }) => name).join(" ")}`;
  };
  // Both headers announce a clause too many, and the first a variable too few.
  const plain = box.write("plain.cnf", "p cnf 2 2\n1 2 3 0\n"); // All of eight but one
  const weighted = box.write("weighted.cnf", "p cnf 2 2\n1 2 0\nw 1 0.25\n"); // 1/4 * (1 + 1) + 3/4
  const clause = box.write("clause.opb", "+1 x1 +1 x2 >= 1 ;\n");
  assert.equal(await outcome(plain, "2"), "certified 7: read simplify random-bits approxmc check");
  assert.equal(await outcome(weighted, "2"), "certified 5/4: read simplify compile check");
  assert.equal(await outcome(weighted, "1"), "uncertified 5/4: read simplify compile count");
  assert.equal(await outcome(clause, "2"), "certified 3: read random-bits approxmc check");
  // Of items that weigh 2, 3, 4, 5, 7 and 9, 12 pairs and 5 triples weigh at most 12.
  assert.equal(await outcome(testdata("knapsack.opb"), "2"), "certified 17: linear check");
});
