/**
 * What a campaign itself costs: the time to plan many runs, and what measuring adds to a short one.
 *
 *     deno run --allow-read --allow-write --allow-env --allow-run --allow-sys dev/benchmarks/campaign.ts
 */
import { planCampaign } from "../../campaign/campaign.ts";
import { loadSpec } from "../../campaign/spec.ts";
import { supervise } from "../../orchestrator/jobs/supervise.ts";
import { CampaignFolder, script } from "../testing/campaigns.ts";

const SEEDS = [1, 2, 3, 4, 5];
const REPEATS = 21;

async function seconds(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

for (const instances of [1000, 10_000, 20_000]) {
  using folder = new CampaignFolder();
  for (let index = 0; index < instances; index++) folder.write(`${index}.cnf`, `p cnf ${index} 0\n`);
  folder.specify({ tools: { first: script("true"), second: script("false") }, seeds: SEEDS });
  const taken = await seconds(async () => planCampaign(await loadSpec(folder.specFile), { out: folder.out }));
  console.log(`Planning ${2 * SEEDS.length * instances} runs on ${instances} files: ${taken.toFixed(2)} s`);
}

using folder = new CampaignFolder();
const job = { command: ["sleep", "0.1"], folder: folder.out, directory: folder.root, limits: {} };
const bare: number[] = [], measured: number[] = [];
for (let repeat = 0; repeat < REPEATS; repeat++) {
  bare.push(await seconds(() => new Deno.Command("sleep", { args: ["0.1"] }).output()));
  const ending = await supervise(job);
  if (ending.kind !== "exited") throw new Error(`sleep ended as ${ending.kind}`);
  measured.push(ending.usage.wallSeconds);
}
for (const [name, times] of Object.entries({ "by itself": bare, "as a campaign's run": measured })) {
  const sorted = times.sort((a, b) => a - b).map((time) => (1000 * time).toFixed(1));
  console.log(`sleep 0.1 ${name}: least ${sorted[0]} ms, median ${sorted[REPEATS >> 1]} ms`);
}
