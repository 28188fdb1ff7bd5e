/** Takes all factors as one cluster, and multiplies and projects them in a single sweep from the top level down. */
import { DEAD } from "../../trusted/links/shared/linear/automaton.ts";
import { type Field, type Move, sweepLevels } from "../../trusted/links/shared/linear/layers.ts";
import type { Factors } from "./clusters.ts";
import { type Forest, LEAF, type Node, ZERO } from "./forest.ts";
import type { Work } from "./interleave.ts";
import type { Weights } from "./product.ts";

/** Numbers the nodes that a diagram can be at between its levels, and adds its moves to those of the levels. */
function addMoves(forest: Forest, root: Node, moves: Move[][], indices: Int32Array): void {
  const field = { word: 0, shift: 0, mask: 0 };
  let cut = [root];
  for (let level = forest.level(root); level !== LEAF;) {
    const below: Node[] = [];
    const next = new Int32Array(2 * cut.length).fill(DEAD);
    let nextLevel = LEAF;
    for (let edge = 0; edge < next.length; edge++) {
      const child = forest.child(cut[edge >> 1], level, edge & 1 ? 1 : 0);
      if (child === ZERO) continue;
      if (indices[child] >= below.length || below[indices[child]] !== child) indices[child] = below.push(child) - 1;
      next[edge] = indices[child];
      nextLevel = Math.min(nextLevel, forest.level(child));
    }
    const first = level === forest.level(root);
    moves[level].push({ field, next, width: below.length, first, last: nextLevel === LEAF });
    cut = below;
    level = nextLevel;
  }
}

function movesOf({ forest, roots }: Factors, levels: number): Move[][] {
  const moves = Array.from({ length: levels }, (): Move[] => []);
  const indices = new Int32Array(forest.size);
  for (const root of roots) addMoves(forest, root, moves, indices);
  return moves;
}

/**
 * The logarithm of a bound on the states of a sweep. A level has no more than the product of its
 * factors' widths, nor than there are assignments to the variables that its open factors have seen.
 */
export function sweepCost(factors: Factors, levels: number): number {
  const moves = movesOf(factors, levels);
  const open = new Map<Field, { bits: number; seen: number[] }>();
  const readers = moves.map((level) => level.length);
  let [bits, remembered, cost] = [0, 0, 0];
  moves.forEach((level, index) => {
    if (level.length > 0) remembered++;
    for (const { field, width, last } of level) {
      const state = open.get(field) ?? { bits: 0, seen: [] };
      open.set(field, state);
      bits += Math.log2(width) - state.bits;
      state.bits = Math.log2(width);
      state.seen.push(index);
      if (last) { for (const seen of state.seen) if (--readers[seen] === 0) remembered--; }
    }
    const here = Math.min(bits, remembered);
    cost = Math.max(cost, here) + Math.log2(1 + 2 ** -Math.abs(cost - here));
  });
  return cost;
}

/** The weighted count of factors whose leaves are 0 and 1, over the levels that have `weights`. None is hidden. */
export function* countBySweep(factors: Factors, weights: readonly (Weights | undefined)[]): Work<bigint> {
  if (factors.roots.includes(ZERO)) return 0n;
  const moves = movesOf(factors, weights.length);
  const levels = weights.flatMap((pair, level) =>
    pair === undefined ? [] : {
      moves: moves[level],
      weigh: typeof pair === "string" ? undefined : (weight: bigint, value: number) => weight * pair[value],
    }
  );
  return (yield* sweepLevels(levels, 1n, (first, second) => first + second)) ?? 0n;
}
