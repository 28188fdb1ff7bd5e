import { z } from "zod";
import { readCircuit } from "../engines/circuits/circuit_reader.ts";
import { writeDimacs } from "../engines/dimacs/writer.ts";
import { METHODS } from "../engines/prove/prove.ts";
import { InputError } from "../trusted/base/errors.ts";
import type { Input } from "../trusted/kernel/formula/input.ts";
import { Rejection } from "../trusted/kernel/rejection.ts";
import type { Circuit } from "../trusted/links/shared/circuit.ts";
import { artifacts, defineStage } from "./api/stage.ts";
import { proveCircuit } from "./circuit/prove_circuit.ts";

/** Proves that another compiler's circuit agrees with the formula, or refutes it. */
export const prove = defineStage({
  name: "prove",
  summary: "Proves that a circuit in D4's or c2d's format agrees with the formula.",
  options: z.object({
    method: z.enum(METHODS).default("structural")
      .describe("Follow the circuit's decisions, search it whole, or follow them down to small subcircuits"),
    monolithicSize: z.int().nonnegative().default(1000)
      .describe("The most edges, unfolded to a tree, of a subcircuit that the hybrid method searches whole"),
  }),
  inputs: { formula: artifacts.formula, circuit: artifacts.givenCircuit, input: artifacts.input },
  outputs: { cnf: artifacts.cnf, proof: artifacts.scpog },
  // Not streamed: these proofs check in a fraction of the time they take to find, and a thread would cost more memory.
  link: { kind: "scpog", files: { formula: "outputs.cnf", proof: "outputs.proof" } },
  async run({ subject, inputs, outputs, options, record }): Promise<void> {
    const problem = inputs.formula.problem();
    const file = inputs.circuit.name;
    outputs.cnf.write((sink) => writeDimacs(problem, sink));
    const given = await readCircuit(inputs.circuit.bytes(), file, problem);
    try {
      record(proveCircuit(problem, given, outputs.proof.sink(), { ...options, file }));
    } catch (error) {
      if (!(error instanceof Rejection && lacksHelpers(await subject.asClauses(), given.circuit))) throw error;
      const cause = "the circuit lacks the helper variables that encode this file's constraints as clauses";
      throw new InputError(`${cause}; compile plain CNF, or use the pipeline \`d4\``, { file });
    }
  },
});

/** A circuit over the user's variables alone may be right, and yet differ from a formula that counts helpers too. */
function lacksHelpers({ problem, userVariables }: Input, { variables, args }: Circuit): boolean {
  const isHelper = (argument: number): boolean => Math.abs(argument) > userVariables && argument <= variables;
  return problem.shown.includes(1, userVariables + 1) && !args.some(isHelper);
}
