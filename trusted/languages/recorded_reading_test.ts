import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import * as fc from "fast-check";
import { Sandbox } from "../../dev/testing/sandbox.ts";
import { query, runPipeline, verify } from "../../mod.ts";
import { checkCertificate } from "../kernel/certificate.ts";

/** Files whose count depends on how they are read. */
const FILES = {
  short: "p cnf 3 2\n1 2 0\n",
  beyond: "p cnf 1 1\n1 2 0\n",
  cachet: "p cnf 2 1\nw 1 0.25\n1 2 0\n",
  typed: "c t mc\np cnf 3 1\nc ind 1 0\n1 2 3 0\n",
  dialect: "p cnf 2 1\ncr 1 0\n1 2 0\n",
  // By the header these are two names, and without it the variables 4 and 5 of five.
  names: "* #variable= 2 #constraint= 1\n+1 x4 +1 x5 >= 1 ;\n",
  unbounded: "(declare-const n Int)\n(assert (>= n 1))\n",
};
const flags = fc.record({
  ignoreHeader: fc.boolean(),
  defaultWeight: fc.constantFrom(undefined, "1/2", "1"),
  intBits: fc.constantFrom(undefined, 3, 4),
});

Deno.test("no field of the manifest's input gives a count that the caller's own flags do not", async () => {
  using box = new Sandbox(FILES);
  const seen = { trusted: 0, doubted: 0 };
  const run = (name, options) => runPipeline(box.path(name), { cache: false, jobs: 1, ...options });
  const fields = fc.record({ name: fc.string(), reading: fc.constantFrom(1, 2, 3), sha256: fc.constant("0") }, {
    requiredKeys: [],
  });
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(FILES)),
    fc.constantFrom("direct", "linear"),
    fc.tuple(flags, fc.option(flags, { freq: 2 }), fields, fc.constantFrom(1, 2, 2, 2), flags),
    async (name, pipeline, [makers, forged, { sha256, ...others }, version, callers]) => {
      rmSync(box.path("c"), { recursive: true, force: true });
      if ((await run(name, { ...makers, pipeline, out: box.path("c") })).status !== "certified") return;
      const manifest = JSON.parse(box.read("c/manifest.json"));
      const input = { ...manifest.input, ...forged, ...others, ...version === 1 && sha256 && { sha256 } };
      box.write("c/manifest.json", JSON.stringify({ ...manifest, version, input }));
      const checked = await checkCertificate(box.path("c"), callers).catch((error) =>
        assert.equal(error.name, "Rejection")
      );
      if (checked === undefined) return;
      seen[checked.misreading ? "doubted" : "trusted"]++;
      const { count } = await run(name, { ...callers, pipeline: "direct" });
      if (checked.misreading === undefined) assert.equal(`${checked.outcome.verdict.count}`, count);
    },
  );
  await fc.assert(property, { seed: 26, numRuns: 400 });
  assert.ok(seen.trusted > 30 && seen.doubted > 30, JSON.stringify(seen));
});

Deno.test("a folder that reads its input in its own way opens, but passes no gate and answers no question", async () => {
  using box = new Sandbox(FILES);
  for (
    const [name, pipeline, count] of [["names", "direct", "24"], ["names", "linear", "24"], ["short", "exact", "6"]]
  ) {
    await runPipeline(box.path(name), { pipeline, ignoreHeader: true, cache: false, out: box.path("c") });
    const { code, stdout } = await box.run("verify", "c");
    assert.equal(code, 0);
    assert.match(stdout, /\nc o certified, but the certificate rests on --ignore-header.*\n$/);
    for (const gate of [{ require: "exact" }, { expect: count }]) {
      assert.match((await verify(box.path("c"), gate)).message, /rests on --ignore-header/);
    }
    assert.equal((await verify(box.path("c"), { expect: count, ignoreHeader: true })).message, undefined);
    assert.deepEqual(await box.run("query", "c", "--quiet").then((ran) => [ran.code, ran.stdout]), [2, ""]);
    await assert.rejects(query(box.path("c")), /rests on --ignore-header/);
    assert.equal((await query(box.path("c"), { ignoreHeader: true })).count(), count);
  }
});
