import { z } from "zod";
import { randomBytes } from "../engines/hashing/random_bits.ts";
import { wordHash } from "../engines/smt/word_hash.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { roundCount } from "../trusted/links/shared/estimate.ts";
import { artifacts, defineStage } from "./api/stage.ts";
import { delta, epsilon, seed } from "./hashing/shared.ts";
import { readingOptions } from "./read.ts";

/** It claims no guarantee: the published analysis assumes, without proof, that some cell has just the right size. */
export const wordHashStage = defineStage({
  name: "word-hash",
  summary: "Estimates the count of an SMT-LIB file with Z3, by hashing slices of its words modulo primes.",
  options: z.object({
    epsilon,
    delta,
    seed,
    ...readingOptions,
    sliceBits: z.int().min(1).max(16).default(8).describe("The widest slice; 1 hashes with XORs alone"),
  }),
  inputs: { input: artifacts.input },
  outputs: {},
  cached: false,
  async run({ options, progress, record, ...services }) {
    const { withWordSolver } = await import("./smt/solver.ts");
    const rounds = roundCount(options);
    const onRound = (round: number): void => progress(`round ${round} of ${rounds}`);
    const count = await withWordSolver(services, async (solver) => {
      const found = await wordHash(solver, { ...options, rounds, onRound, random: randomBytes(options.seed) });
      record({ queries: solver.queries });
      return found;
    });
    return { type: "pmc", estimate: { count: Rational.of(count), satisfiable: count > 0n, guarantee: "none" } };
  },
});
