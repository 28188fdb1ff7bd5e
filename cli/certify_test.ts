import assert from "node:assert/strict";
import { finished, Sandbox, testdata, until } from "../dev/testing/sandbox.ts";
import { selfCommand } from "../system/self.ts";
import { junitXml, summaryRow } from "./ci_reports.ts";
import { competitionLines } from "./competition_format.ts";

const EXAMPLE = testdata("example.cnf");

/** A folder with a user's pipeline, whose one stage has this body. */
function boxWithStage(body) {
  return new Sandbox({
    "p.yaml": "version: 1\nlimitHint: { text: Try less. }\nstages:\n  - use: read\n  - use: ./own.ts\n",
    "own.ts": `import { artifacts, defineStage } from "countersign";
      export default defineStage({ name: "own", inputs: {}, outputs: { cnf: artifacts.cnf }, run(context) { ${body} } });`,
  });
}

const BUSY = `context.outputs.cnf.write("half");
  Deno.writeTextFileSync("child", "" + new Deno.Command("sleep", { args: ["90"], stdout: "null", stderr: "null" }).spawn().pid);
  for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;

async function isAlive(box, id) {
  return /^[^Z]/.test((await finished(box.spawn(["ps", "-o", "stat=", "-p", id]))).stdout);
}

Deno.test("results are printed as the competition wants them", () => {
  const lines = (result) =>
    competitionLines({ status: "certified", guarantee: "exact", satisfiable: true, notes: [], ...result });
  assert.deepEqual(lines({ type: "pmc", count: "3", notes: ["a\ns UNSATISFIABLE"] }), [
    "s SATISFIABLE",
    "c s type pmc",
    "c s log10-estimate 0.4771212547",
    "c s exact arb int 3",
    "c o a s UNSATISFIABLE",
    "c o certified",
  ]);
  assert.deepEqual(lines({ type: "wmc", count: "-1/4" }).slice(2, 4), [
    "c s neglog10-estimate -0.6020599913",
    "c s exact arb frac -1/4",
  ]);
  assert.deepEqual(lines({ type: "wmc", count: "0" }).slice(2, 4), [
    "c s log10-estimate -inf",
    "c s exact arb frac 0/1",
  ]);
  assert.equal(lines({ type: "mc", count: "0", satisfiable: false })[0], "s UNSATISFIABLE");
  assert.equal(lines({ type: "mc", count: `${2n ** 5000n}` })[2], "c s log10-estimate 1505.1499783199");
  assert.deepEqual(lines({ status: "limit" }), ["s UNKNOWN"]);
});

Deno.test("certify reads standard input, and verify follows the certificate when it moves", async () => {
  using box = new Sandbox();
  const piped = await finished(
    box.spawn(["sh", "-c", `cat "$0" | "$@"`, EXAMPLE, ...selfCommand(), "certify", "-", "--out", "c"]),
  );
  assert.deepEqual([piped.code, piped.stderr], [0, ""]);
  assert.match(piped.stdout, /^s SATISFIABLE\nc s type mc\n.*\nc s exact arb int 18\n(c o .*\n)*$/);
  Deno.renameSync(box.path("c"), box.path("moved"));
  assert.equal((await box.json("verify", "moved", "--input", EXAMPLE)).count, "18");
  box.write("moved/compiled.scpog", "");
  const { code, status, count } = await box.json("verify", "moved");
  assert.deepEqual([code, status, count], [1, "rejected", undefined]);
});

Deno.test("deno task takes paths from where the user stands", async () => {
  using box = new Sandbox({ "f.cnf": "p cnf 2 1\n1 2 0\n" });
  const task = [
    "env",
    "-u",
    "INIT_CWD",
    Deno.execPath(),
    "task",
    "--config",
    testdata("../deno.json"),
    "certify",
    "f.cnf",
    "--out=c",
  ];
  assert.match((await finished(box.spawn(task))).stdout, /exact arb int 3/);
  assert.ok(box.files("c").includes("c/manifest.json"));
});

Deno.test("bad usage and bad input exit with 2 and one line", async () => {
  using box = new Sandbox({ "bad.cnf": "p cnf 1 1\n1 x 0\n" });
  for (
    const [words, cause] of [
      [["certify", "bad.cnf"], /bad.cnf:2: /],
      [["certify"], /FILE is missing/],
      [["certify", EXAMPLE, "--jsno"], /no flag --jsno/],
      [["certify", EXAMPLE, "--timeout", "-1"], /--timeout wants a number above 0/],
      [["certify", EXAMPLE, "--memory", "lots"], /--memory wants a size/],
      [["certify", EXAMPLE, "--out", "--quiet"], /--out wants a value/],
      [["certify", testdata("weighted.cnf"), "--pipeline=approx"], /weighted .* exact/],
      [["verify", "."], /not a certificate folder/],
      [["count"], /no command "count"/],
    ]
  ) {
    const { code, stdout, stderr } = await box.run(...words);
    assert.deepEqual([code, stdout, stderr.split("\n").length], [2, "", 2]);
    assert.match(stderr, cause);
  }
  assert.equal((await box.json("certify")).status, "invalid-input");
});

Deno.test("limits stop a stage that never yields", async () => {
  using spinning = boxWithStage("for (;;);");
  const timed = await spinning.run("certify", EXAMPLE, "--pipeline=p.yaml", "--timeout=0.7");
  assert.deepEqual([timed.code, timed.stdout], [3, "s UNKNOWN\n"]);
  using greedy = boxWithStage(`globalThis.kept = new Uint8Array(350e6).fill(1); ${BUSY}`.replace(/Deno.write.*/, ""));
  const { code, message } = await greedy.json("certify", EXAMPLE, "--pipeline=p.yaml", "--memory=300M");
  assert.deepEqual([code, message], [3, "the memory limit of 300 MB was reached in the stage own. Try less."]);
  assert.deepEqual(greedy.files("cache/v1/runs"), []);
});

Deno.test("Ctrl-C leaves no file and no child, and what a killed run leaves goes with the next", async () => {
  using box = boxWithStage(BUSY);
  for (const signal of ["SIGINT", "SIGKILL"]) {
    box.write("child", "");
    const run = box.start("certify", EXAMPLE, "--pipeline=p.yaml", "--out=c");
    await until(() => box.read("child") !== "");
    run.kill(signal);
    if (signal === "SIGKILL") Deno.kill(Number(box.read("child")));
    assert.equal((await finished(run)).code, signal === "SIGINT" ? 130 : 137);
    await until(async () => !await isAlive(box, box.read("child")));
    assert.equal(box.files("cache/v1/runs").length > 0, signal === "SIGKILL");
  }
  assert.equal((await box.json("certify", EXAMPLE)).count, "18");
  assert.deepEqual([...box.files("c"), ...box.files("cache").filter((name) => name.includes("/runs/"))], []);
});

Deno.test("a stage that is cut off does not live to see its children die", async () => {
  using box = new Sandbox({
    "p.yaml": "{version: 1, stages: [{use: read}, {use: ./parent.ts}, {use: check}]}",
    // Removing the litter keeps the process alive for a while after the child is killed.
    "parent.ts": `export default { name: "parent", inputs: {}, outputs: {}, async run({ scratch }) {
      for (let index = 0; index < 1500; index++) Deno.mkdirSync(scratch() + "/" + index);
      const child = new Deno.Command("sleep", { args: ["60"] }).spawn();
      Deno.writeTextFileSync("seen/start", "");
      await child.status;
      Deno.writeTextFileSync("seen/death", ""); } };`,
  });
  Deno.mkdirSync(box.path("seen"));
  const run = box.start("certify", EXAMPLE, "--pipeline=p.yaml");
  await until(() => box.files("seen").length > 0);
  run.kill("SIGTERM");
  await finished(run);
  assert.deepEqual(box.files("seen"), ["seen/start"]);
});

Deno.test("what a waiting stage's tool or child has started ends with the run", async () => {
  for (const start of ["tool(command)", "new Deno.Command(command[0], { args: command.slice(1) }).spawn().status"]) {
    using box = new Sandbox({
      "child": "",
      "p.yaml": "{version: 1, stages: [{use: read}, {use: ./parent.ts}, {use: check}]}",
      "parent.ts": `export default { name: "parent", inputs: {}, outputs: {}, async run({ tool }) {
        const command = ["sh", "-c", 'sleep 20 >/dev/null 2>&1 & echo $! > "$0"; wait', Deno.cwd() + "/child"];
        await ${start}; } };`,
    });
    const run = box.start("certify", EXAMPLE, "--pipeline=p.yaml");
    await until(() => box.read("child") !== "");
    run.kill("SIGTERM");
    await finished(run);
    let looks = 0;
    await until(async () => !await isAlive(box, box.read("child").trim()) || ++looks > 100);
    assert.ok(looks <= 100, start);
  }
});

Deno.test("--expect gates on the count, and the reports say so", async () => {
  using box = new Sandbox();
  const reports = ["--junit", "out/junit.xml", "--summary", "summary.md"];
  assert.equal((await box.run("certify", testdata("weighted.cnf"), "--expect", "0.52", ...reports)).code, 0);
  assert.match(box.read("out/junit.xml"), /failures="0" errors="0"/);
  assert.equal((await box.run("certify", EXAMPLE, "--expect", "19", ...reports)).code, 1);
  assert.match(box.read("out/junit.xml"), /<failure type="certified" message="expected 19, but the count is 18"/);
  assert.match(
    box.read("summary.md"),
    /^\| formula.*\n.*\n.*\| certified \| 13\/25 .*\n.*\| not as expected \| 18 .*\n$/,
  );
  assert.equal((await box.run("certify", EXAMPLE, "--expect=many", ...reports)).code, 2);
  assert.match(box.read("out/junit.xml"), /<error type="invalid-input" message="--expect wants digits/);
  assert.equal((await box.run("certify", EXAMPLE, "--pipeline=forget", "--expect", "18")).code, 1);
});

Deno.test("names and messages stay text in reports", () => {
  const [name, result] = ['<b>"a"|[x](y)\n\x00', { status: "failed", message: "</testcase>", notes: [], stages: [] }];
  assert.equal(junitXml(name, result).match(/<b>|<\/testcase>|\0/g).length, 1);
  assert.doesNotMatch(summaryRow(name, result).slice(0, -1), /[<[\n]/);
  assert.equal(summaryRow(name, result).split("|").length, 7);
});

Deno.test("the tooling commands describe stages and pipelines", async () => {
  using box = boxWithStage("");
  assert.match(
    (await box.run("stages")).stdout,
    /\nsplit: .*\n.*\n.*\n +cubesPerWorker +integer +[^]*\n {2}direct /,
  );
  assert.equal((await box.run("validate", "p.yaml")).stdout, "p.yaml is valid: read, own\n");
  assert.match((await box.run("draw", "direct")).stdout, /<svg[^]*scpog link/);
  assert.ok(JSON.parse((await box.run("schema", "campaign")).stdout).required.includes("tools"));
  assert.match((await box.run("help", "verify")).stdout, /--input FILE/);
  assert.match((await box.run("--help")).stdout, /certify .*\n.*verify .*\n.*query .*\n.*campaign /);
});

Deno.test("a place that takes no files is refused before any stage runs", async () => {
  using box = new Sandbox();
  Deno.mkdirSync(box.path("locked"), { mode: 0o555 });
  const { code, stdout } = await box.runUnprivileged("certify", EXAMPLE, "--out=locked/c", "--json");
  const { message, stages } = JSON.parse(stdout);
  assert.deepEqual([code, message, stages], [2, "locked/c: cannot write here: permission denied", []]);
  const drawn = await box.run("draw", "direct", "--dot", "--out=absent/p.dot");
  assert.deepEqual([drawn.code, drawn.stderr], [
    2,
    "error: absent/p.dot: cannot write here: no such file or directory\n",
  ]);
});

Deno.test("an ignored header is among what the result trusted, also for a quiet verify without the flag", async () => {
  using box = new Sandbox({ "f.cnf": "p cnf 1 3\n1 2 0\n" });
  const { trusted } = await box.json("certify", "f.cnf", "--ignore-header", "--out=c");
  assert.deepEqual(trusted, [
    "the file has 2 variables, though its header says 1",
    "the file is whole with 1 clauses, though its header says 3",
  ]);
  assert.ok(
    (await box.run("verify", "c", "--quiet")).stdout.includes(trusted.map((text) => `c o trusted: ${text}\n`).join("")),
  );
  assert.deepEqual((await box.json("certify", EXAMPLE, "--ignore-header")).trusted, []);
});

Deno.test("a file that the user names is written through a link, not put in its place", async () => {
  using box = new Sandbox({ target: "" });
  Deno.symlinkSync("target", box.path("link"));
  await box.run("certify", EXAMPLE, "--junit=link");
  assert.match(box.read("target"), /<testsuites/);
  await box.run("draw", "direct", "--dot", "--out=link");
  assert.match(box.read("target"), /^digraph/);
});

Deno.test("a certificate without a count draws a warning, and never meets --expect", async () => {
  using box = new Sandbox();
  const { code, warnings } = await box.json("verify", testdata("certificates/reduced"), "--expect=18");
  assert.equal(code, 1);
  assert.match(warnings.join(), /holds no count/);
});

Deno.test("--tolerance is relative, and a weighted count has a decimal, however small", async () => {
  using box = new Sandbox({ "tiny.cnf": "p cnf 2 2\nc p weight 1 6.5825e-9648 0\nc p weight 2 1e-4000 0\n1 0\n2 0\n" });
  const gate = (...words) => box.run("certify", "tiny.cnf", "--expect", "6.58e-13648", ...words);
  assert.match((await gate("--tolerance", "1e-3")).stdout, /^c o decimal 6.5825e-13648$/m);
  const codes = [["--tolerance=1e-3"], ["--tolerance=3e-4"], [], ["--tolerance=-1"]].map((words) => gate(...words));
  assert.deepEqual((await Promise.all(codes)).map(({ code }) => code), [0, 1, 1, 2]);
  assert.equal((await box.json("certify", testdata("weighted.cnf"))).decimal, "0.52");
});
