import assert from "node:assert/strict";
import { withProved } from "../../dev/testing/proved.ts";
import { pathFormula, Sandbox, testdata } from "../../dev/testing/sandbox.ts";

const ACCEPTED = [{ checker: "proved", verdict: "accepted" }];

/** A stand-in that takes every formula, and then runs `script`. */
function withStandIn(script, files) {
  const sandbox = new Sandbox(files);
  sandbox.env.COUNTERSIGN_PROVED = sandbox.write("stand-in", `#!/bin/sh\necho read\n${script}\n`, { mode: 0o755 });
  return sandbox;
}

Deno.test("certify and verify name the proved checker, on each covered route", withProved, async () => {
  const { text, count } = pathFormula(40);
  using sandbox = new Sandbox({ "f.cnf": `${text}1 -1 0\n` });
  for (const route of [[], ["--pipeline", "direct"], ["--proof", "compact"], ["--pipeline", "cubes"]]) {
    for (const words of [["certify", "f.cnf", "--out", "out", ...route], ["verify", "out"]]) {
      const result = await sandbox.json(...words, "--proved");
      assert.deepEqual([result.code, result.count, result.secondChecks, result.trusted], [0, count, ACCEPTED, []]);
    }
  }
});

Deno.test("it agrees with a plan for tables, in exact or in bounded numbers", withProved, async () => {
  using sandbox = new Sandbox();
  const input = testdata("certificates/tables-bounded/input");
  for (const bounded of [false, true]) {
    const certify = ["certify", input, "--pipeline=tables", `--set=tables.bounded=${bounded}`, "--out=out"];
    for (const words of [certify, ["verify", "out"]]) {
      const { code, guarantee, secondChecks } = await sandbox.json(...words, "--proved");
      assert.deepEqual([code, guarantee !== "exact", secondChecks], [0, bounded, ACCEPTED]);
    }
  }
});

Deno.test("a proof streams to both checkers, with one job or two, or comes from the cache", withProved, async () => {
  const { text, count } = pathFormula(12000);
  using sandbox = new Sandbox({ "f.cnf": text });
  for (const flags of [["--jobs", "1", "--no-cache"], ["--jobs", "2"], ["--jobs", "2"]]) {
    const result = await sandbox.json("certify", "f.cnf", "--pipeline", "direct", "--proved", ...flags);
    assert.deepEqual([result.count, result.secondChecks], [count, ACCEPTED]);
  }
});

Deno.test("a lone proof numbers tautologies, also where our reader supplies the text", withProved, async () => {
  const formula = "p cnf 1 2\n1 -1 0\n1 0\n";
  using sandbox = new Sandbox({ "f.cnf": formula, "g.cnf": `${formula}%\n`, "p.scpog": "3 a 1 0 2 0\nr 1\n" });
  for (const [file, trusted] of [["f.cnf", 0], ["g.cnf", 1]]) {
    const result = await sandbox.json("verify", file, "p.scpog", "--proved");
    assert.deepEqual([result.count, result.secondChecks, result.trusted.length], ["1", ACCEPTED, trusted]);
  }
});

Deno.test("the result says what our reader did for it", withProved, async () => {
  using sandbox = new Sandbox();
  for (const [file, step] of [["weighted.cnf.xz", /unpacked/], ["knapsack.opb", /DIMACS that our reader made/]]) {
    const { secondChecks, trusted } = await sandbox.json("certify", testdata(file), "--proved");
    assert.deepEqual(secondChecks, ACCEPTED);
    assert.match(trusted.at(-1), step);
  }
});

Deno.test("another count, a rejection or a crash leaves no count and no certificate", async () => {
  for (
    const [script, code, verdict, detail] of [
      ["cat >/dev/null; echo s PROVED 4", 1, "rejected", /it counts 4/],
      ["echo 'proof 1: line 2: no' >&2; exit 1", 1, "rejected", /^compiled.scpog: line 2: no$/],
      ["echo s PROVED 3; exit 7", 4, "undecided", /code 7/],
      ["kill -9 $$", 4, "undecided", /SIGKILL/],
    ]
  ) {
    using sandbox = withStandIn(script);
    const certify = ["certify", testdata("either.cnf"), "--pipeline", "direct", "--out"];
    await sandbox.run(...certify, "good");
    for (const words of [[...certify, "out"], ["verify", "good"]]) {
      const result = await sandbox.json(...words, "--proved");
      assert.deepEqual([result.code, result.count, result.secondChecks[0].verdict], [code, undefined, verdict]);
      assert.match(result.secondChecks[0].detail, detail);
    }
    assert.deepEqual(sandbox.files("out"), []);
  }
});

Deno.test("one that stops early does not hold up a stream, and one that hangs is stopped at the limit", async () => {
  const files = { "f.cnf": pathFormula(12000).text };
  const words = ["certify", "f.cnf", "--pipeline", "direct", "--proved"];
  using early = withStandIn("echo no >&2; exit 1", files);
  assert.equal((await early.json(...words)).status, "rejected");
  using hanging = withStandIn("exec sleep 600", files);
  assert.equal((await hanging.json(...words, "--timeout", "3")).status, "limit");
});

Deno.test("it never passes in silence where it is missing or does not cover the chain", async () => {
  using sandbox = withStandIn("echo s PROVED 3");
  const formula = testdata("either.cnf");
  await sandbox.run("certify", formula, "--pipeline", "mice", "--out", "mice");
  for (
    const [words, message] of [
      [["certify", formula, "--pipeline", "approx"], /does not cover links of the kind approx/],
      [["certify", formula, "--pipeline", "preprocess"], /ends in a count/],
      [["certify", formula, "--pipeline", "diagrams"], /kind linear/],
      [["verify", "mice"], /kind mice/],
      [["verify", formula, testdata("either.cpog")], /kind cpog/],
    ]
  ) {
    const result = await sandbox.json(...words, "--proved");
    assert.equal(result.code, 2);
    assert.match(result.message, message);
  }
  sandbox.env.COUNTERSIGN_PROVED = sandbox.path("absent");
  const result = await sandbox.json("certify", formula, "--proved");
  assert.equal(result.code, 2);
  assert.match(result.message, /deno task proved/);
});
