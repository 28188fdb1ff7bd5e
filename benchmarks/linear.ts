/**
 * Times both routes for pseudo-Boolean problems beside Ganak on our own encoding, then ours alone at ten times the size.
 *
 *     deno run -A benchmarks/linear.ts [SECONDS [NAME]]
 *
 * Each run gets SECONDS (8 by default) and 4 GB. NAME keeps the instances whose name contains it. The exit code is 1
 * if two counts differ, or if the better route takes more CPU time than its family allows.
 */
import { join } from "node:path";
import { print, table } from "../cli/terminal.ts";
import { MemorySink } from "../formula/bytes.ts";
import { writeDimacs } from "../formula/dimacs_writer.ts";
import { readOpb } from "../formula/opb/encoder.ts";
import { LocalExecutor } from "../orchestrator/executors/local.ts";
import { selfCommand } from "../orchestrator/self.ts";
import { isInstalled } from "../testing/surroundings.ts";
import { dominoes, knapsack, langford, randomCover, sensorNetwork } from "./linear_families.ts";

/** `allowed` is the most time that the better route may take, as a multiple of Ganak's. */
const INSTANCES: readonly { name: string; text: () => string; allowed?: number }[] = [
  { name: "knapsack 18", text: () => knapsack(1, { items: 18, dimensions: 1, heaviest: 100 }), allowed: 1 },
  { name: "knapsack 30", text: () => knapsack(2, { items: 30, dimensions: 1, heaviest: 100 }), allowed: 1 },
  { name: "knapsack 24, 3 bounds", text: () => knapsack(3, { items: 24, dimensions: 3, heaviest: 50 }), allowed: 1 },
  { name: "cover, random 40", text: () => randomCover(1, { elements: 40, sets: 130 }), allowed: 3 },
  { name: "cover, Langford 8", text: () => langford(8), allowed: 3 },
  { name: "cover, dominoes 12x12", text: () => dominoes({ rows: 12, columns: 12 }), allowed: 3 },
  { name: "sensors 5, 8 periods", text: () => sensorNetwork(1, { sensors: 5, targets: 2, periods: 8 }), allowed: 3 },
  { name: "sensors 7, 8 periods", text: () => sensorNetwork(2, { sensors: 7, targets: 3, periods: 8 }), allowed: 3 },
  { name: "large knapsack 300", text: () => knapsack(2, { items: 300, dimensions: 1, heaviest: 100 }) },
  { name: "large cover, dominoes 120x12", text: () => dominoes({ rows: 120, columns: 12 }) },
  { name: "large sensors 50, 8 periods", text: () => sensorNetwork(1, { sensors: 50, targets: 20, periods: 8 }) },
];

interface Run {
  /** Absent if the run reached a limit, and then its time is a lower bound. */
  readonly count?: string;
  readonly seconds: number;
  readonly megabytes: number;
}

const [seconds = "8", wanted = ""] = Deno.args;
if (!isInstalled("ganak")) throw new Error("ganak is not on PATH");
const directory = Deno.makeTempDirSync({ prefix: "countersign-linear-" });
const executor = new LocalExecutor({ jobs: 1 });

async function measure(command: readonly string[]): Promise<Run> {
  const folder = join(directory, "job");
  const limits = { seconds: Number(seconds), memoryBytes: 4e9 };
  const ending = await executor.run({ command, folder, directory, limits });
  if (!("usage" in ending)) throw new Error(`${command[0]} was ${ending.kind}`);
  const count = /^c s exact arb int (\d+)$/m.exec(Deno.readTextFileSync(join(folder, "stdout")))?.[1];
  return { count, seconds: ending.usage.cpuSeconds ?? NaN, megabytes: (ending.usage.peakBytes ?? NaN) / 1e6 };
}

function cell(run?: Run): string {
  return run === undefined ? "" : `${run.count ? "" : ">"}${run.seconds.toFixed(2)} s, ${run.megabytes.toFixed(0)} MB`;
}

const rows = [["instance", "exact", "diagrams", "ganak", "better / ganak", "allowed", "verdict"]];
try {
  for (const { name, text, allowed } of INSTANCES.filter((instance) => instance.name.includes(wanted))) {
    const opb = new TextEncoder().encode(text());
    const cnf = new MemorySink();
    writeDimacs(readOpb(opb, { file: name }).problem, cnf);
    Deno.writeFileSync(join(directory, "f.opb"), opb);
    Deno.writeFileSync(join(directory, "f.cnf"), cnf.bytes());
    const ours: Run[] = [];
    for (const pipeline of ["exact", "diagrams"]) {
      ours.push(await measure([...selfCommand(), "certify", "f.opb", "--no-cache", "--pipeline", pipeline]));
    }
    const ganak = allowed === undefined ? undefined : await measure(["ganak", "--fast", "f.cnf"]);
    const counts = new Set([...ours, ganak].flatMap((run) => run?.count ?? []));
    const ratio = Math.min(...ours.map((run) => run.count ? run.seconds : Infinity)) / (ganak?.seconds ?? NaN);
    const verdict = counts.size > 1
      ? "COUNTS DIFFER"
      : allowed === undefined
      ? ""
      : ratio <= allowed
      ? "met"
      : "MISSED";
    if (verdict !== "" && verdict !== "met") Deno.exitCode = 1;
    const shownRatio = ganak === undefined ? "" : `${ganak.count ? "" : "<"}${ratio.toFixed(2)}`;
    rows.push([name, ...ours.map(cell), cell(ganak), shownRatio, `${allowed ?? ""}`, verdict]);
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
print(table(rows));
