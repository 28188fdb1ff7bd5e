import { z } from "zod";
import { randomBytes } from "../engines/hashing/random_bits.ts";
import { clauseOracle } from "../engines/stac/clause_oracle.ts";
import { stac } from "../engines/stac/stac.ts";
import { Rational } from "../formula/rational.ts";
import { artifacts, defineStage } from "./api/stage.ts";
import { delta, epsilon, seed, unweightedProblem } from "./hashing/shared.ts";

/** Epsilon and delta only say when to stop: the bound behind them rests on an assumption that nobody has proved. */
export const stacStage = defineStage({
  name: "stac",
  summary: "Estimates a count from satisfiability queries under random XORs.",
  options: z.object({ epsilon, delta, seed }),
  inputs: { formula: artifacts.formula },
  outputs: {},
  cached: false,
  async run({ inputs, options, record }) {
    const problem = unweightedProblem(inputs.formula);
    const random = randomBytes(options.seed);
    const { count, trials, queries } = await stac(clauseOracle(problem), { ...options, random });
    record({ trials, queries });
    return {
      estimate: { count: problem.factor.times(Rational.of(count)), satisfiable: count > 0n, guarantee: "none" },
    };
  },
});
