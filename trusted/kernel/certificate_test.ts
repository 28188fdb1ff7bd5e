import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import * as fc from "fast-check";
import { bruteForce } from "../../dev/testing/problems.ts";
import { finished, Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { runPipeline } from "../../mod.ts";
import { selfCommand } from "../../system/self.ts";
import { sha256 } from "../base/digest.ts";
import { checkCertificate } from "./certificate.ts";
import { checkProofFile } from "../links/lone_proof.ts";

async function certifiedBox(pipeline = "exact") {
  const box = new Sandbox();
  const result = await runPipeline(testdata("projected-weighted.cnf"), { pipeline, cache: false, out: box.path("c") });
  assert.equal(result.status, "certified", result.message);
  return box;
}

Deno.test("certificates of format version 1 still verify", async () => {
  for (const [name, count] of [["direct", "13/25"], ["exact", "5"], ["cubes", "18"], ["mice", "18"]]) {
    assert.equal(`${(await checkCertificate(testdata(`certificates/${name}`))).outcome.verdict.count}`, count);
  }
  const { outcome } = await checkCertificate(testdata("certificates/reduced"));
  assert.equal(`${bruteForce(outcome.problem).count}`, "9639/10000");
});

Deno.test("x lines, OPB and SMT-LIB are still encoded as the stored certificates have them", async () => {
  for (const [name, count] of [["parity", "24"], ["opb", "9"], ["smtlib", "3"]]) {
    assert.equal(`${(await checkCertificate(testdata(`certificates/${name}`))).outcome.verdict.count}`, count);
  }
});

Deno.test("changing any file of a certificate never gives another count", async () => {
  using exact = await certifiedBox();
  using cubes = new Sandbox();
  cpSync(testdata("certificates/cubes"), cubes.path("c"), { recursive: true });
  const edits = await fc.sample(
    fc.tuple(fc.noBias(fc.nat()), fc.constantFrom("", "-", "0", "1", "2", "7", "\n", undefined)),
    {
      seed: 1,
      numRuns: 25,
    },
  );
  let rejected = 0;
  for (const [box, count] of [[exact, "9639/10000"], [cubes, "18"]]) {
    for (const name of box.files("c")) {
      const text = box.read(name);
      for (const [position, insert] of edits) {
        const at = position % text.length;
        box.write(name, text.slice(0, at) + (insert === undefined ? "" : insert + text.slice(at + 1)));
        const found = await checkCertificate(box.path("c")).catch((error) => error);
        if (found instanceof Error) {
          assert.match(`${found}`, /^Rejection|the format has (version|reading)/, found.stack), rejected++;
        } else assert.equal(`${found.outcome.verdict.count}`, count);
      }
      Deno.removeSync(box.path(name));
      await assert.rejects(checkCertificate(box.path("c")), /missing|no manifest/);
      box.write(name, text);
    }
  }
  assert.ok(rejected > 200);
});

Deno.test("each way to bend a manifest is rejected with its reason", async () => {
  using box = await certifiedBox("direct");
  const manifest = JSON.parse(box.read("c/manifest.json"));
  const [link] = manifest.links;
  const cases = [
    [{ count: "1" }, /does not lead to the count/],
    [{ links: [] }, /does not lead to the count/],
    [{ links: [], count: null }, /reduced.cnf: this file of the certificate is missing/],
    [{ links: [link, link] }, /follows the one that gave the count/],
    [{ links: [{ ...link, kind: "../stages" }] }, /no checker for links of the kind/],
    [
      { links: [{ ...link, files: { ...link.files, proof: "../c/compiled.scpog" } }] },
      /"links" is missing or malformed/,
    ],
    [{ links: [{ ...link, files: { formula: "compiled.cnf" } }] }, /no file with the role "proof"/],
    [{ links: [{ ...link, files: { ...link.files, proof: "p".repeat(300) } }] }, /^Rejection: p+: .* is missing/],
    [{ links: [{ ...link, kind: "cpog" }] }, /^Rejection: compiled.scpog: the formula is projected/],
    [{ links: [{ ...link, kind: "mice" }] }, /^Rejection: MICE proves plain counts only/],
    [{ input: { ...manifest.input, sha256: "0" } }, /SHA-256 is not the one/],
    [{ version: 3 }, /^InputError: .* version 3, and this release reads up to 2/],
    [{ version: "2" }, /^Rejection: .* "version" is missing or malformed/],
    [{ input: { ...manifest.input, reading: 4 } }, /^InputError: .* reading 4, and this release reads up to 3/],
    [{ input: { ...manifest.input, reading: undefined } }, /^Rejection: .* "reading" is missing or malformed/],
    [{ input: { ...manifest.input, defaultWeight: "2" } }, /^Rejection: .* "input" is missing or malformed/],
    [{ links: [{ ...link, files: { ...link.files, formula: "input" } }] }, /input: .* names this file twice/],
  ];
  for (const [change, reason] of cases) {
    box.write("c/manifest.json", JSON.stringify({ ...manifest, ...change }));
    await assert.rejects(checkCertificate(box.path("c")), reason);
  }
});

Deno.test("what would be bad input on its own gets a folder rejected", async () => {
  using box = new Sandbox();
  cpSync(testdata("certificates/mice"), box.path("c"), { recursive: true });
  box.write("c/counted.mice", box.read("c/counted.mice").slice(0, -20));
  const files = { formula: box.path("c/input"), proof: box.path("c/counted.mice") };
  await assert.rejects(checkProofFile(files), /^InputError: .*counted.mice:\d+: .* cut short/);
  await assert.rejects(checkCertificate(box.path("c")), /^Rejection: counted.mice:\d+: .* cut short/);
  const manifest = JSON.parse(box.read("c/manifest.json"));
  box.write("c/input", "p dnf");
  manifest.input.sha256 = await sha256("p dnf");
  box.write("c/manifest.json", JSON.stringify(manifest));
  await assert.rejects(checkCertificate(box.path("c")), /^Rejection: .*input:1: expected "cnf"/);
});

Deno.test("a symbolic link to itself or to a folder is no file", async () => {
  using box = new Sandbox();
  cpSync(testdata("certificates/direct"), box.path("c"), { recursive: true });
  const refusals = {
    "compiled.scpog": /^Rejection: compiled.scpog: .* is missing/,
    "manifest.json": /^InputError: .* it has no manifest.json/,
  };
  for (const [name, refusal] of Object.entries(refusals)) {
    for (const target of [name, "."]) {
      Deno.removeSync(box.path(`c/${name}`));
      Deno.symlinkSync(target, box.path(`c/${name}`));
      await assert.rejects(checkCertificate(box.path("c")), refusal);
    }
  }
});

Deno.test("a certificate is about one file only", async () => {
  const folder = testdata("certificates/direct");
  await checkCertificate(folder, { about: testdata("weighted.cnf") });
  await assert.rejects(checkCertificate(folder, { about: testdata("example.cnf") }), /about another file/);
});

Deno.test("a chain without a count must end in the reduced formula that the folder holds", async () => {
  using box = new Sandbox({ "p.yaml": "{version: 1, stages: [{use: read}, {use: b-plus-e}, {use: check}]}" });
  const result = await runPipeline(testdata("example.cnf"), {
    pipeline: box.path("p.yaml"),
    cache: false,
    out: box.path("c"),
  });
  assert.deepEqual([result.status, result.count], ["certified", undefined]);
  assert.equal(`${(await checkCertificate(box.path("c"))).outcome.problem.factor}`, result.reduced.factor);
  assert.equal((await runPipeline(box.path("c/reduced.cnf"), { cache: false })).count, "18");
  box.write("c/reduced.cnf", `c MUST MULTIPLY BY 977\n${box.read("c/reduced.cnf").replace(/c MUST.*\n/, "")}`);
  await assert.rejects(checkCertificate(box.path("c")), /reduced.cnf: .* differs in its factor/);
});

Deno.test("a lone refutation's formula is read like any other, with --ignore-header and warnings", async () => {
  using box = new Sandbox({ "f.cnf": "p cnf 1 3\n1 0\n-1 0\n", "f.xlrup": "3 0 1 2 0\n" });
  const files = { formula: box.path("f.cnf"), proof: box.path("f.xlrup") };
  await assert.rejects(checkProofFile(files), /pass --ignore-header/);
  const { outcome, input } = await checkProofFile(files, { ignoreHeader: true });
  assert.equal(outcome.verdict.satisfiable, false);
  assert.match(input.warnings[0], /the header says 3 clauses, but the file has 2/);
});

Deno.test("a lone proof is checked by the checker that its suffix names", async () => {
  const [formula, proof] = ["cnf", "scpog"].map((suffix) => testdata(`certificates/direct/compiled.${suffix}`));
  assert.equal(`${(await checkProofFile({ formula, proof })).outcome.verdict.count}`, "13/25");
  for (const name of [formula, "f.cubes", "f.approx"]) {
    await assert.rejects(checkProofFile({ formula, proof: name }), /^InputError: .* must end in .scpog/);
  }
  for (const [name, suffix, result] of [["either", "cpog", "verdict"], ["gate", "preprocess", "problem"]]) {
    const { outcome } = await checkProofFile({
      formula: testdata(`${name}.cnf`),
      proof: testdata(`${name}.${suffix}`),
    });
    assert.ok(result in outcome);
  }
  await assert.rejects(checkProofFile({ formula, proof: "absent.scpog" }), { name: "InputError" });
});

Deno.test("the formula of a lone proof may come through a pipe", async () => {
  using box = new Sandbox();
  for (
    const [formula, proof, count] of [["projected.cnf", "projected.scpog", 3], [
      "xlrup/chain.xnf",
      "xlrup/chain.xlrup",
      0,
    ]]
  ) {
    const verify = [...selfCommand(), "verify", "-", testdata(proof)];
    const { stdout } = await finished(box.spawn(["sh", "-c", 'cat "$0" | "$@"', testdata(formula), ...verify]));
    assert.match(stdout, new RegExp(`exact arb int ${count}\n.*\nc o certified`));
  }
});

Deno.test("what is given in place of a certificate or a formula is called what it is", async () => {
  const proof = testdata("xlrup/chain.xlrup");
  await assert.rejects(checkCertificate(testdata("absent")), /absent: there is no such folder/);
  await assert.rejects(checkCertificate(testdata("example.cnf")), /example.cnf: this is a file; name a/);
  await assert.rejects(checkCertificate(testdata("mice")), /mice: .* it has no manifest.json/);
  await assert.rejects(checkProofFile({ formula: testdata("mice"), proof }), /mice: this is a folder/);
  await assert.rejects(checkProofFile({ formula: testdata("knapsack.opb"), proof }), /opb: .* needs a DIMACS file/);
});

Deno.test("a proof that may not be read is bad input", async () => {
  using box = new Sandbox();
  box.write("p.scpog", "r 0\n", { mode: 0 });
  const { code, stderr } = await box.runUnprivileged("verify", testdata("example.cnf"), "p.scpog");
  assert.deepEqual([code, stderr], [2, "error: p.scpog: permission denied\n"]);
  cpSync(testdata("certificates/direct"), box.path("c"), { recursive: true });
  Deno.chmodSync(box.path("c/compiled.scpog"), 0);
  const inFolder = await box.runUnprivileged("verify", "c");
  assert.deepEqual([inFolder.code, inFolder.stderr], [2, "error: c/compiled.scpog: permission denied\n"]);
});
