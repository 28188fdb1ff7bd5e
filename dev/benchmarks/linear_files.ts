/**
 * Times `exact` on OPB files beside PBCount, and Ganak on our encoding. Both must be on `PATH`.
 *
 *     deno run -A dev/benchmarks/linear_files.ts SECONDS FILE ...
 *
 * PBCount gets the constraints with numbered variables and no objective, since it reads neither names nor objectives.
 */
import { basename, resolve } from "node:path";
import { print, table } from "../../cli/terminal.ts";
import { writeDimacs } from "../../engines/dimacs/writer.ts";
import { selfCommand } from "../../system/self.ts";
import { MemorySink } from "../../trusted/base/bytes.ts";
import { isTrivial, type LinearProblem, mirrored, totalOf } from "../../trusted/links/shared/constraint.ts";
import { readInput } from "../../trusted/languages/input.ts";
import { timed } from "./timing.ts";

const GANAK = "ganak --mode 0 --maxcache 6000 --arjuncmsmult 0.1 --arjunoraclemult 0.1 --arjunbackwmaxc 50 " +
  "--tditers 50 --tdsteps 30000 --arjunextendmaxconfl 3000 f.cnf";
/** PBCount counts in floating point. */
const TOLERANCE = 1e-5;

function plainOpb({ variables, constraints = [] }: LinearProblem): string {
  const lines = constraints.filter((one) => !isTrivial(one)).flatMap((one) =>
    (one.least === one.most ? [one] : [one, mirrored(one)].filter(({ least }) => least > 0n)).map(
      ({ terms, least }) => {
        const sum = terms.map(({ coefficient, literal }) =>
          `${literal < 0 ? "-" : "+"}${coefficient} x${Math.abs(literal)}`
        );
        const bound = least - totalOf(terms.filter(({ literal }) => literal < 0));
        return `${sum.join(" ")} ${one.least === one.most ? "=" : ">="} ${bound} ;\n`;
      },
    )
  );
  return `* #variable= ${variables} #constraint= ${lines.length}\n${lines.join("")}`;
}

const [seconds, ...files] = Deno.args;
const directory = Deno.makeTempDirSync();
const rows = [["file", "exact s", "CPU", "PBCount s", "CPU", "Ganak s", "CPU", "count"]];
try {
  for (const file of files) {
    const read = async (linear: boolean): Promise<LinearProblem> =>
      (await readInput(Deno.readFileSync(file), { file, linear })).problem;
    const cnf = new MemorySink();
    writeDimacs(await read(false), cnf);
    Deno.writeFileSync(`${directory}/f.cnf`, cnf.bytes());
    Deno.writeTextFileSync(`${directory}/f.opb`, plainOpb(await read(true)));
    const ours = [...selfCommand(), "certify", resolve(file), "--no-cache"];
    const [row, counts]: [string[], number[]] = [[basename(file)], []];
    for (const command of [ours, ["pbcount", "--wf", "1", "--cf", "f.opb"], GANAK.split(" ")]) {
      const { output, wallSeconds, cpuSeconds } = await timed(command, directory, Number(seconds));
      const count = /^(?:c s exact arb int|s w?mc) (\S+)$/m.exec(output)?.[1];
      row.push(...count === undefined ? ["-", "-"] : [wallSeconds.toFixed(2), cpuSeconds.toFixed(2)]);
      if (count !== undefined) counts.push(Number(count));
    }
    const agree = counts.every((count) => Math.abs(count - counts[0]) <= TOLERANCE * counts[0]);
    if (!agree) Deno.exitCode = 1;
    rows.push([...row, agree ? counts[0]?.toPrecision(6) ?? "" : `DIFFER: ${counts.join(" ")}`]);
    console.error("%s", rows.at(-1)!.join(" "));
  }
} finally {
  Deno.removeSync(directory, { recursive: true });
}
print(table(rows));
