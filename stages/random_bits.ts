import { z } from "zod";
import { sha256 } from "../trusted/base/digest.ts";
import { InputError, LimitError } from "../trusted/base/errors.ts";
import { derivedBits, hashedDigest } from "../trusted/links/shared/derived_bits.ts";
import { MIN_EPSILON, roundCount } from "../trusted/links/shared/estimate.ts";
import { randomBytesNeeded } from "../trusted/links/shared/hashing.ts";
import { shownVariables } from "../trusted/links/shared/shown_variables.ts";
import { artifacts, defineStage, optional } from "./api/stage.ts";
import { delta, type Draw, drawKind, randomBitsKind, seed, unweightedProblem } from "./hashing/shared.ts";

/** Enough for a support of 30,000 variables at the default delta, far beyond what dense XORs can be solved over. */
const MAX_BYTES = 2 ** 30;

/** Derives the bits from a seed and the finished formula, so that the checker can see that nobody chose them. */
export const randomBits = defineStage({
  name: "random-bits",
  summary: "Draws the random bits from which a formula's XORs are made.",
  options: z.object({
    delta,
    seed,
    rounding: z.boolean().default(false)
      .describe("Draw for far fewer rounds, in a form that CertCheck does not know"),
  }),
  inputs: { formula: artifacts.formula, given: optional(artifacts.givenBits) },
  outputs: { bits: randomBitsKind, draw: drawKind },
  cached: false,
  async run({ inputs: { formula, given }, outputs, options, note, freshSeed }) {
    const problem = unweightedProblem(formula);
    const support = shownVariables(problem).length;
    const roundsOf = (rounded: boolean): number => roundCount({ epsilon: MIN_EPSILON, delta: options.delta, rounded });
    const shorter = randomBytesNeeded(support, roundsOf(true));
    // Only a rounded certificate's own file is replayed in that form. Any other is for CertCheck, or an auditor's.
    const rounded = options.rounding && shorter < randomBytesNeeded(support, roundsOf(false)) &&
      (given === undefined || given.bytes().length === shorter);
    const rounds = roundsOf(rounded);
    const needed = randomBytesNeeded(support, rounds);
    const need = `${rounds} rounds over ${support} variables need ${needed} random bytes`;
    if (needed > MAX_BYTES) throw new LimitError(`${need}, and the limit is ${MAX_BYTES}; try --pipeline exact`);
    if (given !== undefined && options.seed !== undefined) {
      throw new InputError("the random bits can come from --seed or from --random-bits, but not from both");
    }
    const seed = `${options.seed ?? freshSeed}`;
    const bits = given?.bytes().subarray(0, needed) ?? derivedBits(hashedDigest(problem), seed, needed);
    if (bits.length < needed) throw new InputError(`${need}, and it has ${bits.length}`, { file: given!.name });
    outputs.bits.write(bits);
    const formulaSha256 = await sha256(formula.bytes());
    const draw: Draw = { seed: given ? undefined : seed, delta: options.delta, rounded, formulaSha256 };
    outputs.draw.write(JSON.stringify(draw));
    const origin = given
      ? `the file ${given.name}`
      : options.seed === undefined
      ? "the operating system"
      : `the seed ${seed}`;
    note(`random bits from ${origin}`);
  },
});
