/**
 * Follows one long run of `certify`, and plots its memory and its decisions a second against time.
 *
 *     deno run -A --v8-flags=--heap-growing-percent=50 dev/benchmarks/long_run.ts FILE SECONDS MEMORY PLOT.svg
 */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { print, table } from "../../cli/terminal.ts";
import { filesUnder } from "../../system/files.ts";
import { startTaskThread } from "../../orchestrator/schedule/start.ts";
import { scheduled } from "../../orchestrator/schedule/scheduler.ts";
import { parseSize, sizeText } from "../../system/sizes.ts";

const SAMPLES = 60;

interface Sample {
  readonly minutes: number;
  readonly megabytes: number;
  readonly rate: number;
}

const [file, limit, size, plot] = Deno.args;
const [seconds, memory] = [Number(limit), parseSize(size, "MEMORY")];
const cache = Deno.makeTempDirSync();
Deno.env.set("COUNTERSIGN_CACHE", cache);
const samples: Sample[] = [];
let last = { time: 0, decisions: 0, text: "" };
let [peak, disk] = [0, 0];

function diskBytes(): number {
  try {
    const files = new Map(
      filesUnder(cache).map((name) => Deno.statSync(`${cache}/${name}`)).map(({ ino, size }) => [ino, size]),
    );
    return files.values().reduce((sum, bytes) => sum + bytes, 0);
  } catch {
    return 0;
  }
}

/** Each sample has the highest memory since the one before. */
function show(text: string): void {
  const time = performance.now() / 1000;
  if (Math.floor(time * 50) % 25 === 0) disk = Math.max(disk, diskBytes());
  peak = Math.max(peak, Deno.memoryUsage().rss);
  const decisions = Number(/(\d+) decisions/.exec(text)?.[1] ?? last.decisions);
  // A search that starts again counts from 0.
  if (decisions < last.decisions) last.decisions = 0;
  if (time < last.time + seconds / SAMPLES) return;
  samples.push({
    minutes: time / 60,
    megabytes: peak / 2 ** 20,
    rate: (decisions - last.decisions) / (time - last.time),
  });
  console.error(text);
  [last, peak] = [{ time, decisions, text }, 0];
}

const display = { show, clear(): void {}, warn: console.error };
const task = { kind: "certify", file, options: { memory } } as const;
const result = await scheduled(task, { seconds, memoryBytes: memory, display, thread: startTaskThread() });
const { user, system } = process.cpuUsage();
print(table([
  ["outcome", result.count ?? result.message!],
  ["last progress", last.text],
  ["CPU seconds", ((user + system) / 1e6).toFixed(0)],
  ["peak memory", sizeText(Math.max(peak, ...samples.map(({ megabytes }) => megabytes * 2 ** 20)))],
  ["peak disk", sizeText(disk)],
  ["counters", JSON.stringify(result.stages.find(({ name }) => name === "compile")?.counters)],
]));

const { document } = parseHTML("<html></html>") as unknown as { document: unknown };
const charts = ([["megabytes", "Resident memory, MB"], ["rate", "Decisions a second"]] as const).map((
  [y, label],
  row,
) =>
  `<g transform="translate(0 ${220 * row})">${
    Plot.plot({
      document: document as Plot.PlotOptions["document"],
      height: 220,
      marginLeft: 60,
      y: { label, zero: true, grid: true },
      marks: [Plot.line(samples, { x: "minutes", y })],
    }).outerHTML
  }</g>`
);
const frame = `xmlns="http://www.w3.org/2000/svg" width="640" height="440" style="background: white"`;
Deno.writeTextFileSync(plot, `<svg ${frame}>${charts.join("")}</svg>\n`);
Deno.removeSync(cache, { recursive: true });
Deno.exit(0);
