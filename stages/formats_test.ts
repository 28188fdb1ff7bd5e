/** OPB and SMT-LIB files through whole pipelines. */
import assert from "node:assert/strict";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { isInstalled, sharedFile } from "../dev/testing/surroundings.ts";
import { certify, runPipeline, verify } from "../mod.ts";
import { selfCommand } from "../system/self.ts";

const run = (file, pipeline, options = {}) => runPipeline(file, { pipeline, cache: false, jobs: 1, ...options });

Deno.test("all routes count the shared OPB files", { ignore: !sharedFile("inputs") }, async () => {
  const rows = Deno.readTextFileSync(sharedFile("inputs/expected.tsv")).split("\n").map((row) => row.split("\t"));
  for (const [file, expected] of rows.filter(([file]) => file.endsWith(".opb"))) {
    for (const pipeline of ["direct", "linear", "diagrams"]) {
      assert.equal((await run(sharedFile(`inputs/${file}`), pipeline)).count, expected, `${pipeline} on ${file}`);
    }
  }
});

Deno.test("the certificate of an OPB file starts from that file", async () => {
  using box = new Sandbox();
  const out = box.path("certificate");
  assert.equal((await run(testdata("knapsack.opb"), "direct", { out })).count, "17");
  const checked = await verify(out, { input: testdata("knapsack.opb") });
  assert.deepEqual([checked.status, checked.count], ["certified", "17"]);
  assert.deepEqual(checked.trusted, ["the translation from OPB to clauses"]);
  const other = box.path("other.opb");
  Deno.writeTextFileSync(other, Deno.readTextFileSync(testdata("knapsack.opb")).replace("<= 12", "<= 13"));
  assert.equal((await verify(out, { input: other })).status, "rejected");
});

Deno.test("approx certifies an OPB file, and diagrams also takes DIMACS", async () => {
  const { status, count } = await run(testdata("knapsack.opb"), "approx", { seed: 1 });
  assert.deepEqual([status, count], ["certified", "17"]);
  assert.equal((await run(testdata("projected-weighted.cnf"), "diagrams")).count, "9639/10000");
});

Deno.test("an SMT-LIB file is certified by default, and the result says what is trusted", async () => {
  const { status, count, trusted } = await run(testdata("change.smt2"), undefined);
  assert.deepEqual([status, count], ["certified", "242"]);
  assert.deepEqual(trusted, ["the translation from SMT-LIB to linear constraints"]);
  assert.deepEqual((await run(testdata("overflow.smt2"))).trusted, ["the translation from SMT-LIB to clauses"]);
});

Deno.test("word-hash and stac run on Z3 and certify nothing", { ignore: !isInstalled("z3") }, async () => {
  for (const pipeline of ["word-hash", "stac"]) {
    const { status, guarantee, count, stages } = await certify(testdata("overflow.smt2"), {
      pipeline,
      seed: 1,
      delta: 0.3,
    });
    assert.deepEqual([status, guarantee, stages.map(({ name }) => name)], ["uncertified", "none", [pipeline]]);
    assert.ok(count > 16384 / 1.8 && count < 16384 * 1.8, count);
  }
});

Deno.test("without Z3 the message says how to get it, and a fault in the file comes first", () => {
  using box = new Sandbox();
  const without = (file) => {
    const [program, ...args] = [...selfCommand(), "certify", file, "--pipeline", "word-hash", "--json", "--no-cache"];
    const { code, stdout } = new Deno.Command(program, { args, env: { PATH: box.root } }).outputSync();
    return `${code} ${JSON.parse(new TextDecoder().decode(stdout)).message}`;
  };
  assert.match(without(testdata("overflow.smt2")), /^2 .*z3 is not on PATH; install it/);
  Deno.writeTextFileSync(box.path("open.smt2"), "(set-logic QF_LIA)\n(declare-const x Int)");
  assert.match(without(box.path("open.smt2")), /^2 .*open.smt2:2: the integer "x" is unbounded/);
});
