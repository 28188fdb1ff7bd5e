import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { finished, pathFormula, Sandbox, testdata } from "./dev/testing/sandbox.ts";
import { certify, query, runPipeline, verify } from "./mod.ts";

const ROOT = import.meta.dirname;

async function output(box, ...command) {
  const { code, stdout, stderr } = await finished(box.spawn(command));
  assert.equal(code, 0, stderr);
  return stdout.trim();
}

function useOf(specifier) {
  return `import { certify, runPipeline } from "${specifier}";
    for (const run of [certify, runPipeline]) console.log((await run(${
    JSON.stringify(testdata("example.cnf"))
  })).count);`;
}

Deno.test("certify and verify return results, and a signal stops them", async () => {
  using box = new Sandbox();
  const options = { out: box.path("c"), cache: false, set: { "compile.cacheMegabytes": 8 } };
  assert.equal((await certify(testdata("weighted.cnf"), options)).count, "13/25");
  assert.equal((await verify(box.path("c"), { input: testdata("example.cnf") })).status, "rejected");
  await assert.rejects(certify(testdata("weighted.cnf"), { ...options, signal: AbortSignal.timeout(1) }), {
    name: "TimeoutError",
  });
});

Deno.test("an option that would be ignored is refused", async () => {
  const [file, folder] = [testdata("example.cnf"), testdata("certificates/direct")];
  const wrong = [null, 7, new Map([["expect", 1]]), { expect: false }, { exept: false }, { jobs: "x" }, { signal: 1 }];
  const results = [
    ...wrong.flatMap((options) => [certify(file, options), verify(folder, options), runPipeline(file, options)]),
    ...[{ cache: "false" }, { set: new Map() }, { proof: "zip" }, { dryRun: true }].map((options) =>
      certify(file, options)
    ),
    ...[{ expect: 18 }, { timeout: 1 }].map((options) => runPipeline(file, options)),
  ];
  for (const { status, message } of await Promise.all(results)) {
    assert.match(`${status} ${message}`, /^invalid-input .*option/);
  }
});

Deno.test("a formula may be held in memory: as clauses, text or bytes", async () => {
  using box = new Sandbox();
  const countOf = async (formula, options) => {
    const { count, message } = await certify(formula, { cache: false, ...options });
    return count ?? message;
  };
  const cnf = { variables: 3, clauses: [[1, 2], [-1, 3]], show: [1, 2], weights: { 1: 0.25, 2: [2, "1/3"] } };
  assert.equal(await countOf(cnf, { out: box.path("c") }), "25/12");
  assert.equal((await verify(box.path("c"), { input: cnf })).count, "25/12");
  assert.equal((await verify(box.path("c"), { input: { ...cnf, show: [1, 2, 3] } })).status, "rejected");
  assert.equal(await countOf("p cnf 2 1\n1 2 0\n"), "3");
  assert.equal(await countOf(Deno.readFileSync(testdata("weighted.cnf.xz"))), "13/25");
  assert.match(await countOf({ ...cnf, clauses: [[1, 0, 2]] }), /clauses\[0\] has 0/);
  assert.match(await countOf({ ...cnf, weights: { 1: "1 0\n1" } }), /the weight of 1 must be a number/);
  assert.match(await countOf({ ...cnf, shown: [1] }), /no key "shown"/);
  assert.match(await countOf({ ...cnf, weights: 0.5 }), /weights must be an object or a Map/);
  const circuit = await query(cnf, { cache: false });
  assert.equal(circuit.count({ weights: new Map([[1, [0, 1]]]) }), "2");
  assert.deepEqual([...circuit.marginals({ digits: 2 })], [[1, "0.28"], [2, "0.96"]]);
  await assert.rejects(query("p cnf 1 1\n2 0\n", { cache: false }), { name: "InputError" });
});

Deno.test("another Deno project can link to a checkout", async () => {
  using box = new Sandbox({
    "deno.json": JSON.stringify({ links: [ROOT], lock: false }),
    "use.ts": useOf("@countersign/countersign"),
  });
  assert.equal(await output(box, Deno.execPath(), "run", "-A", "use.ts"), "18\n18");
});

Deno.test("a program without any configuration can import mod.ts by its path", async () => {
  const formula = JSON.stringify(testdata("example.cnf"));
  using box = new Sandbox({
    "use.ts": `import { certify } from "${ROOT}/mod.ts"; console.log((await certify(${formula})).count);`,
  });
  assert.equal(await output(box, Deno.execPath(), "run", "-A", "use.ts"), "18");
});

const ignore = !Deno.env.get("COUNTERSIGN_TEST_INSTALL");

Deno.test(
  `npm 10 and 12 install a working command and the locked libraries, from git and from a tarball${
    ignore ? " (needs COUNTERSIGN_TEST_INSTALL=1)" : ""
  }`,
  { ignore },
  async () => {
    const { text, count } = pathFormula(2500);
    using box = new Sandbox({
      "f.cnf": text,
      "p.yaml": "{version: 1, stages: [{use: ./own.ts}, {use: read}, {use: compile}, {use: check}]}",
      "own.ts": `import { defineStage } from "countersign"; import { z } from "zod";
      export default defineStage({ name: "own", options: z.object({}), inputs: {}, outputs: {}, run(): void {} });`,
      "git10/package.json": "{}",
      "git12/package.json": "{}",
      "tarball/package.json": "{}",
      "tarball/use.ts": useOf("countersign"),
      "tarball/ask.mjs": `import { certify, query, verify } from "countersign";
      const { count } = await certify({ variables: 2, clauses: [[1, 2]] }, { out: process.argv[2] });
      const car = await query("node_modules/countersign/testdata/car.cnf");
      const [model] = car.samples({ assume: ["Heat pump"] });
      const asked = [car.count({ assume: ["Tow bar"] }), car.values(model).get("Electric"), car.backbone().dead[0]];
      car.export({ write() {} }, { format: "c2d" });
      [...car.models(), car.marginals({ digits: 2 }), car.mostProbable(), car.witness(), car.samples({ seed: 1 }).next()];
      const stopped = await certify("../f.cnf", { signal: AbortSignal.timeout(1) }).catch(({ name }) => name);
      console.log(count, (await verify(process.argv[2])).status, ...asked, (await car.picture()).includes("<svg"), stopped);`,
      "tarball/typed.mts": `import { artifacts, certify, defineStage, query } from "countersign";
      export const shares: Map<number, string> = (await query({ variables: 1, clauses: [] })).marginals({ digits: 3 });
      // @ts-expect-error A count is a string.
      export const count: number | undefined = (await certify("f.cnf")).count;
      // @ts-expect-error The stage has no such input.
      defineStage({ name: "own", inputs: { formula: artifacts.formula }, outputs: {}, run: ({ inputs }) => void inputs.cnf });`,
    });
    for (const name of (await output(box, "git", "-C", ROOT, "ls-files", "-co", "--exclude-standard")).split("\n")) {
      if (existsSync(`${ROOT}/${name}`)) cpSync(`${ROOT}/${name}`, box.path(`source/${name}`));
    }
    const shell = (script) => output(box, "sh", "-ec", script);
    await shell(
      "cd source; git init -q; git add .; git -c user.name=test -c user.email=test@localhost commit -qm test; npm pack",
    );
    // The commands are those that users copy.
    const command = (name, pattern) => pattern.exec(Deno.readTextFileSync(`${ROOT}/${name}`))[1];
    const install = command("docs/using/installation.md", /`npm (install [^`]*)GIT_URL`/);
    const [ci, ...others] = new Set(
      ["github", "gitlab"].map((name) => command(`workflows/${name}.yml`, /npm (ci .*)/)),
    );
    assert.deepEqual(others, []);
    await Promise.all([10, 12].map((version) =>
      shell(`npm install --silent --prefix npm${version} npm@${version}
        PATH=$PWD/npm${version}/node_modules/.bin:$PATH; cd git${version}
        npm ${install} --no-audit --package-lock-only "git+file://${box.path("source")}"; npm ${ci} --no-audit`)
    ));
    await shell("cd tarball; PATH=$PWD/../npm12/node_modules/.bin:$PATH; npm install --no-audit ../source/*.tgz");
    const locked = Object.keys(JSON.parse(box.read("source/deno.lock")).npm).map((id) => id.split("_")[0])
      .filter((id) => !/^(fast-check|pure-rand|playwright-core|@noble.hashes|pako|buffer|base64-js|ieee754)@/.test(id));
    for (const place of ["git10", "git12", "tarball"]) {
      const libraries = JSON.parse(await shell(`cd ${place}; npm query '#countersign *'`))
        .filter(({ name }) => !/^@?deno(\/|$)/.test(name));
      assert.deepEqual(new Set(libraries.map(({ pkgid }) => pkgid)), new Set(locked));
      for (const { name, path, inBundle } of libraries) {
        assert.ok(
          inBundle || name in JSON.parse(box.read("source/package.json")).dependencies,
          `${name} is not pinned`,
        );
        assert.ok(!inBundle || readdirSync(path).some((file) => /^LICENSE/.test(file)), `${name} lacks its licence`);
      }
    }
    // The installed command must find the Deno that came with it, and must need nothing from Deno's own cache.
    const bare = ["env", "PATH=/usr/bin:/bin", `DENO_DIR=${box.path("deno")}`];
    const installed = (place, ...words) => output(box, ...bare, `${place}/node_modules/.bin/countersign`, ...words);
    for (const place of ["git10", "git12", "tarball"]) {
      assert.equal(
        JSON.parse(await installed(place, "certify", "f.cnf", "--pipeline=p.yaml", "--no-cache", "--jobs=2", "--json"))
          .count,
        count,
      );
    }
    const cubes = ["--pipeline=cubes", "--set=split.cubesPerWorker=1", "--out=c"];
    assert.match(await installed("tarball", "certify", testdata("weighted.cnf.xz"), ...cubes), /frac 13\/25/);
    assert.match(await installed("tarball", "verify", "c"), /frac 13\/25/);
    assert.match(await installed("tarball", "draw", "approx"), /<svg/);
    assert.equal(await output(box, "sh", "-c", `cd tarball; "$0" run -A use.ts`, Deno.execPath()), "18\n18");
    await output(box, "sh", "-c", `cd tarball; "$0" check typed.mts`, Deno.execPath());
    const page = box.read("tarball/node_modules/countersign/dist/verifier.html");
    assert.match(page, /^pako:\s+\(The MIT License/m);
    assert.doesNotMatch(page, /registry|\.cache|node_modules\/\./);
    const asked = "3 certified 4 true 6 true TimeoutError";
    assert.equal(await shell("cd tarball; NO_COLOR=1 node ask.mjs by-node"), asked);
    assert.equal(
      await output(box, "sh", "-c", `cd tarball; NO_COLOR=1 "$0" run -A ask.mjs by-deno`, Deno.execPath()),
      asked,
    );
    await shell(`npm install --silent --prefix tsc typescript@5.9.3; cd tarball
      ../tsc/node_modules/.bin/tsc --strict --noEmit --module nodenext --target es2022 typed.mts >&2`);
  },
);
