import assert from "node:assert/strict";
import { finished, pathFormula, Sandbox } from "../../dev/testing/sandbox.ts";
import { isInstalled } from "../../dev/testing/surroundings.ts";
import { selfCommand } from "../../system/self.ts";
import { Cache } from "./cache.ts";

const DIRECT = ["certify", "f.cnf", "--pipeline=direct"];
const small = pathFormula(10);
const reasons = ({ stages }) => stages.map(({ cached, reason }) => cached ? "cached" : reason).slice(0, 2);

Deno.test("stages are reused by content, each rerun has a reason, and a dry run says the same", async () => {
  using box = new Sandbox({ "f.cnf": small.text });
  assert.equal((await box.json(...DIRECT, "--dry-run")).stages.length, 3);
  assert.deepEqual(box.files("cache"), []);
  assert.deepEqual(reasons(await box.json(...DIRECT)), ["not in the cache", "not in the cache"]);
  const tuned = [...DIRECT, "--set", "compile.cacheMegabytes=9"];
  assert.deepEqual(reasons(await box.json(...tuned, "--dry-run")), ["cached", "its options changed"]);
  box.write("f.cnf", `c only a comment is new\n${small.text}`);
  const again = await box.json(...DIRECT);
  assert.deepEqual([again.count, ...reasons(again)], [small.count, "its input input changed", "cached"]);
  assert.equal(again.stages[2].cached, false);
});

Deno.test("a damaged entry is made again", async () => {
  using box = new Sandbox({ "f.cnf": small.text });
  await box.run(...DIRECT);
  const find = (end) => box.files("cache").find((name) => name.endsWith(end));
  for (
    const damage of [
      () => box.write(find("compiled.scpog"), box.read(find("compiled.scpog")).replace("-", " ")),
      () => box.write(find(".record"), box.read(find(".record")).replace('"notes":[]', '"notes":["x"]')),
      () => Deno.removeSync(box.path(find("formula.bin"))),
    ]
  ) {
    damage();
    const { count, warnings } = await box.json(...DIRECT);
    assert.equal(count, small.count);
    assert.match(warnings.join(), /damaged/);
  }
  assert.deepEqual(reasons(await box.json(...DIRECT)), ["cached", "cached"]);
});

Deno.test("silent damage to a large proof is found, and repaired", async () => {
  const { text, count } = pathFormula(12_000);
  using box = new Sandbox({ "f.cnf": text });
  await box.run(...DIRECT, "--out=c");
  const proof = box.files("cache").find((name) => name.endsWith("compiled.scpog"));
  const { mtime } = Deno.statSync(box.path(proof));
  Deno.utimeSync(box.write(proof, box.read(proof).replace("\n", "?")), mtime, mtime);
  const result = await box.json(...DIRECT);
  assert.deepEqual([result.count, result.warnings], [count, [
    "the cache entry of compile is damaged, so the stage runs again",
  ]]);
});

Deno.test("a delivered folder shares no file with the cache, however large", async () => {
  using box = new Sandbox({ "f.cnf": `${small.text}${"c padding\n".repeat(2 << 20)}` });
  box.write("large.cnf", pathFormula(60_000).text);
  for (const [file, out] of [["f.cnf", "a"], ["large.cnf", "b"], ["large.cnf", "c"]]) {
    assert.equal((await box.run("certify", file, "--pipeline=direct", `--out=${out}`)).code, 0);
    const stats = box.files(out).map((name) => Deno.statSync(box.path(name)));
    assert.ok(stats.some(({ size }) => size > 16 << 20));
    assert.deepEqual(stats.filter(({ nlink }) => nlink > 1), []);
  }
});

Deno.test("output that cannot be written is a failure, and never reads as a rejection", async () => {
  using box = new Sandbox({ "f.cnf": small.text });
  for (const words of [[...DIRECT, "--json"], DIRECT, ["certify", "--json"], ["query", "f.cnf", "--json"]]) {
    const { code, stderr } = await finished(
      box.spawn(["sh", "-c", `"$@" >/dev/full`, "sh", ...selfCommand(), ...words]),
    );
    assert.equal(code, 4, `${words}`);
    assert.match(stderr, /^error: the disk is full/);
  }
});

Deno.test("the failure of a stage that has not read a large proof does not cost that proof", async () => {
  using box = new Sandbox({
    "f.cnf": pathFormula(12_000).text,
    "p.yaml": "{version: 1, stages: [{use: read}, {use: compile}, {use: ./fail.ts}, {use: check}]}",
    "fail.ts": `export default { name: "fail", inputs: {}, outputs: {}, run() { throw new Error("no luck"); } };`,
  });
  const run = () => box.json("certify", "f.cnf", "--pipeline=p.yaml", "--jobs=1", "--out=c");
  await run();
  const result = await run();
  assert.match(result.message, /no luck/);
  assert.deepEqual([result.warnings, reasons(result)], [[], ["cached", "cached"]]);
});

Deno.test("runs that share a cache, so small that they evict each other, all give their count", async () => {
  const formulas = [10, 10, 11, 12].map(pathFormula);
  using box = new Sandbox(Object.fromEntries(formulas.map(({ text }, index) => [`${index}.cnf`, text])));
  box.env.COUNTERSIGN_CACHE_SIZE = "50K";
  const results = await Promise.all(
    formulas.map((_, index) => box.json("certify", `${index}.cnf`, "--out", `c${index}`)),
  );
  assert.deepEqual(results.map(({ count }) => count), formulas.map(({ count }) => count));
  assert.ok([1, 2, 3].includes(new Cache(box.path("cache")).entries().length));
  assert.match((await box.run("cache", "prune")).stdout, /: 0 entries/);
  assert.deepEqual(box.files("cache/v1/runs"), []);
});

Deno.test("a disk that takes no more gives a clear error and leaves nothing half-written", async () => {
  using box = new Sandbox({ "f.cnf": pathFormula(2500).text });
  const limited = ["sh", "-c", `trap '' XFSZ; ulimit -f 400; exec "$@"`, "sh", ...selfCommand()];
  const { code, stdout, stderr } = await finished(box.spawn([...limited, ...DIRECT, "--out=c"]));
  assert.deepEqual([code, stdout], [4, ""]);
  assert.match(stderr, /the stage compile failed: the disk is full/);
  assert.deepEqual([...box.files("c"), ...box.files("cache").filter((name) => /runs|scpog/.test(name))], []);
});

Deno.test("a cache that cannot be written is done without", async () => {
  using box = new Sandbox({ "f.cnf": small.text, "cache": "a file" });
  const { count, warnings } = await box.json(...DIRECT);
  assert.equal(count, small.count);
  assert.match(warnings[0], /^running without the cache/);
});

const MOUNTED = ["unshare", "-rm", "sh", "-c", `mount -t tmpfs -o size=$0 none cache && exec "$@"`];
const mayMount = isInstalled("unshare") &&
  new Deno.Command("unshare", { args: ["-rm", "mount", "-t", "tmpfs", "none", "/tmp"] }).outputSync().success;

Deno.test("a cache whose disk is full, or fills up, is done without", { ignore: !mayMount }, async () => {
  const { text, count } = pathFormula(2500);
  using box = new Sandbox({ "f.cnf": text, "cache/here": "", "temporary/here": "" });
  box.env.TMPDIR = box.path("temporary");
  for (const size of ["4k", "200k"]) {
    const ran = await finished(box.spawn([...MOUNTED, size, ...selfCommand(), ...DIRECT, "--out=c", "--json"]));
    const result = JSON.parse(ran.stdout);
    assert.deepEqual([ran.code, result.count], [0, count], result.message);
    assert.match(result.warnings.join(), /running without the cache .* its disk is full/);
    assert.equal((await box.json("verify", "c")).count, count);
    assert.deepEqual(box.files("temporary"), ["temporary/here"]);
  }
});
