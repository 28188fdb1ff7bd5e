import assert from "node:assert/strict";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { loadSpec } from "../campaign/spec.ts";
import { CampaignFolder } from "../dev/testing/campaigns.ts";
import { isInstalled, sharedFile } from "../dev/testing/surroundings.ts";
import { ask } from "../system/programs.ts";
import { selfCommand } from "../system/self.ts";

const here = (name) => join(import.meta.dirname, name);
const workflow = (name) => parse(readFileSync(here(name), "utf8"));
const SCRIPTS = {
  "github.yml": workflow("github.yml").jobs.certify.steps.find(({ name }) => name === "Certify").run,
  "gitlab.yml": workflow("gitlab.yml").certify.script.join("\n"),
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  Deno.test(`${name} keeps the certificates and fails on a changed count`, {
    ignore: !["bash", "git"].every(isInstalled),
  }, async () => {
    using repository = new CampaignFolder({
      "a b/-$x.cnf": "p cnf 2 1\n1 2 0\n",
      "a b/-$x.count": "3\r\n",
      "z.cnf": "p cnf 3 0\n",
      "node_modules/.bin/countersign": `#!/bin/sh\nexec '${selfCommand().join("' '")}' "$@"\n`,
    });
    const { root } = repository;
    chmodSync(join(root, "node_modules/.bin/countersign"), 0o755);
    const env = { GITHUB_STEP_SUMMARY: join(root, "summary.md"), COUNTERSIGN_CACHE: join(root, "cache") };
    const run = () => new Deno.Command("bash", { args: ["-eo", "pipefail", "-c", script], cwd: root, env }).output();
    await ask("git", "init", root);
    assert.equal((await run()).code, 1, "nothing to certify is no success");

    await ask("git", "-C", root, "add", "*.cnf", "*.count");
    assert.equal((await run()).code, 0);
    assert.match(repository.read("certificates/a b/-$x.cnf/manifest.json"), /scpog/);
    assert.match(repository.read("junit/a b/-$x.cnf.xml"), /failures="0"/);

    repository.write("a b/-$x.cnf", "p cnf 2 1\n1 0\n");
    assert.equal((await run()).code, 1);
    assert.match(repository.read("junit/a b/-$x.cnf.xml"), /<failure .*>expected 3, but the count is 2<\/failure>/);
    assert.match(repository.read("summary.md"), /not as expected \| 2 .*\n.*z.cnf \| certified \| 8 /);

    await ask("git", "-C", root, "mv", "a b/-$x.cnf", "renamed.cnf");
    const { code, stdout, stderr } = await run();
    assert.equal(code, 1, "a formula cannot shed its count by a new name");
    assert.match(new TextDecoder().decode(stderr), /^No formula for .*x.count/);
    assert.match(new TextDecoder().decode(stdout), /^Formula renamed.cnf\ns SATISFIABLE/);
  });
}

Deno.test("every shipped campaign spec loads", async () => {
  const names = readdirSync(here(".")).filter((name) => name.endsWith(".yaml"));
  assert.ok(names.includes("smoke.yaml"));
  for (const name of names) assert.ok(Object.keys((await loadSpec(here(name))).tools).length > 1, name);
});

const corpus = sharedFile("corpus");

for (
  const [spec, tools, programs, instances] of [
    // One instance is plain, and the other has weights on hidden variables.
    ["exact.yaml", "reference-chain,ganak", ["cpog-check", "ganak"], ["mc2022_track1_007", "mc2024_track4_014"]],
    ["hashing.yaml", "approxmc,approxmc-plain", ["approxmc"], ["s382_15_7"]],
  ]
) {
  Deno.test(`${spec} reads the answers of ${tools}`, { ignore: !corpus || !programs.every(isInstalled) }, async () => {
    using folder = new CampaignFolder({ "spec.yaml": readFileSync(here(spec), "utf8") });
    const { results } = await folder.run({ tools: [tools], instances }, { corpus });
    assert.deepEqual(results.runs.map((row) => row.agreement), Array(2 * instances.length).fill("right"));
  });
}
