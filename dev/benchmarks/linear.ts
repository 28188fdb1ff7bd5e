/**
 * Times both routes for pseudo-Boolean problems beside Ganak on our own encoding, then ours alone at ten times the size.
 *
 *     deno run -A dev/benchmarks/linear.ts [SECONDS [NAME]]
 *
 * Each run gets SECONDS of wall time (8 by default) and 4 GB. NAME keeps the instances whose name contains it. The exit
 * code is 1 if a run fails, two counts differ, neither route ends, or the better one takes more CPU time than its family
 * allows. Ganak spends most of a second on a tree decomposition however easy the formula is, which flatters small ratios.
 */
import { join } from "node:path";
import { print, table } from "../../cli/terminal.ts";
import { writeDimacs } from "../../engines/dimacs/writer.ts";
import { LocalPool } from "../../orchestrator/jobs/local_pool.ts";
import { selfCommand } from "../../system/self.ts";
import { MemorySink } from "../../trusted/base/bytes.ts";
import { parse } from "../../trusted/languages/opb/read.ts";
import { isInstalled } from "../testing/surroundings.ts";
import { dominoes, knapsack, langford, randomCover, sensorNetwork } from "./linear_families.ts";

/** `allowed` is the most time that the better route may take, as a multiple of Ganak's. Without it, Ganak is not run. */
const INSTANCES: readonly { name: string; text: () => string; allowed?: number }[] = [
  { name: "knapsack 20", text: () => knapsack(1, { items: 20, dimensions: 1, heaviest: 100 }), allowed: 1 },
  { name: "knapsack 30", text: () => knapsack(2, { items: 30, dimensions: 1, heaviest: 100 }), allowed: 1 },
  { name: "knapsack 18, 2 bounds", text: () => knapsack(3, { items: 18, dimensions: 2, heaviest: 20 }), allowed: 1 },
  { name: "cover, random 40", text: () => randomCover(1, { elements: 40, sets: 130 }), allowed: 3 },
  { name: "cover, Langford 8", text: () => langford(8), allowed: 3 },
  { name: "cover, dominoes 10x10", text: () => dominoes({ rows: 10, columns: 10 }), allowed: 3 },
  { name: "sensors 5", text: () => sensorNetwork(1, { sensors: 5, targets: 2, periods: 8 }), allowed: 3 },
  { name: "sensors 7", text: () => sensorNetwork(2, { sensors: 7, targets: 3, periods: 8 }), allowed: 3 },
  { name: "large knapsack 300", text: () => knapsack(2, { items: 300, dimensions: 1, heaviest: 100 }) },
  { name: "large cover, dominoes 100x10", text: () => dominoes({ rows: 100, columns: 10 }) },
  { name: "large sensors 50", text: () => sensorNetwork(1, { sensors: 50, targets: 20, periods: 8 }) },
];

/** The exit code with which `certify` reports a limit of its own. */
const LIMIT_REACHED = 3;

interface Run {
  /** Absent if the run reached a limit or failed, and then its time is a lower bound. */
  readonly count?: string;
  readonly failed: boolean;
  readonly seconds: number;
  readonly megabytes: number;
}

const [seconds = "8", wanted = ""] = Deno.args;
if (!isInstalled("ganak")) throw new Error("ganak is not on PATH");
const directory = Deno.makeTempDirSync({ prefix: "countersign-linear-" });
const executor = new LocalPool({ jobs: 1 });

async function measure(command: readonly string[]): Promise<Run> {
  const folder = join(directory, "job");
  const limits = { seconds: Number(seconds), memoryBytes: 4e9 };
  const ending = await executor.run({ command, folder, directory, limits });
  if (!("usage" in ending)) throw new Error(`${command[0]} was ${ending.kind}`);
  const count = /^c s exact arb int (\d+)$/m.exec(Deno.readTextFileSync(join(folder, "stdout")))?.[1];
  const failed = count === undefined && ending.kind === "exited" && ending.code !== LIMIT_REACHED;
  return { count, failed, seconds: ending.usage.cpuSeconds ?? NaN, megabytes: (ending.usage.peakBytes ?? NaN) / 1e6 };
}

function cell(run?: Run): string {
  return run === undefined ? "" : `${run.count ? "" : ">"}${run.seconds.toFixed(2)} s, ${run.megabytes.toFixed(0)} MB`;
}

/** A bound if one of the two did not end, and unknown if neither did. */
function ratio(ours: Run, ganak?: Run): string {
  if (ganak === undefined) return "";
  if (!ours.count && !ganak.count) return "?";
  return `${ours.count ? "" : ">"}${ganak.count ? "" : "<"}${(ours.seconds / ganak.seconds).toFixed(2)}`;
}

function verdictOf(ours: readonly Run[], ganak?: Run, allowed = Infinity): string {
  const runs = ganak === undefined ? ours : [...ours, ganak];
  if (runs.some((run) => run.failed)) return "A RUN FAILED";
  if (new Set(runs.flatMap((run) => run.count ?? [])).size > 1) return "COUNTS DIFFER";
  const best = Math.min(...ours.map((run) => run.count ? run.seconds : Infinity));
  if (best === Infinity) return "NO COUNT";
  return ganak === undefined || best <= allowed * ganak.seconds ? "met" : "MISSED";
}

const rows = [["instance", "exact", "diagrams", "ganak", "exact / ganak", "diagrams / ganak", "allowed", "verdict"]];
try {
  for (const { name, text, allowed } of INSTANCES.filter((instance) => instance.name.includes(wanted))) {
    const opb = new TextEncoder().encode(text());
    const cnf = new MemorySink();
    writeDimacs(parse(opb, { file: name }).asClauses().problem, cnf);
    Deno.writeFileSync(join(directory, "f.opb"), opb);
    Deno.writeFileSync(join(directory, "f.cnf"), cnf.bytes());
    const ours: Run[] = [];
    for (const pipeline of ["exact", "diagrams"]) {
      ours.push(await measure([...selfCommand(), "certify", "f.opb", "--no-cache", "--pipeline", pipeline]));
    }
    const ganak = allowed === undefined ? undefined : await measure(["ganak", "--fast", "f.cnf"]);
    const verdict = verdictOf(ours, ganak, allowed);
    if (verdict !== "met") Deno.exitCode = 1;
    rows.push([
      name,
      ...[...ours, ganak].map(cell),
      ...ours.map((run) => ratio(run, ganak)),
      `${allowed ?? ""}`,
      verdict,
    ]);
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
print(table(rows));
