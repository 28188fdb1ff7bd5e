import { z } from "zod";
import { randomBytes } from "../engines/hashing/random_bits.ts";
import { wordOracle } from "../engines/smt/word_oracle.ts";
import { clauseOracle } from "../engines/stac/clause_oracle.ts";
import { type ParityOracle, stac } from "../engines/stac/stac.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { artifacts, defineStage, type Estimate, optional } from "./api/stage.ts";
import { delta, epsilon, seed, unweightedProblem } from "./hashing/shared.ts";
import { readingOptions } from "./read.ts";

/**
 * Asks our own solver about the pipeline's formula or, if it has none, Z3 about the user's SMT-LIB file. Epsilon and
 * delta only say when to stop: the bound behind them rests on an assumption that nobody has proved.
 */
export const stacStage = defineStage({
  name: "stac",
  summary: "Estimates a count from satisfiability queries under random XORs.",
  options: z.object({ epsilon, delta, seed, ...readingOptions }),
  inputs: { input: artifacts.input, formula: optional(artifacts.formula) },
  outputs: {},
  cached: false,
  async run({ inputs, options, record, ...services }) {
    const estimate = async (oracle: ParityOracle, factor: Rational): Promise<Estimate> => {
      const { count, trials, queries } = await stac(oracle, { ...options, random: randomBytes(options.seed) });
      record({ trials, queries });
      return { count: factor.times(Rational.of(count)), satisfiable: count > 0n, guarantee: "none" };
    };
    if (inputs.formula !== undefined) {
      const problem = unweightedProblem(inputs.formula);
      return { estimate: await estimate(clauseOracle(problem), problem.factor) };
    }
    const { withWordSolver } = await import("./smt/solver.ts");
    const found = await withWordSolver(services, (solver) => estimate(wordOracle(solver), Rational.ONE));
    return { type: "pmc", estimate: found };
  },
});
