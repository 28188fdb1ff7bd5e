/** The linear route through whole commands. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { knapsack } from "../dev/benchmarks/linear_families.ts";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { query } from "../mod.ts";
import { prepare, sideRoutes } from "../orchestrator/plan/prepare.ts";

const KNAPSACK = knapsack(2, { items: 60, dimensions: 1, heaviest: 100 });
const OPEN = "(declare-const x Int) (declare-const y Int) (assert (<= 0 x)) (assert (< x y))";
const namesOf = ({ stages }) => stages.map(({ name }) => name);

/** By the textbook's table of sums. */
function knapsackCount(text) {
  let ways = [1n, ...Array(Number(/<= (\d+)/.exec(text)[1])).fill(0n)];
  for (const [, weight] of text.matchAll(/\+(\d+) x/g)) ways = ways.map((own, sum) => own + (ways[sum - weight] ?? 0n));
  return `${ways.reduce((a, b) => a + b)}`;
}

Deno.test("exact, auto and diagrams certify a long sum without the encoder, and their folders answer queries", async () => {
  using box = new Sandbox({ "k.opb": KNAPSACK });
  for (const pipeline of ["exact", "auto", "diagrams"]) {
    const result = await box.json("certify", "k.opb", "--pipeline", pipeline, "--out", pipeline);
    assert.partialDeepStrictEqual(result, { status: "certified", count: knapsackCount(KNAPSACK) }, result.message);
    assert.deepEqual(namesOf(result), [pipeline === "diagrams" ? "diagrams" : "linear", "check"]);
    const { count, trusted } = await box.json("verify", pipeline, "--input", "k.opb");
    assert.deepEqual([count, trusted], [result.count, []]);
  }
  const without = knapsackCount(KNAPSACK.replace(/\+\d+ x1 /, ""));
  assert.equal((await box.run("query", "diagrams", "count", "--assume=-x1")).stdout, `${without}\n`);
  const circuit = await query(box.path("k.opb"), { cache: false });
  assert.equal(circuit.count({ assume: ["-x1"] }), without);
  assert.equal(circuit.samples().next().value.length, 60);
  assert.match((await box.json("verify", "exact", "--proved")).message, /does not cover links of the kind linear/);
});

Deno.test("exact keeps the encoding for short constraints, and no option changes the route", async () => {
  using box = new Sandbox({ "k.opb": KNAPSACK, "short.opb": "+1 x1 +1 x2 >= 1 ;\n+1 x1 -1 x3 = 0 ;\n" });
  const first = async (file, options = {}) => (await prepare(box.path(file), options)).route.steps[0].name;
  assert.equal(await first("k.opb", { set: { "read.ignoreHeader": true } }), "linear");
  assert.equal(await first("k.opb", { set: { "b-plus-e.effort": 2 } }), "linear");
  assert.equal(await first("short.opb"), "read");
  const swept = await box.json("certify", "k.opb", "--set=linear.method=sweep", "--set=compile.cacheMegabytes=512");
  assert.partialDeepStrictEqual(swept, { count: knapsackCount(KNAPSACK), stages: [{ counters: { swept: 1 } }] });
  const { routes } = await box.json("certify", "k.opb", "--dry-run", "--pipeline=auto", "--jobs=2");
  assert.deepEqual(routes.map((line) => line.split(":")[0]), ["whenLinear", "exact", "approx"]);
});

/**
 * Two long sums and many random clauses, and eight clauses that rule out both values of x3. Learning finds those at
 * once, and a search without it does not come to them.
 */
function needsLearning() {
  let state = 26;
  const next = (bound) => (state = state * 48271 % 2147483647) % bound;
  const literal = () => `+1 ${next(2) ? "~" : ""}x${3 + next(400)}`;
  const clauses = Array.from({ length: 2000 }, () => `${literal()} ${literal()} ${literal()} >= 1 ;`);
  const sum = () => `${Array.from({ length: 400 }, (_, v) => `+${1 + next(50)} x${3 + v}`).join(" ")} <= 9000 ;`;
  const contradiction = ["x1 +1 x2", "x1 +1 ~x2", "~x1 +1 x2", "~x1 +1 ~x2"].map((pair) => `+1 ${pair} +1 x3 >= 1 ;`);
  const rest = ["x403 +1 x404", "x403 +1 ~x404", "~x403 +1 x404", "~x403 +1 ~x404"].map((pair) =>
    `+1 ${pair} +1 ~x3 >= 1 ;`
  );
  return `* made here\n${[...clauses, sum(), sum(), ...contradiction, ...rest].join("\n")}\n`;
}

Deno.test("a linear search that meets only conflicts gives way to clauses, for certify and for query", async () => {
  using box = new Sandbox({ "f.opb": needsLearning() });
  const result = await box.json("certify", "f.opb", "--out=c", "--timeout=100");
  assert.deepEqual([result.count, namesOf(result)[0]], ["0", "read"], result.message);
  assert.match(result.notes.join(), /the linear route gave way to clauses/);
  assert.equal((await box.json("verify", "c", "--require=exact")).count, "0");
  assert.equal((await box.run("query", "f.opb", "count", "--assume=x5", "--timeout=100")).stdout, "0\n");
});

Deno.test("a count of diagrams that no sweep has found stays uncertified, and makes no folder", async () => {
  using box = new Sandbox();
  const flags = ["--pipeline=diagrams", "--set=diagrams.clustering=bucket-tree", "--out=c"];
  for (const cached of [false, true]) {
    const result = await box.json("certify", testdata("knapsack.opb"), ...flags);
    assert.partialDeepStrictEqual(result, { status: "uncertified", count: "17", stages: [{ cached }] });
    assert.equal(result.certificate, undefined);
  }
});

Deno.test("--int-bits is named by the refusal, recorded, stated, and needed again to pass a gate", async () => {
  using box = new Sandbox({ "f.smt2": OPEN });
  assert.match((await box.json("certify", "f.smt2")).message, /f.smt2:1: .*pass --int-bits N/);
  for (const pipeline of ["linear", "direct"]) {
    const made = await box.json(
      "certify",
      "f.smt2",
      "--int-bits=4",
      "--require=exact",
      "--out=c",
      "--pipeline",
      pipeline,
    );
    // Two of 0 to 7.
    assert.partialDeepStrictEqual(made, { code: 0, count: "28" }, made.message);
    assert.match(made.trusted.at(-1), /^the signed range of 4 bits .* for "x", "y"/);
    for (const gate of ["--require=exact", "--expect=28"]) {
      const runs = [[], ["--int-bits=5"], ["--int-bits=4"]].map((flag) => box.json("verify", "c", gate, ...flag));
      assert.deepEqual((await Promise.all(runs)).map(({ code }) => code), [1, 1, 0]);
    }
  }
  assert.match((await box.run("verify", "c")).stdout, /^c o certified, but the certificate rests on --int-bits 4/m);
  box.write("c/manifest.json", box.read("c/manifest.json").replace('"intBits": 4', '"intBits": 5'));
  assert.equal((await box.json("verify", "c", "--int-bits=5")).status, "rejected");
  assert.equal((await box.run("query", "f.smt2", "witness", "--int-bits=2", "--names")).stdout, "v x=0 y=1 0\n");
});

Deno.test("the stored samples of a search and of a sweep verify", async () => {
  using box = new Sandbox();
  assert.equal((await box.json("verify", testdata("certificates/linear-search"))).count, "17");
  const { count, code } = await box.json(
    "verify",
    testdata("certificates/linear-sweep"),
    "--int-bits=4",
    "--require=exact",
  );
  assert.deepEqual([count, code], ["28", 0]);
});

Deno.test("a manifest cannot slip in a range or other constraints through the older reading", async () => {
  using box = new Sandbox();
  cpSync(testdata("certificates/linear-sweep"), box.path("c"), { recursive: true });
  box.write("c/manifest.json", box.read("c/manifest.json").replace('"reading": 2', '"reading": 1'));
  assert.match((await box.json("verify", "c")).message, /"input" is missing or malformed/);

  // The older reading takes no assumptions from check-sat, and both give x three bits.
  const script = "(declare-const x Int) (assert (<= 0 x 7))";
  await box.run("certify", box.write("f.smt2", script), "--pipeline=direct", "--out=d");
  const input = `${script} (check-sat (< (+ x x x) 20))`;
  const manifest = JSON.parse(box.read("d/manifest.json"));
  Object.assign(manifest.input, { reading: 1, sha256: createHash("sha256").update(input).digest("hex") });
  box.write("d/input", input);
  box.write("d/proof", "p linear 1 search\n");
  box.write("d/manifest.json", JSON.stringify({ ...manifest, links: [{ kind: "linear", files: { proof: "proof" } }] }));
  const { code, count, doubts } = await box.json("verify", "d", "--require=exact");
  assert.deepEqual([code, count, doubts[0].about], [1, "8", "reading"]);
});

Deno.test("beside the linear route, auto still hashes, or with weights has bounded tables", async () => {
  using box = new Sandbox({ "k.opb": KNAPSACK, "w.opb": `${KNAPSACK}* w 1 0.25\n` });
  const rivalsOf = async (file) => {
    const prepared = await prepare(box.path(file), { pipeline: "auto", jobs: 2 });
    return sideRoutes(prepared, prepared.type).map(({ name }) => name);
  };
  assert.deepEqual([await rivalsOf("k.opb"), await rivalsOf("w.opb")], [["approx"], ["bounded"]]);
});
