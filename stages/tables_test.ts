/** Tables through whole commands. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { hardSquareClauses, hardSquaresCount, hardSquaresText } from "../dev/testing/hard_squares.ts";
import { Sandbox, testdata } from "../dev/testing/sandbox.ts";
import { query, runPipeline } from "../mod.ts";
import { tables } from "./tables.ts";

const namesOf = ({ stages }) => stages.map(({ name }) => name);
const SIDE = 20;
const truth = `${hardSquaresCount(SIDE)}`;

Deno.test("exact turns to tables where the search is slow, and the folder states what they cost", async () => {
  using box = new Sandbox({ "grid.cnf": hardSquaresText(SIDE) });
  const result = await box.json("certify", "grid.cnf", "--out=c", "--jobs=2");
  assert.partialDeepStrictEqual(result, { status: "certified", count: truth, guarantee: "exact" });
  assert.deepEqual(namesOf(result).slice(-2), ["tables", "check"]);
  const verified = await box.json("verify", "c", "--jobs=1", "--require=exact");
  assert.deepEqual([verified.code, verified.count, verified.notes], [0, truth, result.notes.slice(-1)]);
});

Deno.test("tables that pass their estimate give way to the search again", async () => {
  using box = new Sandbox({ "grid.cnf": hardSquaresText(16) });
  const hasty = {
    ...tables,
    run: (context) => tables.run({ ...context, options: { ...context.options, mostSeconds: 1e-4 } }),
  };
  const result = await runPipeline(box.path("grid.cnf"), { cache: false, jobs: 1, stages: [hasty] });
  assert.equal(result.count, `${hardSquaresCount(16)}`);
  assert.deepEqual(namesOf(result).slice(-2), ["compile", "check"]);
  assert.match(result.notes.at(-1), /^tables gave way to compile: the tables take longer than planned/);
});

Deno.test("verify refuses a plan that its limits cannot hold, and rejects one that understates its cost", async () => {
  using box = new Sandbox();
  cpSync(testdata("certificates/tables"), box.path("c"), { recursive: true });
  const manifest = JSON.parse(box.read("c/manifest.json"));
  const { parameters, parameters: { cost } } = manifest.links.at(-1);
  for (
    const [change, flags, code, message] of [
      [{}, [], 0, /^$/],
      [{ bytes: 2 ** 33 }, [], 3, /need 8 GB.*--memory/],
      [{ products: 1e15 }, ["--timeout=60"], 3, /at least \d+ s.*--timeout/],
      [{ rows: cost.rows - 1 }, [], 1, /needs more rows/],
    ]
  ) {
    parameters.cost = { ...cost, ...change };
    box.write("c/manifest.json", JSON.stringify(manifest));
    const result = await box.json("verify", "c", ...flags);
    assert.deepEqual([result.code, result.count], [code, code === 0 ? `${hardSquaresCount(7)}` : undefined]);
    assert.match(result.message ?? "", message);
  }
});

Deno.test("a bounded count meets --require count, and never --require exact", async () => {
  using box = new Sandbox({ "grid.cnf": hardSquaresText(7, "3") });
  const made = await box.json("certify", "grid.cnf", "--pipeline=tables", "--set=tables.bounded=true", "--out=c");
  for (const folder of ["c", testdata("certificates/tables-bounded")]) {
    const { code, interval, guarantee, doubts, trusted } = await box.json("verify", folder, "--require=count");
    assert.deepEqual([code, guarantee.delta, doubts, trusted], [0, 0, undefined, []]);
    assert.ok(BigInt(interval[0]) <= hardSquaresCount(7, 3n) && hardSquaresCount(7, 3n) <= BigInt(interval[1]));
    assert.equal((await box.json("verify", folder, "--require=exact")).code, 1);
  }
  assert.ok(made.guarantee.epsilon <= 1e-11);
});

Deno.test("a formula that is too wide ends the pipeline tables at a limit", async () => {
  const pairs = Array.from({ length: 200 }, (_, a) => Array.from({ length: a }, (_, b) => `${a + 1} ${b + 1} 0\n`))
    .flat();
  using box = new Sandbox({
    "clique.cnf": `p cnf 200 ${pairs.length}\n${pairs.join("")}`,
    "p.yaml": "version: 1\nstages: [{ use: read }, { use: tables }, { use: check }]\n",
  });
  assert.partialDeepStrictEqual(await box.json("certify", "clique.cnf", "--pipeline=p.yaml"), {
    code: 3,
    status: "limit",
  });
});

Deno.test("query asks the tables of a formula or a folder, and a search for what they cannot answer", async () => {
  using box = new Sandbox({ "grid.cnf": hardSquaresText(SIDE), "small.cnf": hardSquaresText(4) });
  const lines = async (...words) => {
    const { code, stdout, stderr } = await box.run("query", ...words);
    assert.equal(code, 0, stderr);
    return stdout.trim().split("\n");
  };
  // The cells of the last row and column are all false in as many models as the next smaller grid has.
  const border = Array.from({ length: SIDE }, (_, index) => `${-SIDE * (index + 1)} ${index - SIDE * SIDE}`).join(" ");
  assert.deepEqual(await lines("grid.cnf", "count", `--assume=${border}`), [`${hardSquaresCount(SIDE - 1)}`]);
  await box.json("certify", "small.cnf", "--pipeline=tables", "--set=read.keep=all", "--out=c");
  for (const words of [["marginals"], ["marginals", "--weight=1=-1,2"], ["backbone", "--assume=6"], ["enumerate"]]) {
    assert.deepEqual((await lines("c", ...words)).sort(), (await lines("small.cnf", ...words)).sort());
  }
  assert.equal((await lines("c", "sample", "--limit=40")).length, 40);
  assert.equal([...(await query(box.path("c"), { cache: false })).models()].length, 1234);
});

Deno.test("a narrow component gets tables although another is too wide for them", async () => {
  const [cells, others] = [SIDE * SIDE, 160];
  const atMostOne = Array.from(
    { length: others },
    (_, a) => Array.from({ length: a }, (_, b) => [-cells - 1 - a, -cells - 1 - b]),
  );
  const clauses = [...hardSquareClauses(SIDE), ...atMostOne.flat()];
  using box = new Sandbox({
    "two.cnf": `p cnf ${cells + others} ${clauses.length}\n${
      clauses.map((clause) => `${clause.join(" ")} 0\n`).join("")
    }`,
    "p.yaml": "version: 1\nstages: [{ use: read }, { use: compile, options: { tryTables: true } }, { use: check }]\n",
  });
  const result = await box.json("certify", "two.cnf", "--pipeline=p.yaml", "--out=c");
  assert.equal(result.count, `${BigInt(truth) * BigInt(others + 1)}`);
  const lastLinks = box.files("c").filter((name) => name.endsWith("manifest.json"))
    .map((name) => JSON.parse(box.read(name)).links.at(-1).kind);
  assert.deepEqual(lastLinks.sort(), ["cubes", "scpog", "tables"]);
});
