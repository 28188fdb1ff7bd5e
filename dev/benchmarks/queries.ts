/**
 * Times all marginals by name and 1,000 samples beside the count, each from an empty cache, and tests the answers.
 *
 *     deno run -A dev/benchmarks/queries.ts DIMACS_FILE ...
 *
 * Ten marginals are compared with counts under a unit clause. Each variable's frequency in the samples is compared with
 * its marginal by a binomial test; the column has the least p-value times the number of variables that were tested.
 */
import { basename, resolve } from "node:path";
import { print, table } from "../../cli/terminal.ts";
import { certify } from "../../mod.ts";
import { selfCommand } from "../../system/self.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import { plainText } from "../../trusted/languages/text.ts";
import { type Timed, timed } from "./timing.ts";

const LIMIT_SECONDS = 30;
const REPEATS = 3;
const SAMPLES = 1000;
const COMPARED = 10;

/** The answer goes to a file of its own, since a job's log is kept short. */
async function run(...words: string[]): Promise<Timed> {
  const file = Deno.makeTempFileSync();
  const command = ["sh", "-c", 'exec "$@" >"$0"', file, ...selfCommand(), ...words, "--no-cache", "--quiet"];
  const ran = { ...await timed(command, ".", LIMIT_SECONDS), output: Deno.readTextFileSync(file) };
  Deno.removeSync(file);
  return ran;
}

/** Twice the smaller tail. */
function pValue(successes: number, chance: number): number {
  if (chance === 0 || chance === 1) return +(successes === chance * SAMPLES);
  let [below, above, logChoices] = [0, 0, 0];
  for (let k = 0; k <= SAMPLES; logChoices += Math.log((SAMPLES - k) / ++k)) {
    const mass = Math.exp(logChoices + k * Math.log(chance) + (SAMPLES - k) * Math.log1p(-chance));
    if (k <= successes) below += mass;
    if (k >= successes) above += mass;
  }
  return Math.min(2 * below, 2 * above, 1);
}

function frequencyTest(samples: string, chances: readonly number[]): number {
  const successes = chances.map(() => 0);
  const lines = samples.trimEnd().split("\n");
  if (lines.length !== SAMPLES) throw new Error(`There are ${lines.length} samples`);
  for (const line of lines) for (const word of line.split(" ")) if (+word > 0) successes[+word - 1]++;
  const least = chances.reduce((lowest, chance, index) => Math.min(lowest, pValue(successes[index], chance)), 1);
  return Math.min(least * chances.filter((chance) => chance % 1 !== 0).length, 1);
}

/** How many agree, of variables that are spread over those that are neither core nor dead. */
async function agreeing(file: string, total: Rational, chances: readonly number[]): Promise<number> {
  const open = chances.flatMap((chance, index) => chance % 1 === 0 ? [] : index + 1);
  const variables = Array.from({ length: COMPARED }, (_, index) => open[Math.floor(index * open.length / COMPARED)]);
  const { marginals } = JSON.parse(
    (await run("query", file, "marginals", "--json", `--variables=${variables}`)).output,
  );
  const text = new TextDecoder().decode(await plainText(Deno.readFileSync(file), file))
    .replace(/^(p cnf \d+ )(\d+)/m, (_, start, clauses) => start + (+clauses + 1));
  let agreed = 0;
  for (const variable of variables) {
    const { count } = await certify(`${text}\n${variable} 0\n`, { cache: false });
    if (`${Rational.restored(count!).dividedBy(total)}` === marginals[variable]) agreed++;
  }
  return agreed;
}

const rows = [["model", "count s", "CPU", "marginals, times", "CPU", "samples, times", "CPU", "agree", "p"]];
for (const file of Deno.args.map((name) => resolve(name))) {
  const commands = [
    ["certify", file, "--json"],
    ["query", file, "marginals", "--names", "--digits=15"],
    ["query", file, "sample", `--limit=${SAMPLES}`, "--seed=1"],
  ];
  const runs = commands.map((): Timed[] => []);
  if (!(await run(...commands[0])).output.includes('"certified"')) continue;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const [index, words] of commands.entries()) runs[index].push(await run(...words));
  }
  const [count, marginals, samples] = runs.map((own) =>
    own.sort((a, b) => a.wallSeconds - b.wallSeconds)[REPEATS >> 1]
  );
  const chances = marginals.output.trimEnd().split("\n").map((line) => Number(line.split(" ").at(-1)));
  const ratios = [marginals, samples].flatMap((
    one,
  ) => [one.wallSeconds / count.wallSeconds, one.cpuSeconds / count.cpuSeconds]);
  rows.push([
    basename(file),
    ...[count.wallSeconds, count.cpuSeconds, ...ratios].map((figure) => figure.toFixed(2)),
    `${await agreeing(file, Rational.restored(JSON.parse(count.output).count), chances)} of ${COMPARED}`,
    frequencyTest(samples.output, chances).toPrecision(2),
  ]);
  console.error("%s", rows.at(-1)!.join(" "));
}
print(table(rows));
