/**
 * Compares the certified independent support with Arjun's, on formulas whose `c ind` lines are removed.
 *
 *     deno run -A dev/benchmarks/support.ts CORPUS [NAME ...]
 *
 * Without names it takes all of CORPUS/hashing. Either tool moves some free variables into a factor, so the sizes are
 * also compared with those counted in. Times are those of the whole process: ours include start-up and checking.
 */
import { join } from "node:path";
import { selfCommand } from "../../system/self.ts";
import { timed } from "./timing.ts";

const LIMIT_SECONDS = 15;
const PIPELINE = `version: 1
stages:
  - use: read
  - use: recover-gates
  - { use: b-plus-e, options: { goal: hashing } }
  - use: check
`;

interface Size {
  readonly shown: number;
  readonly free: number;
}

interface Support {
  /** Undefined after a time-out. */
  readonly size: Size | undefined;
  readonly seconds: number;
  readonly cpuSeconds: number;
}

const [corpus, ...names] = Deno.args;
const directory = Deno.makeTempDirSync();
const formula = join(directory, "formula.cnf");
const pipeline = join(directory, "support.yaml");

async function measure(command: readonly string[], sizeIn: (output: string) => Size | undefined): Promise<Support> {
  const { output, wallSeconds, cpuSeconds } = await timed(command, directory, LIMIT_SECONDS);
  return { size: sizeIn(output), seconds: wallSeconds, cpuSeconds };
}

function doublingsIn(factor: string): number {
  return BigInt(factor).toString(2).length - 1;
}

function ourSize(output: string): Size | undefined {
  if (output === "") return undefined;
  const { status, stages, reduced } = JSON.parse(output);
  if (status !== "certified") throw new Error(output);
  const { shown } = stages.find(({ name }: { name: string }) => name === "b-plus-e").counters;
  return { shown, free: doublingsIn(reduced.factor) };
}

function arjunSize(output: string): Size | undefined {
  const match = output.match(/final set size:\s*(\d+)[^]*MULTIPLY BY (\d+)/);
  return match === null ? undefined : { shown: Number(match[1]), free: doublingsIn(match[2]) };
}

/** Arjun refuses a repeated header, which some of these files have. */
function unprojected(text: string): string {
  const lines = text.split("\n").filter((line) => !line.startsWith("c"));
  const isHeader = (line: string): boolean => line.startsWith("p");
  return [lines.find(isHeader), ...lines.filter((line) => !isHeader(line))].join("\n");
}

function median(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2).toFixed(2);
}

const describe = ({ size, seconds }: Support): string =>
  (size ? `${size.shown}+${size.free}` : "-").padStart(10) + seconds.toFixed(2).padStart(7);

try {
  Deno.writeTextFileSync(pipeline, PIPELINE);
  const files = names.length > 0
    ? names
    : [...Deno.readDirSync(join(corpus, "hashing"))].map(({ name }) => name).sort();
  const pairs: { ours: Support; arjun: Support }[] = [];
  console.log(`${"".padEnd(34)}      ours      s     arjun      s`);
  for (const name of files) {
    Deno.writeTextFileSync(formula, unprojected(Deno.readTextFileSync(join(corpus, "hashing", name))));
    const flags = ["--pipeline", pipeline, "--json", "--no-cache"];
    const ours = await measure([...selfCommand(), "certify", formula, ...flags], ourSize);
    const arjun = await measure(["arjun", formula], arjunSize);
    pairs.push({ ours, arjun });
    console.log(name.padEnd(34) + describe(ours) + describe(arjun));
  }
  const both = pairs.filter(({ ours, arjun }) => ours.size !== undefined && arjun.size !== undefined);
  console.log(`Ours over Arjun's, on the ${both.length} of ${pairs.length} that both finish:`);
  const sizeRatios = (of: (size: Size) => number): number[] =>
    both.map(({ ours, arjun }) => Math.max(1, of(ours.size!)) / Math.max(1, of(arjun.size!)));
  console.log(`  size, median: ${median(sizeRatios(({ shown }) => shown))}`);
  console.log(`  size with free variables, median: ${median(sizeRatios(({ shown, free }) => shown + free))}`);
  for (const [clock, figure] of [["wall", "seconds"], ["CPU", "cpuSeconds"]] as const) {
    const total = (side: "ours" | "arjun"): number => both.reduce((sum, pair) => sum + pair[side][figure], 0);
    const ratios = both.map(({ ours, arjun }) => ours[figure] / Math.max(arjun[figure], 0.01));
    console.log(
      `  ${clock} time: ${median(ratios)} in the median, ${(total("ours") / total("arjun")).toFixed(2)} in total`,
    );
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
