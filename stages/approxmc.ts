import { z } from "zod";
import { approxmc } from "../engines/hashing/approxmc.ts";
import { sha256 } from "../trusted/base/digest.ts";
import { InputError } from "../trusted/base/errors.ts";
import { writeHashedProblem } from "../trusted/links/shared/hashing.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { artifacts, defineArtifact, defineStage } from "./api/stage.ts";
import { roundStorage } from "./hashing/round_files.ts";
import { type Draw, drawKind, epsilon, randomBitsKind, unweightedProblem } from "./hashing/shared.ts";

/** Counts by hashing, and logs the solutions and refutations that fix each round's estimate. */
export const approxmcStage = defineStage({
  name: "approxmc",
  summary: "Estimates a count with ApproxMC and writes its certificate.",
  options: z.object({
    epsilon,
    scratchMegabytes: z.int().positive().default(16_384).describe("Disk for the derivations of one round"),
  }),
  inputs: { formula: artifacts.formula, bits: randomBitsKind, draw: drawKind },
  outputs: {
    cnf: defineArtifact({ name: "hashed-cnf", file: "hashed.cnf" }),
    solutions: defineArtifact({ name: "hashed-solutions", file: "hashed.cert" }),
    rounds: defineArtifact({ name: "hashed-rounds", file: "rounds", folder: true }),
  },
  link: {
    kind: "approx",
    files: { formula: "outputs.cnf", bits: "inputs.bits", solutions: "outputs.solutions", rounds: "outputs.rounds" },
  },
  async run({ inputs, outputs, options, jobs, progress, record, scratch }) {
    const problem = unweightedProblem(inputs.formula);
    const { seed, delta, rounded, formulaSha256 }: Draw = JSON.parse(new TextDecoder().decode(inputs.draw.bytes()));
    if (formulaSha256 !== await sha256(inputs.formula.bytes())) {
      throw new InputError("the random bits were drawn for another formula; put random-bits after all preprocessing");
    }
    const bits = inputs.bits.bytes();
    const { scratchMegabytes } = options;
    record({ support: shownVariables(problem).length });
    outputs.cnf.write((sink) => writeHashedProblem(problem, sink));
    const { rounds, conflicts, recoveredXors, simplified } = await approxmc(problem, {
      solutions: outputs.solutions.sink(),
      storage: roundStorage({ output: outputs.rounds.path, scratch: scratch(), scratchMegabytes }),
    }, { ...options, delta, rounded, bits, jobs, progress: (done, rounds) => progress(`${done} of ${rounds} rounds`) });
    record({ rounds, conflicts, recoveredXors, simplified });
    const bitsFrom = seed === undefined ? "file" : "derived";
    const parameters = { epsilon: options.epsilon, delta, bitsFrom, seed, bitsSha256: await sha256(bits) };
    return { parameters: rounded ? { version: 2, ...parameters } : parameters };
  },
});
