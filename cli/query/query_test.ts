import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { finished, Sandbox } from "../../dev/testing/sandbox.ts";
import { query } from "../../orchestrator/library/query.ts";
import { runPipeline } from "../../orchestrator/run/certify.ts";

const sample = (name) => fileURLToPath(new URL(`../../testdata/${name}`, import.meta.url));
const commandLine = (words) => ["run", "-A", fileURLToPath(new URL("../main.ts", import.meta.url)), ...words];

function run(...words) {
  const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), { args: commandLine(words) }).outputSync();
  return { code, out: new TextDecoder().decode(stdout), error: new TextDecoder().decode(stderr) };
}

/** Runs a test with a function that certifies a file into a scratch folder, and that folder. */
function scratchTest(name, body) {
  Deno.test(name, async () => {
    const scratch = Deno.makeTempDirSync();
    let folders = 0;
    const certify = async (file, pipeline, set) => {
      const out = `${scratch}/${folders++}`;
      assert.equal((await runPipeline(file, { pipeline, out, set, cache: false, jobs: 1 })).status, "certified");
      return out;
    };
    await body(certify, scratch).finally(() => Deno.removeSync(scratch, { recursive: true }));
  });
}

scratchTest("each question prints its answer", async (certify, scratch) => {
  const folder = await certify(sample("weighted.cnf"), "direct");
  const ask = (...words) => run("query", folder, ...words).out;
  assert.equal(ask("--assume", "-1", "--weight", "2=3, 1"), "12/5\n");
  assert.equal(ask("marginals"), "1 5/13\n2 10/13\n3 1\n");
  assert.equal(ask("best"), "c o weight 8/25\nv -1 2 3 0\n");
  assert.equal(ask("sample", "--assume", "v 1 -2 0", "--limit", "2", "--variables", "3,2"), "v 3 -2 0\nv 3 -2 0\n");
  assert.deepEqual(ask("enumerate", "--assume", "2").split("\n").sort(), ["", "v -1 2 3 0", "v 1 2 3 0"]);
  assert.equal(ask("enumerate", "--assume", "-3", "--json"), '{"model":null}\n');
  assert.equal(ask("semiring", "--module", sample("fewest_true.ts")), "2\n");
  assert.match(ask("export", "--format", "c2d"), /^nnf \d+ \d+ 3\n/);
  assert.match(ask("picture"), /<svg[^]*>∨<[^]*<\/svg>\n$/);
  Deno.writeTextFileSync(`${scratch}/weights`, "\ufeffc new\r\nc p weight 1 2 0\r\nc p weight -1 1 0\r\n");
  assert.equal(ask("count", "--weights", `${scratch}/weights`, "--uniform", "--json"), '{"count":"5"}\n');
  const projected = await certify(sample("projected.cnf"), "direct");
  assert.equal(run("query", projected, "witness", "--assume", "-3 4").out, "v 1 2 -3 4 0\n");
});

scratchTest(
  "a query passes on the reader's warnings, and takes the flag that its error names",
  async (certify, scratch) => {
    Deno.writeTextFileSync(`${scratch}/f.cnf`, "p cnf 2 2\n1 2 0\n");
    const folder = await certify(`${scratch}/f.cnf`, "direct", { "read.ignoreHeader": true });
    const lone = ["query", `${scratch}/f.cnf`, "--proof", `${folder}/compiled.scpog`];
    assert.match(run(...lone).error, /pass --ignore-header/);
    for (const { out, error } of [run("query", folder, "--ignore-header"), run(...lone, "--ignore-header")]) {
      assert.equal(out, "3\n");
      assert.match(error, /^warning: .*:1: the header says 2 clauses/m);
    }
  },
);

scratchTest("a folder that does not verify gets no answer", async (certify) => {
  const folder = await certify(sample("weighted.cnf"), "direct");
  const proof = Deno.readTextFileSync(`${folder}/compiled.scpog`);
  Deno.writeTextFileSync(`${folder}/compiled.scpog`, proof.replace(/^r \d+$/m, "r 3"));
  const { code, out } = run("query", folder, "marginals");
  assert.deepEqual({ code, out }, { code: 1, out: "" });
});

scratchTest(
  "an exact folder answers in the user's variables, and an approximate one has no circuit",
  async (certify) => {
    const exact = await query(await certify(sample("weighted.cnf"), "exact"));
    assert.equal(exact.count({ assume: [-1] }), "8/25");
    await assert.rejects(query(await certify(sample("example.cnf"), "approx")), /holds no circuit.*query\(".*input"\)/);
  },
);

scratchTest("the mice pipeline certifies with each system, and its folder answers queries", async (certify) => {
  const direct = await query(await certify(sample("example.cnf"), "direct"));
  for (
    const [system, header] of [["mice", "st"], ["prime", "prime1"], ["reform", "reform1"], ["annotated", "annotated1"]]
  ) {
    const folder = await certify(sample("example.cnf"), "mice", { "mice.system": system });
    assert.ok(Deno.readTextFileSync(`${folder}/counted.mice`).startsWith(`p ${header} `));
    assert.deepEqual((await query(folder)).marginals(), direct.marginals());
  }
  const refused = await runPipeline(sample("weighted.cnf"), { pipeline: "mice", cache: false, jobs: 1 });
  assert.equal(refused.status, "invalid-input");
});

scratchTest("verify gives a MICE trace exit 0, 1 or 2, and query reads one too", async (_, scratch) => {
  const [formula, trace] = [sample("mice/formula.cnf"), sample("mice/mice.mice")];
  assert.match(run("verify", formula, trace).out, /^c s exact arb int 9$/m);
  for (const [last, code] of [["j 9 8 0", 1], ["j 9 9", 2], ["e 9 9 9 0", 2]]) {
    Deno.writeTextFileSync(`${scratch}/t.mice`, Deno.readTextFileSync(trace).replace("j 9 9 0", last));
    const outcome = run("verify", formula, `${scratch}/t.mice`);
    assert.equal(outcome.code, code);
    assert.match(outcome.error, /t\.mice:32: /);
  }
  assert.equal((await query(formula, { proof: trace })).count({ assume: [1] }), "6");
});

scratchTest("an endless enumeration stops quietly when its reader goes away", async (certify, scratch) => {
  Deno.writeTextFileSync(`${scratch}/wide.cnf`, "p cnf 200 1\n1 2 0\n");
  const args = commandLine(["query", await certify(`${scratch}/wide.cnf`, "direct"), "enumerate"]);
  const child = new Deno.Command(Deno.execPath(), { args, stdout: "piped" }).spawn();
  for await (const bytes of child.stdout) {
    assert.match(new TextDecoder().decode(bytes), /^v -?1 -?2 /);
    break;
  }
  assert.equal((await child.status).code, 0);
});

Deno.test("bad usage is refused before the file is opened", () => {
  const refuses = (words, cause) => {
    const { code, error } = run("query", "no-such-file", ...words);
    assert.match(error, cause);
    assert.equal(code, 2);
  };
  refuses(["counts"], /there is no question "counts"/);
  refuses(["enumerate", "--uniform"], /--uniform does not go with enumerate/);
  refuses(["count", "--weight=-1=2"], /--weight wants VARIABLE=W/);
  refuses(["count", "--weights", sample("weighted.cnf")], /weighted.cnf:4: expected a line such as/);
  refuses(["count", "--digits=0"], /--digits wants a whole number from 1/);
  refuses(["export"], /export needs --format/);
  refuses(["semiring"], /needs --module/);
  refuses(["semiring", "--module", fileURLToPath(new URL("./remedy.ts", import.meta.url))], /it lacks zero/);
});

Deno.test("a formula answers by name in one command, and a second question comes from the cache", async () => {
  using box = new Sandbox();
  const ask = async (...words) => (await box.run("query", sample("car.cnf"), ...words)).stdout;
  assert.equal(await ask("count", "--assume", "Tow bar, -Radio"), "2\n");
  const compilations = () => box.files("cache").filter((name) => /scpog|proof/.test(name));
  const cached = compilations();
  assert.ok(cached.length > 0);
  assert.equal(await ask("backbone", "--names"), "core Car\ndead Diesel\n");
  assert.equal(
    await ask("marginals", "--names", "--variables", "Heat pump,Petrol", "--weight", "Electric=0.9", "--digits", "3"),
    '"Heat pump" 0.310\nPetrol 0.0690\n',
  );
  assert.equal(
    await ask("marginals", "--format=csv", "--variables=4"),
    "variable,name,probability\n4,Tow bar,0.4\n",
  );
  assert.equal(
    await ask("sample", "--names", "--assume", "Heat pump, Radio"),
    'v Car Electric -Petrol -"Tow bar" "Heat pump" -Diesel Radio 0\n',
  );
  assert.equal(await ask("count", "--weight=Car=1,0", "--weight=1=2,0"), "20\n");
  assert.deepEqual(compilations(), cached);
  const { code, stderr } = await box.run("query", sample("car.cnf"), "--assume", "Petorl");
  assert.match(stderr, /no variable is named "Petorl"; nearest: Petrol/);
  assert.equal(code, 2);
});

Deno.test("where a folder cannot answer, the command in its message does", async () => {
  using box = new Sandbox();
  await box.run("certify", sample("gate.cnf"), "--out", "my proof");
  const { code, stderr } = await box.run("query", "my proof", "marginals", "--variables", "3 4");
  assert.equal(code, 2);
  const [, words] = /ask the formula itself: countersign (.*)/.exec(stderr);
  const { stdout } = await finished(
    box.spawn(["sh", "-c", `"$@" ${words}`, "sh", Deno.execPath(), ...commandLine([])]),
  );
  assert.equal(stdout, "3 2/5\n4 4/5\n");
});

Deno.test("words and integers print as values, and OPB has its own names", async () => {
  using box = new Sandbox({
    "f.smt2": `(declare-const w (_ BitVec 4)) (declare-const |n m| Int) (declare-const p Bool)
      (assert (= (bvmul w #x3) #x1)) (assert (<= (- 4) |n m| (- 3))) (assert (= p (= |n m| (- 4))))`,
    "f.opb": "* #variable= 3 #constraint= 1\n+2 x1 +1 x3 = 2 ;\n",
  });
  const ask = async (...words) => (await box.run("query", ...words)).stdout;
  assert.equal(await ask("f.smt2", "witness", "--names", "--assume=p"), 'v w=11 "n m"=-4 p 0\n');
  const { values } = JSON.parse(await ask("f.smt2", "sample", "--names", "--json", "--assume=n m=-3"));
  assert.deepEqual(values, { "w": "11", "n m": "-3", "p": false });
  assert.equal(await ask("f.smt2", "count", "--assume=n m=100"), "0\n");
  assert.equal(await ask("f.opb", "backbone", "--names"), "core x1\ndead x3\n");
});

Deno.test("names stay text in CSV, in SVG and on a terminal", async () => {
  using box = new Sandbox({ "f.cnf": 'c 1 =1+1\nc 2 <script>"&\\N\nc 3 \u001b[2J\np cnf 3 1\n1 2 3 0\n' });
  const ask = async (...words) => (await box.run("query", "f.cnf", ...words)).stdout;
  assert.deepEqual(parse(await ask("marginals", "--format=csv")).slice(1, 3).map((row) => row[1]), [
    "'=1+1",
    '<script>"&\\N',
  ]);
  const { document } = parseHTML(await ask("picture", "--names"));
  assert.equal(document.querySelector("script"), null);
  assert.ok([...document.querySelectorAll("text")].some(({ textContent }) => textContent.endsWith('<script>"&\\N')));
  assert.ok(!(await ask("marginals", "--names")).includes("\u001b"));
});

Deno.test("a query stops at its time limit, even while it prints", async () => {
  using box = new Sandbox({ "wide.cnf": "p cnf 200 1\n1 2 0\n" });
  const script = '"$@" query wide.cnf enumerate --timeout 1 >/dev/null';
  assert.equal((await finished(box.spawn(["sh", "-c", script, "sh", Deno.execPath(), ...commandLine([])]))).code, 3);
});

Deno.test("a proof that shares a constant 2^60 times still gives its samples", async () => {
  const doublings = Array.from({ length: 60 }, (_, i) => `${2 + 3 * i} p ${i + 3} ${i + 2} ${i + 2} 0`);
  const hints = doublings.map((line) => parseInt(line)).join(" ");
  const proof = ["1 p 2 0", ...doublings, "r 62", `200 a 62 0 1 ${hints} 0`, ""].join("\n");
  using box = new Sandbox({ "f.cnf": "p cnf 1 0\n", "f.scpog": proof });
  assert.match((await box.run("query", "f.cnf", "sample", "--proof=f.scpog", "--timeout=60")).stdout, /^v -?1 0\n$/);
});

Deno.test("the command and the library say what certify says, for a formula, cached or not, and for a folder", async () => {
  using box = new Sandbox({ "f.cnf": "p cnf 3 1\nc ind: 2 0\nc p weight 1 0.25 0\nw 2 0.5\n2 3 0\n" });
  const [file, folder, reading] = [box.path("f.cnf"), box.path("c"), "--default-weight=1"];
  const said = JSON.parse((await box.run("certify", file, reading, "--pipeline=direct", "--out=c", "--json")).stdout);
  assert.deepEqual([said.notes.length, said.warnings.length, said.trusted.length], [1, 1, 1]);
  const lines = `note: ${said.notes[0]}\ntrusted: ${said.trusted[0]}\n`;
  for (const path of [file, file, folder]) {
    const { stdout, stderr } = await box.run("query", path, reading, "--json", "--quiet");
    assert.deepEqual([JSON.parse(stdout), stderr], [{ count: "3/2" }, lines]);
  }
  const { stdout, stderr } = await box.run("query", file, "export", "--format=c2d", reading);
  assert.match(stdout, /^nnf /);
  assert.ok(stderr.includes(`warning: ${said.warnings[0]}\n`));
  const causes = (warnings) => warnings.map((text) => text.replace(/^.*?:(?=\d)/, ""));
  for (const [path, options] of [[file, { cache: false }], [folder, {}], [folder, { timeout: 600 }]]) {
    const { notes, warnings, trusted } = await query(path, { defaultWeight: "1", ...options });
    assert.deepEqual([notes, causes(warnings), trusted], [said.notes, causes(said.warnings), said.trusted]);
  }
});

scratchTest("the library's query checks its options, for a formula and for a folder", async (certify) => {
  for (const path of [sample("car.cnf"), await certify(sample("car.cnf"), "direct")]) {
    const refuses = (options, message) => assert.rejects(query(path, options), { name: "InputError", message });
    await refuses({ assume: [1] }, /query has no option "assume"/);
    await refuses({ quiet: false }, /query has no option "quiet"/);
    await refuses([1], /the options of query must be an object/);
    await refuses({ cache: "false" }, /cache of query must be true or false, not "false"/);
    await refuses({ jobs: 0 }, /jobs of query must be a whole number from 1/);
    await refuses({ keep: "Radio" }, /keep of query must be an array/);
    await refuses({ keep: ["Raido"], cache: false }, /no variable is named "Raido"/);
  }
});

Deno.test("best sums out the variables that it does not list, and a folder that lost a listed one refuses", async () => {
  using box = new Sandbox({ "f.cnf": "c 1 A\np cnf 3 2\nc p weight 1 3 0\nc p weight -1 1 0\n-1 2 0\n-1 3 0\n" });
  const ask = async (...words) => (await box.run("query", ...words)).stdout;
  assert.equal(await ask("f.cnf", "best"), "c o weight 3\nv 1 2 3 0\n");
  assert.equal(await ask("f.cnf", "best", "--variables=A", "--names"), "c o weight 4\nv -A 0\n");
  await box.run("certify", sample("gate.cnf"), "--out=c");
  assert.match((await box.run("query", "c", "best", "--variables=3")).stderr, /removed variable 3, which the answer/);
  assert.equal(await ask(sample("gate.cnf"), "best", "--variables=3"), "c o weight 3\nv -3 0\n");
});

Deno.test("a file of weights that leaves some out is refused, unless a flag keeps or drops those", async () => {
  const lines = (...pairs) =>
    pairs.map(([v, high, low]) => `c p weight ${v} ${high} 0\nc p weight -${v} ${low} 0\n`).join("");
  using box = new Sandbox({
    "f.cnf": `c 2 Pump\np cnf 4 1\nc p show 1 2 3 0\n${lines([1, 2, 3], [2, 5, 5])}1 2 0\n`,
    "part": lines([1, 7, 1]),
    "ones": lines([1, 7, 1], [2, 1, 1], [4, 1, 1]),
    "list": "c weights 7 1 1 1\n",
  });
  await box.run("certify", "f.cnf", "--pipeline=direct", "--out=c");
  for (const path of ["f.cnf", "c"]) {
    const ask = (...words) => box.run("query", path, ...words);
    const { code, stdout, stderr } = await ask("--weights=part");
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, /part: the file has no weight for variable 2 \(Pump\).*--keep-weights.*--uniform/);
    assert.equal((await ask("--weights=part", "--keep-weights")).stdout, "150\n");
    for (const words of [["part", "--uniform"], ["part", "--weight=Pump=1,1"], ["ones"], ["list"]]) {
      assert.equal((await ask("--weights", ...words)).stdout, "30\n");
    }
  }
  for (const words of [[], ["--weights=part", "--uniform"]]) {
    assert.match(
      (await box.run("query", "c", "--keep-weights", ...words)).stderr,
      /--keep-weights goes with --weights/,
    );
  }
});

Deno.test("an integer that can only be 0 is in each model that lists it", async () => {
  const text = `(declare-const p Bool) (declare-const z Int) (declare-const n Int) (declare-const h Int)
    (declare-projvar p z n) (assert (and p (= z 0) (= n 2) (= h 0)))`;
  using box = new Sandbox({ "f.smt2": text, "only.smt2": "(declare-const z Int) (assert (= z 0))" });
  const ask = async (...words) => (await box.run("query", "f.smt2", "--names", ...words)).stdout;
  assert.equal(await ask("enumerate"), "v p z=0 n=2 0\n");
  assert.equal(await ask("witness"), "v p z=0 n=2 h=0 0\n");
  assert.equal(await ask("sample", "--variables=n z"), "v n=2 z=0 0\n");
  assert.equal(await ask("best", "--variables=n"), "c o weight 1\nv n=2 0\n");
  assert.equal((await box.run("query", "only.smt2", "enumerate", "--names")).stdout, "v z=0 0\n");
  const queries = await query(text, { cache: false });
  assert.deepEqual([...queries.values(queries.mostProbable().model)], [["p", true], ["z", 0n], ["n", 2n]]);
  assert.deepEqual(["z=0", "z=1", "z=-1"].map((term) => queries.count({ assume: [term] })), ["1", "0", "0"]);
  assert.throws(() => queries.marginals({ variables: ["z"] }), /"z" is 0 in every model/);
});

Deno.test("names that are not UTF-8 are refused where they would be printed, and numbers still work", async () => {
  using box = new Sandbox();
  Deno.writeFileSync(box.path("f.cnf"), Buffer.from("c 1 Tür\nc 2 Dach\np cnf 2 1\n1 2 0\n", "latin1"));
  for (const words of [["marginals", "--format=csv"], ["enumerate", "--names"], ["--assume=Tür"]]) {
    const { code, stdout, stderr } = await box.run("query", "f.cnf", ...words);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, /not in UTF-8, so the name of variable 1 cannot be read/);
  }
  assert.equal((await box.run("query", "f.cnf", "marginals", "--assume=-Dach")).stdout, "1 1\n2 0\n");
  const queries = await query(box.path("f.cnf"), { cache: false });
  assert.throws(() => queries.values([1, 2]), /not in UTF-8/);
});
