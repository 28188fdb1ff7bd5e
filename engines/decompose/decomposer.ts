import { anneal } from "./anneal.ts";
import { dissect } from "./dissect.ts";
import { eliminateInOrder, type Elimination } from "./elimination.ts";
import type { Graph } from "./graph.ts";
import { kingOrder } from "./king.ts";
import { type Limits, minFill } from "./min_fill.ts";
import { TUNING } from "./tuning.ts";

const { cutsPerPiece, greedyShare, mostHalvings, mostNoise, temperature, ticksPerVertex, widestFront, widthShare } =
  TUNING;

/** A new start by min-fill with some noise. */
export function noisyStart(graph: Graph, random: () => number, limits: Limits): Elimination {
  return minFill(graph, { ...limits, noise: mostNoise * random(), random });
}

/** A new start by nested dissection, with separators of fewer than `most` vertices. */
export function dissectedStart(graph: Graph, random: () => number, limits: Limits, most: number): Elimination {
  const { tickLimit } = limits;
  const smallest = graph.length / 2 ** (mostHalvings * random());
  const { tiers, ticks } = dissect(graph, { smallest, cuts: cutsPerPiece, most, random, tickLimit: tickLimit / 3 });
  const found = minFill(graph, { ...limits, late: tiers, random, tickLimit: tickLimit - ticks });
  return { ...found, ticks: found.ticks + ticks };
}

/**
 * Looks for a cheap tree decomposition for as long as it is asked to. It makes new starts by min-fill, in King's order
 * and by nested dissection, and anneals the best.
 */
export class Decomposer {
  best: Elimination;
  private attempts = 0;

  /** Begins with min-fill and King's order, which are quick, within these limits. */
  constructor(private readonly graph: Graph, private readonly random: () => number, limits: Limits) {
    this.best = minFill(graph, { ...limits, random });
    this.consider(this.inKingOrder(limits.widest));
  }

  /** The best one so far, after about this many more ticks. */
  improve(ticks: number): Elimination {
    const { graph, random } = this;
    let left = ticks;
    // An attempt that runs out of ticks cannot be annealed, so new starts get all the ticks until one has finished.
    while (left > (this.best.isWhole ? 1 - greedyShare : 0) * ticks) left -= this.consider(this.attempt(left));
    if (left > 0 && this.best.isWhole) this.consider(anneal(graph, this.best, { temperature, random, ticks: left }));
    return this.best;
  }

  private attempt(tickLimit: number): Elimination {
    const { graph, random } = this;
    const turn = this.attempts++ % 4;
    if (turn === 3) return this.inKingOrder();
    if (turn === 1) return noisyStart(graph, random, { tickLimit });
    return dissectedStart(graph, random, { tickLimit }, this.best.width);
  }

  private inKingOrder(widest: number = widestFront): Elimination {
    const { graph, random, best } = this;
    return eliminateInOrder(graph, kingOrder(graph, random), Math.min(best.width, widest, widestFront));
  }

  /** Keeps an elimination if it is the cheapest so far. Returns the ticks that finding it took. */
  private consider(found: Elimination): number {
    const { best } = this;
    if (found.cost + widthShare * found.width < best.cost + widthShare * best.width) this.best = found;
    return found.ticks + ticksPerVertex * this.graph.length;
  }
}
