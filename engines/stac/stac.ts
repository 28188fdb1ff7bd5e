/**
 * STAC (Ge, Ma, Liu, Zhang and Ma): estimates a count from how many random XORs it takes to make the formula
 * unsatisfiable. It assumes, without proof, that d XORs do so with probability (1 - 2^-d)^count.
 */
import { type Parity, parityFromBits } from "../../trusted/links/shared/parity.ts";
import { Gallop } from "../hashing/gallop.ts";
import type { RandomBytes } from "../hashing/random_bits.ts";
import { normalQuantile, trialLimit, wilsonInterval } from "./statistics.ts";

/** A formula, in any logic, whose solutions are told apart by some bits. */
export interface ParityOracle {
  /** The names of those bits, as the XORs will give them back. */
  readonly support: Int32Array;
  /** Whether the formula has a solution that meets every XOR. Within a trial, all lists are prefixes of one. */
  satisfiable(parities: readonly Parity[], trial: number): boolean | Promise<boolean>;
}

export interface StacOptions {
  readonly epsilon: number;
  readonly delta: number;
  readonly random: RandomBytes;
}

export interface StacEstimate {
  /** 0 exactly when the formula is unsatisfiable. */
  readonly count: bigint;
  readonly trials: number;
  readonly queries: number;
}

/** Beyond this many XORs, -1 / ln(1 - 2^-d) is 2^d to within the precision of a double. */
const FLOATING_DEPTH = 50;

export async function stac(oracle: ParityOracle, { epsilon, delta, random }: StacOptions): Promise<StacEstimate> {
  let queries = 1;
  if (!await oracle.satisfiable([], 0)) return { count: 0n, trials: 0, queries };
  const z = normalQuantile(delta);
  const limit = trialLimit(epsilon, z);
  /** By trial: the least number of XORs that left no solution. */
  const depths: number[] = [];
  for (let trial = 1, total = 0;; trial++) {
    const parities: Parity[] = [];
    // Leap-frogging: depths cluster, so each search starts just below the mean of the earlier ones.
    const gallop = new Gallop({ holds: 0, fails: Infinity, guess: trial > 1 ? Math.floor(total / depths.length) : 1 });
    for (; gallop.boundary === undefined; queries++) {
      while (parities.length < gallop.next) {
        parities.push(parityFromBits(oracle.support, random((oracle.support.length >> 3) + 1), 0));
      }
      gallop.report(await oracle.satisfiable(parities.slice(0, gallop.next), trial));
    }
    depths.push(gallop.boundary);
    total += gallop.boundary;
    const middle = middleDepth(depths);
    if (middle === undefined) continue;
    const [low, high] = wilsonInterval(middle.share, trial, z);
    const [most, estimate, least] = [low, middle.share, high].map((q) => -Math.log(q));
    if (trial >= limit || (most < (1 + epsilon) * estimate && least > estimate / (1 + epsilon))) {
      return { count: countAt(middle.depth, middle.share), trials: trial, queries };
    }
  }
}

/**
 * The depth at which the share of unsatisfiable trials is nearest to a half, unless all trials ended alike. The paper
 * stops at any depth whose interval is narrow, but a single trial that ends early by chance makes a narrow one at a
 * depth far too low.
 */
function middleDepth(depths: readonly number[]): { depth: number; share: number } | undefined {
  const median = depths.toSorted((a, b) => a - b)[depths.length >> 1];
  return [median, median - 1]
    .map((depth) => ({ depth, share: depths.filter((reached) => reached <= depth).length / depths.length }))
    .filter(({ share }) => share > 0 && share < 1)
    .sort((a, b) => Math.abs(a.share - 0.5) - Math.abs(b.share - 0.5))[0];
}

/** The positive count for which `depth` XORs leave no solution with probability `share`. */
function countAt(depth: number, share: number): bigint {
  const floating = Math.min(depth, FLOATING_DEPTH);
  const count = Math.max(1, Math.round(Math.log(share) / Math.log1p(-(2 ** -floating))));
  return BigInt(count) << BigInt(depth - floating);
}
