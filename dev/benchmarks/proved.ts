/**
 * Times the proved checker on certificate folders without cubes: beside ours on the whole chain, and beside
 * `cake_scpog` on the SCPOG link, which is all that it covers.
 *
 *     deno run -A dev/benchmarks/proved.ts CERTIFICATE ...
 *
 * `cake_scpog` is stopped at a multiple of the proved checker's time, so the ratios to it are lower bounds.
 */
import { basename, resolve } from "node:path";
import { geometricMean } from "../../campaign/report/statistics.ts";
import { selfCommand } from "../../system/self.ts";
import { provedProgram } from "../../orchestrator/proved/program.ts";
import { cakeSettings } from "../../stages/outside/second_check.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import { INPUT_FILE, readManifest } from "../../trusted/kernel/manifest.ts";
import { type Timed, timed } from "./timing.ts";

const LIMIT_SECONDS = 600;
const CAKE = { leastSeconds: 2, multiple: 4, bytes: 8 * 2 ** 30 };

interface Row {
  readonly ours: Timed;
  readonly proved: Timed;
  readonly link: Timed;
  readonly cake: Timed;
}

async function measure(directory: string): Promise<Row> {
  const run = (command: string[], seconds: number = LIMIT_SECONDS): Promise<Timed> =>
    timed(command, directory, seconds);
  const { links, count } = readManifest(Folder.at(directory));
  const ours = await run([...selfCommand(), "verify", ".", "--jobs", "1", "--require", "exact"]);
  const proved = await run([provedProgram(), "--normalised", INPUT_FILE, ...links.map(({ files }) => files.proof)]);
  if (!ours.output.includes("c o certified\n") || proved.output !== `s PROVED ${count}\n`) {
    throw new Error(`${directory} is not accepted by both: ${ours.output}${proved.output}`);
  }
  const { formula, proof } = links.at(-1)!.files;
  const link = await run([provedProgram(), formula, proof]);
  const seconds = Math.max(CAKE.leastSeconds, CAKE.multiple * link.wallSeconds);
  const cake = await run(["env", ...cakeSettings(CAKE.bytes), "cake_scpog", formula, proof], seconds);
  if (cake.wallSeconds < seconds && !cake.output.includes("s VERIFIED")) console.log(`${directory}: not verified`);
  return { ours, proved, link, cake };
}

function summarize(title: string, ratios: readonly number[]): void {
  const figures = [geometricMean(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio?.toFixed(2));
  console.log(`${title}: ${figures[0]}, from ${figures[1]} to ${figures[2]}, over ${ratios.length}`);
}

const rows: Row[] = [];
console.log("".padEnd(32) + ["ours", "proved", "its SCPOG link", "cake_scpog"].map((s) => s.padStart(20)).join(""));
for (const path of Deno.args) {
  const row = await measure(resolve(path));
  rows.push(row);
  const cells = Object.values(row).map(({ cpuSeconds, megabytes }) =>
    `${cpuSeconds.toFixed(2)} s ${megabytes.toFixed(0)} MB`.padStart(20)
  );
  console.log(basename(path).padEnd(32) + cells.join(""));
}
const slow = rows.filter(({ ours, proved }) => Math.max(ours.wallSeconds, proved.wallSeconds) >= 1);
const slowLinks = rows.filter(({ link, cake }) => Math.max(link.wallSeconds, cake.wallSeconds) >= 1);
console.log(`Both checkers give the same count on all ${rows.length}. Where either side needs a second:`);
summarize("Proved over ours, CPU time", slow.map(({ ours, proved }) => proved.cpuSeconds / ours.cpuSeconds));
summarize("Proved over ours, memory", slow.map(({ ours, proved }) => proved.megabytes / ours.megabytes));
summarize("cake_scpog over proved, wall time", slowLinks.map(({ link, cake }) => cake.wallSeconds / link.wallSeconds));
summarize("cake_scpog over proved, CPU time", slowLinks.map(({ link, cake }) => cake.cpuSeconds / link.cpuSeconds));
