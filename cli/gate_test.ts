import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { runPipeline, verify } from "../mod.ts";
import { whyUnmet } from "../trusted/kernel/gate.ts";

const digestOf = (content) => createHash("sha256").update(content).digest("hex");
/** 3^5 * 4 = 972 models, which is too many to count without hashing. */
const HASHED = "p cnf 12 6\n1 2 0\n3 4 0\n5 6 0\n7 8 0\n9 10 0\n1 3 5 7 9 -1 0\n";

async function certifyIn(box, options) {
  const result = await runPipeline(box.path("f"), { cache: false, jobs: 1, out: box.path("c"), ...options });
  assert.equal(result.status, "certified", result.message);
  return result;
}

function editManifest(box, change) {
  const manifest = JSON.parse(box.read("c/manifest.json"));
  change(manifest);
  box.write("c/manifest.json", JSON.stringify(manifest));
}

Deno.test("each requirement passes the results that it names, and no other", () => {
  const exact = { status: "certified", count: "3", guarantee: "exact" };
  const estimate = (epsilon, delta) => ({ ...exact, guarantee: { epsilon, delta } });
  const cases = [
    [exact, undefined, undefined],
    [estimate(0.8, 0.2), /is an estimate/, undefined],
    [estimate(0.81, 0.2), /is an estimate/, /epsilon 0.81, and --epsilon allows 0.8/],
    [estimate(0.1, 0.99), /is an estimate/, /delta 0.99, and --delta allows 0.2/],
    [{ ...estimate(0.8, 0.2), doubts: [{ about: "bits", text: "chosen" }] }, /is an estimate/, /chosen/],
    [{ ...exact, status: "uncertified" }, /uncertified/, /uncertified/],
    [{ ...exact, count: undefined }, /no count/, /no count/],
    [{ ...exact, doubts: [{ about: "line", text: "odd" }] }, /odd/, /odd/],
  ];
  for (const [result, ...causes] of cases) {
    ["exact", "count"].forEach((required, index) => {
      assert.match(whyUnmet(result, { required, epsilon: 0.8, delta: 0.2 }) ?? "passes", causes[index] ?? /^passes$/);
    });
  }
});

Deno.test("a chain without a count does not read as certified, and a verdict names its input", async () => {
  using box = new Sandbox();
  const { code, stdout } = await box.run("verify", testdata("certificates/reduced"), "--summary=s.md");
  assert.equal(code, 0);
  assert.doesNotMatch(stdout + box.read("s.md").split("\n")[2].split("|")[2], /certified|^s |^c s /m);
  assert.ok(
    stdout.includes(`c o input SHA-256 ${digestOf(Deno.readFileSync(testdata("certificates/reduced/input")))}\n`),
  );
  assert.equal((await box.run("verify", testdata("certificates/reduced"), "--require=count")).code, 1);
  const digest = digestOf(Deno.readFileSync(testdata("projected.cnf")));
  for (const words of [["certify"], ["verify", testdata("projected.scpog")]]) {
    const result = await box.json(words[0], testdata("projected.cnf"), ...words.slice(1), "--require=exact");
    assert.deepEqual([result.code, result.inputSha256], [0, digest]);
  }
  for (const flag of ["--require=all", "--delta=0.1", "--default-weight=0.5"]) {
    assert.equal((await box.run("verify", testdata("certificates/direct"), flag)).code, 2, flag);
  }
});

Deno.test("derived bits are SHA-256 in counter mode, and no others pass for them", async () => {
  using box = new Sandbox({ f: HASHED });
  await certifyIn(box, { pipeline: "approx", seed: 7, set: { "random-bits.rounding": "false" } });
  const bits = Deno.readFileSync(box.path("c/hashed.rand"));
  const blocks = [0, 1, 2, 3].map((block) => digestOf(`${digestOf(box.read("c/hashed.cnf"))} 7 ${block}`));
  assert.ok(bits.length > 64 && blocks.join("").startsWith(bits.toHex()));
  const result = await box.json("verify", "c", "--require=count", "--delta=0.2");
  assert.deepEqual([result.code, result.doubts], [0, undefined]);
  assert.match(result.trusted.join(), /single draw/);
  assert.equal((await box.run("verify", "c", "--require=count", "--delta=0.1")).code, 1);
  editManifest(box, ({ links }) => links.at(-1).parameters.seed = "8");
  assert.match((await box.json("verify", "c")).message, /do not follow from the seed/);
});

Deno.test("an estimate from the maker's seed passes a gate only with a delta that survives many tries", async () => {
  using box = new Sandbox({ f: HASHED, zeros: "\0".repeat(500) });
  const own = await box.json("certify", "f", "--pipeline=approx", "--seed=7", "--require=count", "--out=c");
  assert.deepEqual([own.code, own.doubts], [0, undefined]);
  const gates = [{ require: "count" }, { expect: own.count }];
  const plain = await box.run("verify", "c");
  assert.equal(plain.code, 0);
  assert.match(plain.stdout, /^c o trusted: the maker did not draw again: .* far off; .* up to 0.2/m);
  let command;
  for (const gate of gates) {
    [, command] = /tried seeds.*"countersign (.*)"/.exec((await verify(box.path("c"), gate)).message);
    assert.equal((await verify(box.path("c"), { ...gate, delta: 0.2 })).message, undefined);
    const handed = { hashed: box.path("c/hashed.cnf"), randomBits: box.path("c/hashed.rand") };
    assert.equal((await verify(box.path("c"), { ...gate, ...handed })).message, undefined);
  }
  assert.equal((await box.run(...command.replace("FILE", "f").replace("DIR", "c").split(" "))).code, 0);
  assert.equal((await box.run("verify", "c", "--require=count", "--expect=972")).code, 0);
  const chosen = ["--pipeline=approx", "--random-bits=zeros", "--expect=4096", "--out=c"];
  assert.equal((await box.run("certify", "f", ...chosen)).code, 0);
  assert.match((await verify(box.path("c"), { expect: 4096, delta: 0.2 })).message, /maker may have chosen/);
});

Deno.test("chosen bits meet --require only if this verify is handed both them and the formula", async () => {
  using box = new Sandbox({ f: HASHED, zeros: "\0".repeat(500), ones: "\x7f".repeat(500), short: "\0" });
  assert.equal((await certifyIn(box, { pipeline: "approx", randomBits: box.path("zeros") })).count, "4096");
  box.write("published", box.read("c/hashed.cnf"));
  box.write("other", box.read("published").replace(/ind \d+/, "ind"));
  // The file that the docs name is a decoy: the manifest points at another.
  Deno.renameSync(box.path("c/hashed.rand"), box.path("c/used"));
  cpSync(box.path("ones"), box.path("c/hashed.rand"));
  editManifest(box, ({ links }) => links.at(-1).files.bits = "used");
  const cases = [
    [{}, "certified", /maker may have chosen/],
    [{ randomBits: "zeros" }, "certified", /maker may have chosen/],
    [{ hashed: "published" }, "certified", /maker may have chosen/],
    [{ randomBits: "zeros", hashed: "published" }, "certified", /^passes$/],
    [{ randomBits: "ones", hashed: "published" }, "rejected", /ones: these are not the random bits/],
    [{ randomBits: "short", hashed: "published" }, "rejected", /short: these are not the random bits/],
    [{ randomBits: "zeros", hashed: "other" }, "rejected", /other: this is not the formula/],
  ];
  for (const [files, expected, cause] of cases) {
    const paths = Object.fromEntries(Object.entries(files).map(([key, name]) => [key, box.path(name)]));
    const { status, message = "passes" } = await verify(box.path("c"), { require: "count", ...paths });
    assert.equal(status, expected);
    assert.match(message, cause);
  }
  editManifest(box, ({ links }) => Object.assign(links.at(-1).parameters, { bitsFrom: "derived", seed: "1" }));
  assert.equal((await verify(box.path("c"))).status, "rejected");
});

Deno.test("a folder on the older reading verifies, but passes no gate where the corrected one differs", async () => {
  const plain = "p cnf 2 1\n1 2 0\n";
  for (
    const [line, flags, cause] of [
      ["c plain prose", [], undefined],
      ["cr 1 0", [], /older reading .* differs in its shown variables/],
      ["c max 1 0", [], /older reading .* refuses/],
      ["w 1 -1", [], /older reading .* --default-weight/],
      ["w 1 -1", ["--default-weight=1/2"], /older reading .* differs in its weights/],
      ["w 1 -1", ["--default-weight=1"], undefined],
    ]
  ) {
    using box = new Sandbox({ f: plain });
    await certifyIn(box, { pipeline: "direct" });
    box.write("c/input", `${plain}${line}\n`);
    editManifest(box, (manifest) => {
      manifest.version = 1;
      manifest.input = { name: "f", sha256: digestOf(box.read("c/input")), ignoreHeader: false };
    });
    const { code, stdout, stderr } = await box.run("verify", "c", "--quiet", "--expect=3", ...flags);
    assert.match(stdout, /^c s exact arb (int 3|frac 3\/1)$/m, stderr);
    assert.match(stdout.trim().split("\n").at(-1), cause ?? /^c o certified$/);
    assert.equal(code, cause ? 1 : 0);
    if (flags.length === 0) assert.equal((await box.run("verify", "c", "--require=exact")).code, code);
  }
});

Deno.test("the maker does not choose the default weight", async () => {
  using box = new Sandbox({ f: "p cnf 2 1\nw 1 0.25\n1 2 0\n" });
  assert.match((await box.json("certify", "f")).message, /--default-weight/);
  assert.equal((await box.json("certify", "f", "--default-weight=1", "--require=exact")).count, "5/4");
  assert.equal((await box.json("certify", "f", "--default-weight=1/2", "--out=c")).count, "5/8");
  for (
    const [flags, code] of [
      [[], 0],
      [["--require=exact"], 1],
      [["--expect=5/8", "--default-weight=1"], 1],
      [["--expect=5/8", "--require=exact", "--default-weight=1/2"], 0],
    ]
  ) {
    const result = await box.json("verify", "c", ...flags);
    assert.deepEqual([result.count, result.code], ["5/8", code]);
  }
});

Deno.test("an unknown c p line is named in a quiet result, and fails --require alone", async () => {
  using box = new Sandbox({ f: "p cnf 2 1\nc p colour 1 0\n1 2 0\n" });
  const { code, stdout } = await box.run("certify", "f", "--quiet", "--expect=3", "--out=c");
  assert.equal(code, 0);
  assert.match(stdout, /^c o .*colour/m);
  for (const words of [["certify", "f"], ["verify", "c"]]) {
    const result = await box.json(...words, "--require=count");
    assert.deepEqual([result.code, result.status], [1, "certified"]);
    assert.match(result.message, /:2: /);
  }
});

Deno.test("a header that only the maker ignored fails --require, and so does a c p line in disguise", async () => {
  using box = new Sandbox({ f: "p cnf 3 2\n1 2 0\n" });
  await certifyIn(box, { ignoreHeader: true });
  assert.match((await verify(box.path("c"), { require: "exact" })).message, /rests on --ignore-header/);
  assert.equal((await verify(box.path("c"), { require: "exact", ignoreHeader: true })).message, undefined);
  for (const rest of ["c\u00a0p show 1 0\n", "c \u200bp show 1 0\n", "%\n0\nc p show 1 0\n"]) {
    box.write("f", `p cnf 3 1\n1 2 0\n${rest}`);
    const { count, doubts, notes } = await certifyIn(box, { ignoreHeader: true });
    assert.deepEqual([count, doubts.map(({ about }) => about)], ["6", ["line"]]);
    assert.match(notes.join(), /p show 1 0/);
  }
});

Deno.test("the limits hold for a tiny formula and for a dry run", async () => {
  using box = new Sandbox();
  await new Deno.Command("mkfifo", { args: [box.path("pipe")] }).output();
  for (const words of [[testdata("either.cnf"), "--memory=1M"], ["pipe", "--dry-run", "--timeout=0.3"]]) {
    assert.equal((await box.run("certify", ...words)).code, 3);
  }
});
