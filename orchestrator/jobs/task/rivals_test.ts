import assert from "node:assert/strict";
import { pathFormula, Sandbox, testdata } from "../../../dev/testing/sandbox.ts";
import { runPipeline } from "../../../mod.ts";
import { Rivals } from "./rivals.ts";

const OWN = `
  import { artifacts, LimitError } from "countersign";
  const stage = (name, run, outputs = {}) =>
    ({ name, inputs: { formula: artifacts.formula }, outputs, cached: false, run });
  const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  const log = (line) => Deno.writeTextFileSync("log", line + "\\n", { append: true });
  export const shared = stage("shared", () => log("shared"));
  export const hashed = stage("hashed", () => log("hashed"));
  export const stall = stage("stall", () => { for (;;) pause(); });
  export const wait = stage("wait", () => { while (!Deno.readTextFileSync("log").includes("hashed")) pause(); });
  export const quit = stage("quit", () => { throw new LimitError("too hard"); });
`;
/** 610 models, which is more than a cell may hold. */
const PATH = pathFormula(13);

/** The first alternative has these stages before it compiles, and the second hashes. */
function sandboxWith(...first) {
  const entries = (names) =>
    names.map((use) => ({ use: OWN.includes(`export const ${use} `) ? `./own.ts#${use}` : use }));
  const pipeline = {
    version: 1,
    stages: entries(["read", "simplify", "shared"]),
    alternatives: [
      { name: "slow", stages: entries([...first, "compile", "check"]) },
      { name: "rough", accepts: ["mc"], stages: entries(["random-bits", "approxmc", "check", "hashed"]) },
    ],
  };
  return new Sandbox({ "own.ts": OWN, "p.yaml": JSON.stringify(pipeline), "path.cnf": PATH.text });
}

const certify = (box, ...words) => box.json("certify", "--pipeline=./p.yaml", "--seed=1", ...words);

Deno.test("auto gives the exact count of an easy formula, and delivers its certificate", async () => {
  using box = new Sandbox();
  const result = await box.json("certify", testdata("example.cnf"), "--pipeline=auto", "--delta=0.1", "--out=proof");
  assert.deepEqual([result.count, result.guarantee, result.alternative, result.certificate], [
    "18",
    "exact",
    "exact",
    "proof",
  ]);
  assert.equal((await box.json("verify", "proof")).count, "18");
  assert.deepEqual(box.files("cache").filter((name) => name.includes("countersign-run-")), []);
  assert.equal((await runPipeline(testdata("example.cnf"), { pipeline: "auto", cache: false })).count, "18");
});

for (const flags of [[], ["--no-cache"]]) {
  Deno.test(`a rival answers for a stalled alternative, from the stages that they share ${flags}`, async () => {
    using box = sandboxWith("stall");
    const { code, alternative, count, interval, stages } = await certify(box, "path.cnf", "--out=proof", ...flags);
    assert.deepEqual([code, alternative, box.read("log")], [0, "rough", "shared\nhashed\n"]);
    assert.ok(+interval[0] <= +PATH.count && +PATH.count <= +interval[1]);
    assert.deepEqual(stages.slice(0, 4).map(({ name, cached }) => `${name} ${cached}`), [
      "read false",
      "simplify false",
      "shared false",
      "random-bits false",
    ]);
    assert.equal(
      (await box.json("verify", "proof", "--input=path.cnf", "--require=count", "--delta=0.2")).count,
      count,
    );
    assert.equal(JSON.parse(box.read("proof/manifest.json")).input.name, "path.cnf");
  });
}

Deno.test("under a time limit an estimate waits for the exact count, and stands if that fails", async () => {
  using patient = sandboxWith("wait");
  const exact = await certify(patient, "path.cnf", "--timeout=600", "--out=proof");
  assert.deepEqual([exact.alternative, exact.count], ["slow", PATH.count]);
  assert.equal((await patient.json("verify", "proof")).guarantee, "exact");
  using failing = sandboxWith("wait", "quit");
  const { code, alternative, warnings } = await certify(failing, "path.cnf", "--timeout=600");
  assert.deepEqual([code, alternative, warnings], [0, "rough", ["the alternative slow gave up: too hard"]]);
});

Deno.test("nothing hashes with weights or --require exact, so the first one's limit is the run's", async () => {
  for (const words of [[testdata("weighted.cnf")], ["path.cnf", "--require=exact"]]) {
    using box = sandboxWith("quit");
    const { code, message } = await certify(box, ...words);
    assert.deepEqual([code, message, box.read("log")], [3, "too hard", "shared\n"]);
  }
});

Deno.test("an answer in hand is given shortly before the limit, and never hides a rejection", () => {
  const estimate = { status: "certified", count: "5", guarantee: { epsilon: 0.8, delta: 0.2 } };
  const settled = (seconds, ...answers) => {
    const rivals = new Rivals({ first: "a", rivals: [] }, { seconds });
    rivals.running = 3;
    for (const answer of answers) rivals.settle(answer, "b");
    return rivals;
  };
  assert.deepEqual([28, 28.6].map((elapsed) => settled(30, estimate).poll(elapsed)), [undefined, estimate]);
  assert.deepEqual([3597, 3598].map((elapsed) => settled(3600, estimate).poll(elapsed)), [undefined, estimate]);
  assert.equal(settled(Infinity, { status: "uncertified", count: "4", guarantee: "exact" }).poll(99), undefined);
  const reduction = { status: "certified", guarantee: "exact", reduced: {} };
  assert.equal(settled(Infinity, reduction, estimate).poll(1), estimate);
  assert.equal(settled(30, { status: "rejected" }, estimate).poll(1).status, "rejected");
  assert.equal(settled(30, estimate, { status: "rejected" }).poll(1).status, "rejected");
});
