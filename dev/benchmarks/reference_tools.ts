/**
 * Times proof generation and checking beside the reference tools, on D4's own circuits.
 *
 *     deno run -A dev/benchmarks/reference_tools.ts CORPUS [--cake] [NAME ...]
 *
 * Without names it takes the instances that CORPUS/expected.tsv says the reference chain finishes, but not at once.
 */
import { join, resolve } from "node:path";
import { geometricMean } from "../../campaign/report/statistics.ts";
import { selfCommand } from "../../system/self.ts";
import { type Timed, timed } from "./timing.ts";

const LIMIT_SECONDS = 60;
const CAKE_SECONDS = 20;
const LEAST_CHAIN_SECONDS = 0.7;

/** The reference's runs, one after the other, and ours for the same job. */
interface Pair {
  readonly theirs: readonly Timed[];
  readonly ours: Timed;
}

const [corpus, ...words] = Deno.args;
const names = words.filter((word) => word !== "--cake");
const directory = Deno.makeTempDirSync();

function run(command: readonly string[], seconds: number = LIMIT_SECONDS): Promise<Timed> {
  return timed(command, directory, seconds);
}

async function runOurs(args: readonly string[], expected: string): Promise<Timed> {
  const result = await run([...selfCommand(), ...args, "--json", "--jobs", "2"]);
  const { status, count, type } = JSON.parse(result.output);
  // Ganak's weighted counts are not always written as ours are.
  const isWrong = expected !== "-" && !type.includes("w") && count !== expected;
  if (status !== "certified" || isWrong) throw new Error(`${args.join(" ")} gave ${result.output}`);
  return result;
}

function total(runs: readonly Timed[], figure: "wallSeconds" | "cpuSeconds"): number {
  return runs.reduce((sum, one) => sum + one[figure], 0);
}

function megabytes(runs: readonly Timed[]): number {
  return Math.max(...runs.map((one) => one.megabytes));
}

function describe({ theirs, ours }: Pair): string {
  return [theirs, [ours]]
    .map((runs) => `${total(runs, "wallSeconds").toFixed(2)} s ${megabytes(runs).toFixed(0)} MB`.padStart(16)).join("");
}

function summarize(title: string, all: readonly Pair[]): void {
  const pairs = all.filter(({ theirs }) => total(theirs, "wallSeconds") >= 1);
  if (pairs.length === 0) return console.log(`${title}: the reference never needs a second`);
  const mean = (ratio: (pair: Pair) => number): string => geometricMean(pairs.map(ratio))?.toFixed(2) ?? "none";
  const speed = (figure: "wallSeconds" | "cpuSeconds"): string =>
    mean(({ theirs, ours }) => total(theirs, figure) / total([ours], figure));
  const memory = ({ theirs, ours }: Pair): number => megabytes([ours]) / megabytes(theirs);
  console.log(`${title}, on the ${pairs.length} instances where the reference needs a second or more:`);
  console.log(`  ${speed("wallSeconds")} times as fast (${speed("cpuSeconds")} in CPU time)`);
  console.log(`  ${mean(memory)} times the memory (at most ${Math.max(...pairs.map(memory)).toFixed(2)})`);
}

const rows = Deno.readTextFileSync(join(corpus, "expected.tsv")).trim().split("\n").map((row) => row.split("\t"))
  .filter(([, file, , , chain]) =>
    names.length > 0 ? names.some((name) => file.startsWith(name)) : Number(chain) >= LEAST_CHAIN_SECONDS
  );
const proving: Pair[] = [];
const checking: Pair[] = [];
const heads = ["generate+check", "certify", "cpog-check", "verify"];
console.log("instance".padEnd(24) + heads.map((head) => head.padStart(16)).join(""));
try {
  for (const [group, file, expected] of rows) {
    const formula = resolve(corpus, group, file);
    await run(["d4v2-mod", "--input", formula, "-m", "ddnnf-compiler", "--skolem", "on", "--dump-ddnnf", "f.snnf"]);
    const generate = await run([
      "cpog-generate",
      "-v",
      "1",
      "-m",
      "1000000",
      "-r",
      "5.0",
      formula,
      "f.snnf",
      "f.scpog",
    ]);
    const check = await run(["cpog-check", "-v", "2", "-n", "2", formula, "f.scpog"]);
    if (!check.output.includes("FULL-PROOF SUCCESS")) {
      console.log(`${file}: the reference tools did not finish`);
      continue;
    }
    const certify = await runOurs(["certify", formula, "--circuit", "f.snnf", "--no-cache", "--out", "out"], expected);
    proving.push({ theirs: [generate, check], ours: certify });
    checking.push({ theirs: [check], ours: await runOurs(["verify", formula, "f.scpog"], expected) });
    let line = file.padEnd(24) + describe(proving.at(-1)!) + describe(checking.at(-1)!);
    if (words.includes("--cake")) {
      const cake = await run(["cake_scpog", "out/compiled.cnf", "out/compiled.scpog"], CAKE_SECONDS);
      line += `  cake_scpog: ${
        cake.output.trim() || (cake.wallSeconds >= CAKE_SECONDS ? "out of time" : "NOT VERIFIED")
      }`;
    }
    console.log(line);
    Deno.removeSync(join(directory, "out"), { recursive: true });
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
summarize("Generating and checking", proving);
summarize("Checking the reference generator's proofs", checking);
