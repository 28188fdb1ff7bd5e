/**
 * Times `cubes` beside `exact` on this machine's cores, and projects the cubes' measured times onto more workers.
 *
 *     deno run -A benchmarks/cubes.ts CORPUS [--cubes=PER_WORKER,...] [NAME ...]
 *
 * Without names it tries the instances that CORPUS/expected.tsv has a count for and on which D4 is slow, and keeps
 * those that take `exact` over five seconds. Exits with 1 if two counts differ.
 */
import { print, table } from "../cli/terminal.ts";
import { certify, type CertifyOptions, type Result } from "../mod.ts";

const LEAST_SECONDS = 5;
const EXACT_LIMIT = 30;
const CUBES_LIMIT = 90;
const WORKERS = [16, 128];

const [corpus, ...words] = Deno.args;
if (corpus === undefined) throw new Error("Usage: benchmarks/cubes.ts CORPUS [--cubes=PER_WORKER,...] [NAME ...]");
const names = words.filter((word) => !word.startsWith("--"));
const settings = (words.find((word) => word.startsWith("--cubes="))?.split("=")[1] ?? "30").split(",").map(Number);

async function timed(file: string, options: CertifyOptions): Promise<Result & { seconds: number }> {
  const start = performance.now();
  return { ...await certify(file, { ...options, cache: false }), seconds: (performance.now() - start) / 1000 };
}

/** No schedule beats the longest job or an even share, and handing jobs to free workers needs at most their sum. */
function projections({ stages, seconds }: Result & { seconds: number }): string[] {
  const fanOut = stages.find(({ name }) => name === "fan-out")!;
  const { jobSeconds, longestJobSeconds } = fanOut.counters!;
  const serial = seconds - fanOut.seconds;
  return WORKERS.map((workers) =>
    [Math.max(jobSeconds / workers, longestJobSeconds), jobSeconds / workers + longestJobSeconds]
      .map((parallel) => (serial + parallel).toFixed(1)).join(" to ")
  );
}

const rows = [[
  "instance",
  "per worker",
  "cubes",
  "exact s",
  "cubes s",
  "speed-up",
  ...WORKERS.map((n) => `projected s on ${n}`),
]];
const speedUps = new Map(settings.map((setting): [number, number[]] => [setting, []]));
for (const line of Deno.readTextFileSync(`${corpus}/expected.tsv`).trim().split("\n").slice(1)) {
  const [group, name, count, d4Seconds] = line.split("\t");
  const likely = group !== "hashing" && count !== "-" && !(Number(d4Seconds) < 2);
  if (names.length > 0 ? !names.includes(name) : !likely) continue;
  const file = `${corpus}/${group}/${name}`;
  const exact = await timed(file, { timeout: EXACT_LIMIT });
  if (exact.status !== "certified" || (names.length === 0 && exact.seconds < LEAST_SECONDS)) continue;
  for (const setting of settings) {
    const set = { "split.cubesPerWorker": setting, "fan-out.patience": CUBES_LIMIT };
    const cubes = await timed(file, { pipeline: "cubes", timeout: CUBES_LIMIT, set });
    const done = cubes.status === "certified";
    if (done && cubes.count !== exact.count) throw new Error(`${name}: the counts differ`);
    const speedUp = exact.seconds / (done ? cubes.seconds : CUBES_LIMIT);
    speedUps.get(setting)!.push(speedUp);
    const parts = cubes.stages.find(({ name }) => name === "split")?.counters?.cubes ?? "-";
    const times = [exact.seconds.toFixed(1), done ? cubes.seconds.toFixed(1) : cubes.status, speedUp.toFixed(2)];
    rows.push([name, `${setting}`, `${parts}`, ...times, ...done ? projections(cubes) : WORKERS.map(() => "-")]);
  }
}
print(table(rows));
for (const [setting, values] of speedUps) {
  const mean = Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
  print(
    `${setting} cubes a worker: geometric mean speed-up ${
      mean.toFixed(2)
    }, a run without a count taken as ${CUBES_LIMIT} s`,
  );
}
print("The last two columns are projections: the same cubes, with no time in a queue.");
