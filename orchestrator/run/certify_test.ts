import assert from "node:assert/strict";
import { problemOf } from "../../dev/testing/problems.ts";
import { pathFormula, Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { sharedFile } from "../../dev/testing/surroundings.ts";
import { artifacts, defineStage, Rational, runPipeline } from "../../mod.ts";
import { compile } from "../../stages/compile.ts";
import { checkCertificate } from "../../trusted/kernel/certificate.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";

/** Runs the entries on the example, whose count is 18, with `own` as the stage `own`. */
async function runWith(own, entries, options = {}) {
  using box = new Sandbox({ "p.yaml": `{version: 1, stages: [${entries.map((use) => `{use: ${use}}`)}]}` });
  const stages = [defineStage({ name: "own", inputs: { formula: artifacts.formula }, outputs: {}, ...own })];
  const { file = testdata("example.cnf"), ...rest } = options;
  return await runPipeline(file, { pipeline: box.path("p.yaml"), stages, cache: false, ...rest });
}

Deno.test("no stage but the built-in check can make a result certified", async () => {
  const claim = { status: "certified", count: Rational.ONE, satisfiable: true, guarantee: "exact" };
  const boast = { run: () => ({ status: "certified", estimate: claim }) };
  assert.equal((await runWith({ ...boast, name: "check" }, ["read", "check"])).status, "uncertified");
  assert.equal((await runWith(boast, ["read", "own", "check"])).status, "uncertified");
  assert.equal((await runWith(boast, ["read", "compile", "check", "own"])).count, "18");
  const forged = await runWith({ link: { kind: "mine", files: {} }, run() {} }, ["read", "own", "check"]);
  assert.match(forged.message, /for which there is no checker/);
  const swap = {
    outputs: { formula: artifacts.formula },
    run: ({ outputs }) => outputs.formula.writeProblem(problemOf({ variables: 1, clauses: [] })),
  };
  const swapped = await runWith(swap, ["read", "own", "compile", "check"]);
  assert.deepEqual([swapped.status, swapped.count], ["rejected", undefined]);
});

Deno.test("how a stage ends decides the status", async () => {
  const failed = await runWith({ run: () => null.x }, ["read", "own"]);
  assert.match(`${failed.status} ${failed.message}`, /^failed the stage own failed: /);
  assert.match(
    (await runWith({ outputs: { cnf: artifacts.cnf }, run() {} }, ["read", "own"])).message,
    /not write its output cnf/,
  );
  const refuted = await runWith({ run: () => Promise.reject(new Rejection("no", undefined, { node: 4 })) }, [
    "read",
    "own",
  ]);
  assert.deepEqual([refuted.status, refuted.witness], ["rejected", { node: 4 }]);
  const objector = {
    inputs: { certificate: artifacts.certificate },
    run: ({ inputs }) => ({ secondChecks: [{ checker: inputs.certificate.list().join(), verdict: "rejected" }] }),
  };
  const { status, count, message } = await runWith(objector, ["read", "compile", "check", "own"]);
  assert.deepEqual([status, count], ["rejected", undefined]);
  assert.match(message, /^compiled.cnf,compiled.scpog,input,manifest.json rejects/);
  assert.match((await runWith({ run() {} }, ["read"])).message, /gave no count/);
});

Deno.test("links follow the formula through repeated stages, and past those on a side branch", async () => {
  using box = new Sandbox();
  const entries = [
    "read",
    "b-plus-e",
    "b-plus-e, name: twice",
    "b-plus-e, name: aside",
    "compile, inputs: {formula: twice}",
    "check",
  ];
  assert.equal((await runWith({ run() {} }, entries, { out: box.path("a/b") })).count, "18");
  const { manifest } = await checkCertificate(box.path("a/b"));
  assert.deepEqual(manifest.links.map(({ files }) => files.proof), [
    "b-plus-e.steps.preprocess",
    "steps.preprocess",
    "compiled.scpog",
  ]);
});

Deno.test("a stage that asks for more preprocessing gets it each time, with its links in the certificate", async () => {
  using box = new Sandbox();
  for (const [jobs, out] of [[1], [2], [2, box.path("c")]]) {
    const efforts = [3, 9];
    const impatient = {
      ...compile,
      name: "own",
      run(context) {
        compile.run(context);
        if (efforts.length > 0) return { detour: { preprocessFirst: efforts.shift() } };
      },
    };
    const entries = ["read", "simplify", "b-plus-e, name: aside", "own, inputs: {formula: simplify}", "check"];
    const { count, notes, stages } = await runWith(impatient, entries, { jobs, out });
    assert.equal(count, "18");
    assert.deepEqual(notes, [3, 9].map((e) => `own started again after preprocessing with the effort ${e}`));
    assert.equal(
      stages.slice(3).map(({ name }) => name).join(" "),
      "recover-gates-2 b-plus-e-2 recover-gates-3 b-plus-e-3 own check",
    );
  }
  const { manifest } = await checkCertificate(box.path("c"));
  assert.deepEqual([manifest.count, manifest.links.length], ["18", 4]);
});

Deno.test("a large proof is checked on a second thread to the same verdict, right or wrong", async () => {
  const { text, count } = pathFormula(2500);
  using box = new Sandbox({ "f.cnf": text });
  const options = { file: box.path("f.cnf"), jobs: 2, out: box.path("c") };
  const good = await runWith({ ...compile, name: "own" }, ["read", "own", "check"], options);
  assert.equal(good.count, count);
  assert.ok(good.stages[1].bytes.proof > 512 << 10);
  const withEnding = (end) => ({
    ...compile,
    name: "own",
    async run(context) {
      await compile.run(context);
      end(context.outputs.proof.path);
    },
  });
  const late = withEnding((path) => Deno.writeTextFileSync(path, "a 2000000000 1 0 1 0\n", { append: true }));
  assert.equal((await runWith(late, ["read", "own", "check"], options)).status, "rejected");
  assert.equal((await runWith(withEnding(() => null.x), ["read", "own", "check"], options)).status, "failed");
});

Deno.test("--out replaces a certificate and nothing else", async () => {
  using box = new Sandbox({ "mine/notes.txt": "mine", "file": "" });
  const run = (out, pipeline) => runPipeline(testdata("example.cnf"), { out: box.path(out), pipeline, cache: false });
  assert.match((await run("mine")).message, /wants a new or empty folder/);
  assert.match((await run("file/under")).message, /file is a file/);
  await run("c", "mice");
  box.write("c/notes.txt", "mine");
  assert.equal((await run("c", "direct")).count, "18");
  assert.equal(box.files("c").join(" "), "c/compiled.cnf c/compiled.scpog c/input c/manifest.json c/notes.txt");
});

Deno.test("every sample input gives its count or is refused", { ignore: !sharedFile("inputs") }, async () => {
  for (const row of Deno.readTextFileSync(sharedFile("inputs/expected.tsv")).trim().split("\n").slice(1)) {
    const [name, expected] = row.split("\t");
    const { status, count } = await runPipeline(sharedFile(`inputs/${name}`), { cache: false, jobs: 1 });
    assert.equal(status === "certified" ? count : status, expected === "refuse" ? "invalid-input" : expected, name);
  }
});

Deno.test("a stage that rewrites the user's formula gets no count certified", async () => {
  const tidy = {
    inputs: { input: artifacts.input },
    run: ({ inputs }) => Deno.writeTextFileSync(inputs.input.path, "p cnf 2 0\n"),
  };
  const { status, message } = await runWith(tidy, ["own", "read", "compile", "check"]);
  assert.equal(status, "rejected");
  assert.match(message, /changed its copy of the input/);
});
