import assert from "node:assert/strict";
import { z } from "zod";
import { Sandbox, testdata } from "../../dev/testing/sandbox.ts";
import { pipelineNames } from "./pipeline.ts";
import { routesOf } from "./plan.ts";
import { planAlone, prepare, sideRoutes } from "./prepare.ts";

Deno.test("every built-in pipeline can be planned", async () => {
  for (const name of pipelineNames()) assert.ok(routesOf(await planAlone(name)).every(({ steps }) => steps.length > 0));
});

const HASHING = "{use: random-bits}, {use: approxmc}";
const alternative = (name, stages = "{use: compile}") => `{name: ${name}, stages: [${stages}, {use: check}]}`;

Deno.test("a fault in a pipeline is reported at its line", async () => {
  using box = new Sandbox({ "empty.ts": "export const one = 1;" });
  const cases = [
    ["  - use: compiel", /:4: there is no stage "compiel": choose one of .*compile/],
    ["  - use: compile\n    option: {}", /:5: .*"option"/],
    ["  - use: compile\n    options:\n      cacheMegabytes: -1", /:6: cacheMegabytes: /],
    ["  - use: compile\n    options:\n      cache: 1", /:6: compile has no option "cache"; it has cacheMegabytes/],
    ["  - use: compile\n    inputs:\n      cnf: read", /:6: compile has no input "cnf"/],
    ["  - use: compile\n    inputs:\n      formula: later.formula", /:6: no earlier stage is named "later"/],
    ["  - use: compile\n  - use: split\n    inputs: { formula: compile.proof }", /:6: .* kind scpog, but formula/],
    ["  - uses: compile", /:4: .*Unrecognized key: "uses"/],
    ["  - name: mine", /:4: use: expected string, but there is none$/],
    ["  - compile", /:4: stages: write each as \{ use: NAME \}/],
    ["---\na: 1", /:4: a second document/],
    ["description:none\naccepts: [mc]", /:4: expected "KEY: VALUE"/],
    ["  - *other", /:4: there is no anchor/],
    ["  - use: fan-out", /:4: fan-out needs an artifact of the kind parts/],
    ["  - use: read", /:4: two stages are named "read"/],
    ["  - use: check\n  - { use: check, name: again }", /:5: a pipeline has only one check/],
    ["  - use: ./absent.ts", /:4: there is no module/],
    ["  - use: ./empty.ts", /:4: .*exports no stage/],
    [`alternatives:\n  - ${alternative("a")}`, /:4: alternatives: .*2/],
    [`alternatives:\n  - ${alternative("a")}\n  - ${alternative("a")}`, /:6: two alternatives are named "a"/],
    [`alternatives:\n  - ${alternative("a, after: 1")}\n  - ${alternative("b")}`, /:5: .* can have no after/],
    [`alternatives:\n  - ${alternative("a")}\n  - name: b\n    stages:\n      - use: read`, /:8: two stages/],
    [`alternatives:\n  - ${alternative("a", HASHING)}\n  - ${alternative("b")}`, /:5: .* cannot hash/],
    [`alternatives: [${alternative("a")}, ${alternative("b", HASHING)}, ${alternative("c", HASHING)}]`, /only one/],
    ["  - use: check\n\tname: x", /:5: Tabs/],
    [`a: &a [1, 1]\nb: [${"*a, ".repeat(200)}]`, /alias/],
    [`# ${"x".repeat(1 << 20)}`, /at most 1 MB/],
  ];
  for (const [rest, message] of cases) {
    await assert.rejects(planAlone(box.write("p.yaml", `version: 1\nstages:\n  - use: read\n${rest}\n`)), {
      name: "InputError",
      message,
    });
  }
});

Deno.test("flags override the YAML, and one that would be ignored is refused", async () => {
  const plan = (options) => prepare(testdata("example.cnf"), options).then(({ route }) => route);
  const { steps } = await plan({
    pipeline: "cubes",
    jobs: 7,
    set: { "fan-out.patience": "5", "fan-out.pipeline": "7" },
  });
  const options = Object.fromEntries(steps.map(({ name, options }) => [name, options]));
  assert.deepEqual([options.split.workers, options["fan-out"].patience, options["fan-out"].pipeline], [7, 5, "7"]);
  await assert.rejects(
    plan({ set: { "compile.cacheMegabytes": "much" } }),
    /--set compile.cacheMegabytes: expected number/,
  );
  await assert.rejects(plan({ set: { "nothing.here": "1" } }), /STAGE is one of read/);
  await assert.rejects(plan({ epsilon: 0.5 }), /exact has no use for --epsilon/);
  await assert.rejects(plan({ randomBits: testdata("example.cnf") }), /no use for --random-bits/);
});

Deno.test("only the options of the stages that read the file change how it is read", async () => {
  using box = new Sandbox({
    "own.yaml": "version: 1\nstages:\n  - { use: read, options: { intBits: 6 } }\n  - use: own\n",
  });
  const options = z.object({ defaultWeight: z.number().default(1), intBits: z.number().default(3) });
  const stages = [{ name: "own", options, inputs: {}, outputs: {}, run() {} }];
  const readingWith = async (request) =>
    (await prepare(testdata("example.cnf"), { pipeline: `${box.root}/own.yaml`, stages, ...request })).plan.reading;
  assert.deepEqual(await readingWith({}), { intBits: 6 });
  assert.deepEqual(await readingWith({ intBits: 4 }), { intBits: 4 });
  assert.deepEqual(await readingWith({ set: { "read.intBits": "5" } }), { intBits: 5 });
  await assert.rejects(readingWith({ intBits: 4, set: { "read.intBits": "5" } }), /both 5 and 4/);
});

Deno.test("auto has bounded tables for weights, unless the count must be exact", async () => {
  const sideNames = async (request) => {
    const prepared = await prepare(testdata("weighted.cnf"), { pipeline: "auto", jobs: 2, ...request });
    return sideRoutes(prepared, "wmc").map(({ name }) => name);
  };
  assert.deepEqual([await sideNames({}), await sideNames({ needsExact: true })], [["bounded"], []]);
});
