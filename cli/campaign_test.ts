import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CampaignFolder, script } from "../dev/testing/campaigns.ts";
import { slurmTest } from "../dev/testing/slurm.ts";
import { ask } from "../system/programs.ts";
import { selfCommand } from "../system/self.ts";

const SMOKE = join(import.meta.dirname, "../workflows/smoke.yaml");

function start(folder, ...words) {
  const [program, ...args] = [...selfCommand(), "campaign", "--out", "out", ...words];
  return new Deno.Command(program, { args, cwd: folder.root, stdout: "piped", stderr: "piped" }).spawn();
}

async function campaign(folder, ...words) {
  const { code, stdout, stderr } = await start(folder, ...words).output();
  return { code, said: new TextDecoder().decode(stderr) + new TextDecoder().decode(stdout) };
}

/** The first four columns of the table. */
function answers(folder) {
  return folder.read("out/results.csv").trim().split("\n").map((line) => line.split(",", 4).join());
}

const SMOKE_ANSWERS = [
  "instance,tool,status,count",
  ...Object.entries({ "example": 18, "weighted": "13/25", "projected": 3, "projected-weighted": "9639/10000" })
    .flatMap(([name, count]) => ["exact", "direct"].map((tool) => `${name}.cnf,${tool},certified,${count}`)),
];

Deno.test("the smoke campaign certifies the examples, and keeps certificates and stage times", async () => {
  using folder = new CampaignFolder();
  const { code, said } = await campaign(folder, SMOKE);
  assert.equal(code, 0, said);
  assert.match(said, /\[1\/8, about \d+ \w+ left\]/);
  assert.deepEqual(answers(folder), SMOKE_ANSWERS);
  const { runs, tools } = JSON.parse(folder.read("out/results.json"));
  assert.ok(existsSync(join(folder.out, runs[0].folder, "files/manifest.json")));
  assert.ok(tools[0].stageSeconds.compile > 0);
  assert.match((await campaign(folder, SMOKE, "--dry-run")).said, /^8 runs: 8 done, 0 to make\n$/);
});

Deno.test("a campaign killed halfway takes its tools with it and resumes to the same answers", async () => {
  using folder = new CampaignFolder(Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`${n}.cnf`, `${n}\n`])));
  const hangOnFourth = `echo >> calls; if [ $(wc -l < calls) = 4 ]; then echo $$ > p; mv p stuck; exec sleep 60; fi`;
  const instances = ["*.cnf", { file: "6.cnf", expected: 7 }];
  folder.specify({ instances, tools: { cat: script(`${hangOnFourth}; cat "$1"`) } });
  const child = start(folder, "spec.yaml");
  while (!existsSync(join(folder.root, "stuck"))) await sleep(20);
  child.kill("SIGKILL");
  await child.output();
  const isAlive = async () =>
    /^\s*[^Z\s]/.test((await ask("ps", "-o", "stat=", "-p", folder.read("stuck").trim())).stdout);
  for (let tries = 0; await isAlive(); tries++, await sleep(50)) assert.ok(tries < 200, "the tool outlived it");

  const { code, said } = await campaign(folder, "spec.yaml");
  assert.match(said, /6 runs: 3 done, 3 to make/);
  assert.deepEqual(answers(folder).slice(1), [1, 2, 3, 4, 5, 6].map((n) => `${n}.cnf,cat,uncertified,${n}`));
  assert.match(said, /6.cnf: expected 7, cat 6/);
  assert.equal(code, 1);
});

Deno.test("the summary leads with failures, and --strict fails on one but not on a limit", async () => {
  using folder = new CampaignFolder({ "a.cnf": "1\n", "b.cnf": "2\n" });
  const tools = { cat: script(`cat "$1"`), floods: script("yes") };
  folder.specify({ tools, limits: { seconds: 60, output: "1K" } });
  const limited = await campaign(folder, "spec.yaml", "--strict", "--quiet");
  assert.equal(limited.code, 0);
  assert.match(limited.said, /^tool .* alone\ncat +2\/2 .* 2\n.*\nvirtual best +2\/2 /);
  folder.specify({ tools: { broken: script(`echo "no $1" >&2; exit 3`) } });
  const { code, said } = await campaign(folder, "spec.yaml", "--quiet");
  assert.match(said, /^Runs that failed: 2 of 2\n {2}broken on a.cnf and 1 more: Exit code 3: no /);
  assert.match(folder.read("out/report.html"), /<h2>2 of 2 runs failed[^]*<h2>No counts disagree/);
  assert.deepEqual([code, (await campaign(folder, "spec.yaml", "--strict")).code], [0, 1]);
});

slurmTest("a campaign that is submitted, left and collected gives the answers it gives locally", async () => {
  using folder = new CampaignFolder();
  const submitted = await campaign(folder, SMOKE, "--executor", "slurm", "--no-wait");
  assert.match(submitted.said, /Submitted 8 jobs in 4 tasks.*Runs unfinished/s);
  const { code, said } = await campaign(folder, SMOKE, "--executor", "slurm");
  assert.equal(code, 0, said);
  assert.doesNotMatch(said, /Submitted/);
  assert.deepEqual(answers(folder), SMOKE_ANSWERS);
});

slurmTest("a run cancelled in the queue is a failed row, and the same command makes it again", async () => {
  using folder = new CampaignFolder({ "a.cnf": "1\n" });
  const spec = { tools: { cat: script(`cat "$1"`) }, executor: "slurm" };
  folder.specify({ ...spec, slurm: { options: ["--hold"] } });
  const [name] = (await campaign(folder, "spec.yaml", "--no-wait")).said.match(/countersign-\w+/);
  await ask("scancel", `--name=${name}`);
  folder.specify(spec);
  assert.equal((await campaign(folder, "spec.yaml")).code, 4);
  assert.equal(answers(folder)[1], "a.cnf,cat,failed,");
  assert.match((await campaign(folder, "spec.yaml")).said, /1 lost last time/);
  assert.equal(answers(folder)[1], "a.cnf,cat,uncertified,1");
});

slurmTest("a pipeline without a memory limit asks Slurm for its default, in a folder of any name", async () => {
  using folder = new CampaignFolder({ "a.cnf": "p cnf 2 0\n" });
  folder.specify({ tools: { direct: { pipeline: "direct" } }, executor: "slurm", slurm: { options: ["--hold"] } });
  const words = ["spec.yaml", "--out", "a%jb\\c%20"];
  await campaign(folder, ...words, "--no-wait");
  const [id, memory] = (await ask("squeue", "--noheader", "--array", "--format=%i %m")).stdout.trim().split(" ");
  assert.equal(memory, "5018M");
  await ask("scontrol", "release", id);
  assert.equal((await campaign(folder, ...words, "--strict")).code, 0);
  assert.match(folder.read(`${words[2]}/results.csv`), /certified,4,/);
});
