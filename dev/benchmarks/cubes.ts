/**
 * Times `cubes` on this machine's cores beside `exact` on one.
 *
 *     deno run -A dev/benchmarks/cubes.ts speed [--repeats=N] [--set=STAGE.OPTION=VALUE] FILE ...
 *     deno run -A dev/benchmarks/cubes.ts scale [--workers=N,...] [--set=STAGE.OPTION=VALUE] FILE ...
 *
 * `speed` runs the two in turns and takes each one's median. `scale` splits for more workers than there are, runs those
 * cubes here, and projects their measured times onto that many. Either stops if two counts differ.
 */
import { basename, resolve } from "node:path";
import { print, table } from "../../cli/terminal.ts";
import type { Usage } from "../../orchestrator/jobs/pool.ts";
import { jobPaths } from "../../orchestrator/jobs/job_folder.ts";
import { selfCommand } from "../../system/self.ts";
import { resultIn } from "../../orchestrator/request/command_line.ts";
import { supervise } from "../../orchestrator/jobs/supervise.ts";
import type { Result } from "../../orchestrator/request/result.ts";

const LIMIT_SECONDS = 600;

const [mode, ...words] = Deno.args;
const files = words.filter((word) => !word.startsWith("--"));
const flag = (name: string): string | undefined => words.find((word) => word.startsWith(`--${name}=`))?.split("=")[1];
const repeats = Number(flag("repeats") ?? 1);
const crews = (flag("workers") ?? "16,128").split(",").map(Number);
const CUBES = ["--pipeline=cubes", ...words.filter((word) => word.startsWith("--set="))];
const counts = new Map<string, string | undefined>();

type Timed = Result & Usage;

async function timed(file: string, flags: readonly string[]): Promise<Timed> {
  const folder = Deno.makeTempDirSync();
  try {
    const command = [...selfCommand(), "certify", resolve(file), "--json", "--no-cache", ...flags];
    const ending = await supervise({ command, folder, directory: folder, limits: { seconds: LIMIT_SECONDS } });
    const result = resultIn(Deno.readTextFileSync(jobPaths(folder).stdout));
    if (ending.kind !== "exited" || result?.status !== "certified") throw new Error(`${file} ${flags}: no count`);
    if ((counts.get(file) ?? result.count) !== result.count) throw new Error(`${file}: the counts differ`);
    counts.set(file, result.count);
    console.error("%s", `${basename(file)} ${flags.join(" ")}: ${ending.usage.wallSeconds.toFixed(1)} s`);
    return { ...result, ...ending.usage };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

const median = (runs: Timed[]): Timed => runs.sort((a, b) => a.wallSeconds - b.wallSeconds)[(runs.length - 1) >> 1];
const fanOutOf = ({ stages }: Timed): Result["stages"][number] => stages.find(({ name }) => name === "fan-out")!;
const megabytes = ({ largestProcessBytes = NaN }: Timed): string => (largestProcessBytes / 2 ** 20).toFixed(0);

async function speed(): Promise<void> {
  const rows = [["instance", "exact s", "CPU", "MB", "cubes", "cubes s", "CPU", "MB", "speed-up"]];
  const figures = (run: Timed): string[] => [run.wallSeconds.toFixed(1), run.cpuSeconds!.toFixed(1), megabytes(run)];
  let product = 1;
  for (const file of files) {
    const runs: [exact: Timed[], cubes: Timed[]] = [[], []];
    for (let repeat = 0; repeat < repeats; repeat++) {
      runs[0].push(await timed(file, ["--jobs=1"]));
      runs[1].push(await timed(file, CUBES));
    }
    const [exact, cubes] = runs.map(median);
    const speedUp = exact.wallSeconds / cubes.wallSeconds;
    product *= speedUp;
    rows.push([
      basename(file),
      ...figures(exact),
      `${fanOutOf(cubes).counters!.parts}`,
      ...figures(cubes),
      speedUp.toFixed(2),
    ]);
  }
  print(`${table(rows)}\nSpeed-up, geometric mean: ${(product ** (1 / files.length)).toFixed(2)}`);
}

async function scale(): Promise<void> {
  const rows = [["instance", "workers", "cubes", "largest process MB", "serial s", "projected s"]];
  for (const file of files) {
    for (const workers of crews) {
      const run = await timed(file, [...CUBES, `--set=split.workers=${workers}`]);
      const fanOut = fanOutOf(run);
      const { parts, jobSeconds, longestJobSeconds } = fanOut.counters!;
      const serial = run.wallSeconds - fanOut.seconds;
      // No schedule beats the longest job or an even share, and handing jobs to free workers needs at most their sum.
      const bounds = [Math.max(jobSeconds / workers, longestJobSeconds), jobSeconds / workers + longestJobSeconds];
      const projection = bounds.map((parallel) => (serial + parallel).toFixed(1)).join(" to ");
      rows.push([basename(file), `${workers}`, `${parts}`, megabytes(run), serial.toFixed(1), projection]);
    }
  }
  print(`${table(rows)}\nThe last column is a projection from the measured jobs, with no time in a queue.`);
}

if (files.length === 0 || !["speed", "scale"].includes(mode)) throw new Error("Usage: cubes.ts speed|scale FILE ...");
await (mode === "speed" ? speed() : scale());
