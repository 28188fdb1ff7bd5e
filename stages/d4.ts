import { join } from "node:path";
import { z } from "zod";
import { writeDimacs } from "../engines/dimacs/writer.ts";
import { MemorySink } from "../trusted/base/bytes.ts";
import { InputError } from "../trusted/base/errors.ts";
import { type Problem, problemType } from "../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { artifacts, defineStage } from "./api/stage.ts";
import { installed, lastLine } from "./outside/programs.ts";

/** The build that writes Skolem literals comes first. */
const NAMES = ["d4v2-mod", "d4v2", "d4"];
const FORMULA = "formula.cnf";
const SHOWN = "shown.txt";

/** Compiles with an installed D4. Nothing that it writes is trusted. */
export const d4 = defineStage({
  name: "d4",
  summary: "Compiles a formula with an installed D4.",
  options: z.object({
    program: z.string().min(1).optional().describe(`D4's name or path; the first of ${NAMES.join(", ")} if absent`),
  }),
  inputs: { formula: artifacts.formula },
  outputs: { circuit: artifacts.givenCircuit },
  // No key covers the program, and a kept circuit would still be refused after its D4 had been replaced.
  cached: false,
  async run({ inputs, outputs, options, scratch, tool }): Promise<void> {
    const program = installed(options.program ? [options.program] : NAMES, "https://github.com/crillab/d4v2");
    const problem = plain(inputs.formula.problem());
    const { count, starts } = problem.clauses;
    // Version 2 crashes on an empty clause.
    if (starts.subarray(0, count).some((start, i) => start === starts[i + 1])) return outputs.circuit.write("f 1 0\n");
    const text = new MemorySink();
    writeDimacs(problem, text);
    Deno.writeFileSync(join(scratch(), FORMULA), text.bytes());
    Deno.writeTextFileSync(join(scratch(), SHOWN), `${shownVariables(problem).join(",")}\n`);
    const { output: help } = await tool([program, "--help"]);
    const args = argumentsFor(help, outputs.circuit.path, problem.type === "pmc");
    if (args === undefined) throw new InputError(`${program} is no D4 that can write circuits, to judge by its --help`);
    const outcome = await tool([program, ...args]);
    if (outcome.code !== 0) throw new Error(`${program} ended with code ${outcome.code}: ${lastLine(outcome)}`);
  },
});

/** Drops the weights, which a circuit does not depend on. D4 needs a shown variable, and never writes an unused one. */
function plain(problem: Problem): Problem {
  const shown = new Uint8Array(problem.variables + 2).fill(1);
  shown.set(problem.shown);
  const type = problemType({ weighted: false, projected: shown.includes(0, 1) });
  return { ...problem, type, variables: problem.variables + 1, shown, weights: new Map(), factor: Rational.ONE };
}

/** The versions of D4 share a name and no flags. */
function argumentsFor(help: string, circuit: string, projected: boolean): string[] | undefined {
  if (help.includes("--dump-ddnnf")) {
    const skolem = projected && help.includes("--skolemize") ? ["--skolemize", "on"] : [];
    return ["--input", FORMULA, "-m", "ddnnf-compiler", ...skolem, "--dump-ddnnf", circuit];
  }
  if (help.includes("--dump-file")) return ["--input", FORMULA, "--dump-file", circuit];
  if (help.includes("-dDNNF")) return [FORMULA, "-dDNNF", `-out=${circuit}`, ...projected ? [`-fpv=${SHOWN}`] : []];
  return undefined;
}
