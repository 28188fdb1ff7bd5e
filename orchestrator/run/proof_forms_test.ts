import { dirname } from "node:path";
import { pathFormula, Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { artifacts, defineStage, runPipeline } from "../../mod.ts";
import { compile } from "../../stages/compile.ts";
import { sparingDisk } from "../../system/disk.ts";
import { filesUnder } from "../../system/files.ts";
import assert from "node:assert/strict";

const { text, count } = pathFormula(2500);
/** Its ring holds 64 kB, a small part of the proof. */
const TIGHT = { cache: false, memory: 1 << 20, set: { "own.cacheMegabytes": 50 } };

/** Runs `compile` under the name `own`, with this `run`. */
async function runWith(run, options, more = []) {
  const names = ["read", "own", ...more.map(({ name }) => name), "check"];
  using box = new Sandbox({
    "f.cnf": text,
    "p.yaml": `{version: 1, stages: [${names.map((use) => `{use: ${use}}`)}]}`,
  });
  const stages = [{ ...compile, name: "own", run }, ...more];
  return await runPipeline(box.path("f.cnf"), { pipeline: box.path("p.yaml"), stages, ...TIGHT, ...options });
}

for (const jobs of [1, 2]) {
  Deno.test(`with ${jobs} jobs, a proof that nobody wants is checked and never on disk`, async () => {
    let files;
    const result = await runWith((context) => {
      compile.run(context);
      files = filesUnder(dirname(context.outputs.proof.path));
    }, { jobs });
    assert.deepEqual([result.count, files], [count, []]);
    assert.ok(result.stages[1].bytes.proof > 2 << 16);
  });

  Deno.test(`with ${jobs} jobs, neither side of the stream waits for one that has failed`, async () => {
    const endless = ({ outputs }) => {
      outputs.cnf.write(text);
      for (const sink = outputs.proof.sink();;) sink.write(new TextEncoder().encode("x\n".repeat(999)));
    };
    const rejected = await runWith(endless, { jobs });
    assert.match(`${rejected.status} ${rejected.message}`, /^rejected compiled.scpog:1: expected/);
    const failed = await runWith((context) => (compile.run(context), null.x), { jobs });
    assert.deepEqual([failed.status, failed.count], ["failed", undefined]);
  });
}

Deno.test("a later stage that reads the proof gets text, also under --proof compact", async () => {
  using box = new Sandbox();
  const reader = defineStage({
    name: "reader",
    inputs: { proof: artifacts.scpog },
    outputs: {},
    run: ({ inputs, note }) => note(Deno.readTextFileSync(inputs.proof.path).split("\n")[0]),
  });
  for (const options of [{}, { proof: "compact", out: box.path("c") }]) {
    assert.deepEqual((await runWith(compile.run, options, [reader])).notes, ["c scpog-deaths-1"]);
  }
  assert.equal((await box.json("verify", "c")).count, count);
  assert.ok(box.files("c").includes("c/compiled.scpogz"));
});

Deno.test("each form comes from the cache as it would be written, and convert turns one into the other", async () => {
  using box = new Sandbox({ "f.cnf": text });
  const certify = (...flags) => box.json("certify", "f.cnf", "--pipeline=direct", ...flags);
  await certify();
  for (const form of ["text", "compact"]) {
    const { stages, count: found } = await certify(`--out=${form}`, `--proof=${form}`);
    assert.deepEqual([stages[1].cached, found], [true, count]);
  }
  await certify("--out=fresh", "--no-cache");
  await box.run("convert", "compact/compiled.scpogz", "back.scpog");
  for (const name of ["text/compiled.scpog", "back.scpog"]) {
    assert.ok(box.read(name) === box.read("fresh/compiled.scpog"));
  }
  const sizeOf = (name) => Deno.statSync(box.path(name)).size;
  assert.ok(5 * sizeOf("compact/compiled.scpogz") < sizeOf("back.scpog"));
  assert.equal((await box.json("verify", "compact", "--input=f.cnf")).count, count);
  assert.equal((await box.json("query", "compact")).count, count);
  for (const to of ["back.scpog", "back.txt"]) {
    assert.equal((await box.run("convert", "text/compiled.scpog", to)).code, 2);
  }
  assert.equal((await box.run("convert", "f.cnf", "junk.scpogz")).code, 1);
  assert.ok(!box.files(".").includes("./junk.scpogz"));
});

Deno.test("--proof compact reaches the proofs of cubes and of other circuits, but not an outside checker", async () => {
  using box = new Sandbox();
  for (const flag of ["--pipeline=cubes", "--pipeline=enumerate", `--circuit=${testdata("either.d4.nnf")}`]) {
    const formula = flag.includes("cubes") ? box.write("f.cnf", pathFormula(30).text) : testdata("either.cnf");
    const made = await box.json("certify", formula, flag, "--proof=compact", "--out=c", "--jobs=1");
    const proofs = box.files("c").filter((name) => name.includes(".scpog"));
    assert.ok(proofs.length > 0 && proofs.every((name) => name.endsWith(".scpogz")), flag);
    assert.equal((await box.json("verify", "c")).count, made.count);
  }
  const { message } = await box.json("certify", "f.cnf", "--pipeline=direct-verified", "--proof=compact");
  assert.match(message, /cake-scpog reads the certificate as text/);
});

Deno.test("a disk that is about to fill ends the writing, with its figures and the remedy", () => {
  let free = 200 << 20;
  const sink = sparingDisk({ write: (bytes) => free -= bytes.length }, "proof", "try less", () => free);
  const piece = new Uint8Array(1 << 20);
  assert.throws(() => {
    while (free > 0) sink.write(piece);
  }, /^LimitError: the disk has 57 MB left after 143 MB of output; try less$/);
});
