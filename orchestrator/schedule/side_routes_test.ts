import assert from "node:assert/strict";
import { finished, pathFormula, Sandbox, testdata, until } from "../../dev/testing/sandbox.ts";
import { runPipeline } from "../../mod.ts";
import { SideRoutes } from "./side_routes.ts";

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
  const logged = (word) => Deno.readTextFileSync("log").includes(word);
  const hold = (megabytes) => (globalThis.held ??= []).push(new Uint8Array(megabytes << 20).fill(1));
  const isAlive = (id) => new Deno.Command("kill", { args: ["-0", id], stderr: "null" }).outputSync().success;
  export const swell = stage("swell", () => { log("swelling " + Deno.pid); hold(330); for (;;) pause(); });
  export const outlast = stage("outlast", () => {
    while (!logged("swelling")) pause();
    while (isAlive(/swelling ([0-9]+)/.exec(Deno.readTextFileSync("log"))[1])) pause();
  });
  export const outgrow = stage("outgrow", ({ progress }) => { hold(410); for (;;) pause(), progress("held"); });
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

Deno.test("SIGTERM prints the best answer so far, and delivers its certificate", async () => {
  using box = sandboxWith("stall");
  const run = box.start("certify", "path.cnf", "--pipeline=./p.yaml", "--timeout=600", "--out=proof", "--json");
  // The side route's process hands its certificate over just before it answers, and then ends.
  await until(() => box.files("cache").some((name) => /certificate-\w+\/manifest/.test(name)));
  await until(async () => (await finished(box.spawn(["pgrep", "-P", `${run.pid}`, "deno"]))).code !== 0);
  await new Promise((resolve) => setTimeout(resolve, 500));
  run.kill("SIGTERM");
  const { code, stdout } = await finished(run);
  const { status, alternative, count } = JSON.parse(stdout);
  assert.deepEqual([code, status, alternative], [143, "certified", "rough"]);
  assert.equal((await box.json("verify", "proof")).count, count);
});

Deno.test("at the memory limit the weakest route is stopped and the run goes on, also without ps", async () => {
  using box = sandboxWith("outlast");
  box.write("p.yaml", box.read("p.yaml").replace('"random-bits"', '"./own.ts#swell"},{"use":"random-bits"'));
  box.write("bin/ps", "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  box.env.PATH = `${box.path("bin")}:${Deno.env.get("PATH")}`;
  const { count, alternative, warnings, message } = await certify(box, "path.cnf", "--memory=450M", "--timeout=100");
  assert.deepEqual([count, alternative], [PATH.count, "slow"], message);
  assert.deepEqual(warnings, [
    "the alternative rough waits for the others to end: the memory limit of 450 MB was reached",
  ]);
});

Deno.test("a first route that outgrows the memory ends alone", async () => {
  using box = sandboxWith("outgrow");
  box.write("p.yaml", box.read("p.yaml").replace('"name":"rough"', '"name":"rough","after":500'));
  const { status, alternative, warnings } = await certify(box, "path.cnf", "--memory=450M");
  assert.deepEqual([status, alternative], ["certified", "rough"]);
  assert.deepEqual(warnings, ["the alternative slow gave up: it has outgrown the memory limit"]);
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
    const routes = new SideRoutes("a", [], { seconds });
    for (const answer of answers) routes.settle(answer, { name: "b" });
    return routes;
  };
  assert.deepEqual([28, 28.6].map((elapsed) => settled(30, estimate).poll(elapsed)), [undefined, estimate]);
  assert.deepEqual([3597, 3598].map((elapsed) => settled(3600, estimate).poll(elapsed)), [undefined, estimate]);
  assert.equal(settled(Infinity, { status: "uncertified", count: "4", guarantee: "exact" }).poll(99), undefined);
  const reduction = { status: "certified", guarantee: "exact", reduced: {} };
  assert.equal(settled(Infinity, reduction, estimate).poll(1), estimate);
  assert.equal(settled(30, { status: "rejected" }, estimate).poll(1).status, "rejected");
  assert.equal(settled(30, estimate, { status: "rejected" }).poll(1).status, "rejected");
});
