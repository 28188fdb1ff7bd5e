/**
 * Times a trivial formula, with an empty stage cache, beside an empty Deno program: started directly and as a task.
 *
 *     deno run -A benchmarks/startup.ts
 */
import { print, table } from "../cli/terminal.ts";
import { selfCommand } from "../orchestrator/self.ts";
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

async function medianMilliseconds(command: readonly string[]): Promise<number> {
  const times: number[] = [];
  while (times.length < ROUNDS) {
    box.env.COUNTERSIGN_CACHE = box.path(`cache-${crypto.randomUUID()}`);
    const start = performance.now();
    const { code, stderr } = await finished(box.spawn(command));
    times.push(performance.now() - start);
    if (code !== 0) throw new Error(stderr);
  }
  return times.sort((left, right) => left - right)[ROUNDS >> 1];
}

const rows = [["started by", "empty ms", "certify ms", "ratio"]];
for (const [name, commands] of Object.entries(pairs)) {
  const [empty, ours] = [await medianMilliseconds(commands[0]), await medianMilliseconds(commands[1])];
  rows.push([name, empty.toFixed(0), ours.toFixed(0), (ours / empty).toFixed(1)]);
}
print(table(rows));
