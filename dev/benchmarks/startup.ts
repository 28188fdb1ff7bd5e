/**
 * Times a trivial formula, with an empty stage cache, beside an empty Deno program: started directly and as a task.
 *
 *     deno run -A dev/benchmarks/startup.ts
 */
import { print, table } from "../../cli/terminal.ts";
import { selfCommand } from "../../system/self.ts";
import { finished, Sandbox, testdata } from "../testing/sandbox.ts";

const ROUNDS = 15;

using box = new Sandbox({ "empty.ts": "", "f.cnf": "p cnf 3 1\n1 2 0\n" });
const deno = Deno.execPath();
const pairs = {
  "deno run": [[deno, "run", "empty.ts"], [...selfCommand(), "certify", "f.cnf"]],
  "deno task": [
    [deno, "task", "--eval", "deno run empty.ts"],
    [deno, "task", "--config", testdata("../deno.json"), "certify", box.path("f.cnf")],
  ],
};

async function milliseconds(command: readonly string[]): Promise<number> {
  box.env.COUNTERSIGN_CACHE = box.path(`cache-${crypto.randomUUID()}`);
  const start = performance.now();
  const { code, stderr } = await finished(box.spawn(command));
  if (code !== 0) throw new Error(stderr);
  return performance.now() - start;
}

/** The commands take turns, so that a change in the machine's load falls on all alike. */
async function medians(commands: readonly string[][]): Promise<number[]> {
  const times = commands.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, command] of commands.entries()) times[index].push(await milliseconds(command));
  }
  return times.map((own) => own.sort((left, right) => left - right)[ROUNDS >> 1]);
}

const rows = [["started by", "empty ms", "certify ms", "ratio"]];
for (const [name, commands] of Object.entries(pairs)) {
  const [empty, ours] = await medians(commands);
  rows.push([name, empty.toFixed(0), ours.toFixed(0), (ours / empty).toFixed(1)]);
}
print(table(rows));
