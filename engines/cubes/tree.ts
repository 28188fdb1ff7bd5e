/** The cubes of one piece: the top of the tree that the compiler would search, so that they add little to its work. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Strategy } from "../compile/strategy.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { Lookahead, type Rest } from "./lookahead.ts";
import { TUNING } from "./tuning.ts";

const { decisionsPerCube } = TUNING;

export type Cube = readonly number[];

export interface Leaf {
  readonly cube: Cube;
  /** A clause that the cube falsifies. */
  readonly refutation?: ClauseId;
  /** Of what it leaves, where the whole piece has 1. */
  readonly size: number;
}

interface Branch extends Rest, Leaf {
  children?: readonly Branch[];
}

export interface TreeOptions {
  readonly strategy: Strategy;
  /** How many open leaves are wanted. */
  readonly cubes: number;
  refutationOf(cube: Cube): ClauseId | undefined;
}

/** Always splits the leaf that looks hardest. Returns the leaves in order, positive branches first. */
export function growTree(problem: Problem, { strategy, cubes, refutationOf }: TreeOptions): Leaf[] {
  const lookahead = new Lookahead(problem);
  const root: Branch = { cube: [], refutation: refutationOf([]), ...lookahead.restUnder([], strategy) };
  /** The open leaves that have not been tried, hardest last. */
  const waiting = root.refutation === undefined ? [root] : [];
  let open = waiting.length;
  for (let left = decisionsPerCube * cubes; left > 0 && open < cubes && waiting.length > 0; left--) {
    const leaf = waiting.pop()!;
    const [variable] = leaf.candidates;
    if (variable === undefined) continue;
    const sides = [[...leaf.cube, variable], [...leaf.cube, -variable]]
      .map((cube) => ({ cube, refutation: refutationOf(cube) }));
    const isFork = sides.every(({ refutation }) => refutation === undefined);
    open--;
    leaf.children = sides.map(({ cube, refutation }) => {
      if (refutation !== undefined) return { cube, refutation, size: 0, candidates: [] };
      const rest = isFork ? lookahead.restUnder(cube, strategy) : lookahead.narrowed(leaf, cube, strategy);
      const child = { cube, ...rest };
      waiting.splice(waiting.findLastIndex(({ size }) => size <= child.size) + 1, 0, child);
      open++;
      return child;
    });
  }
  return leavesOf(root);
}

function leavesOf(root: Branch): Leaf[] {
  const leaves: Leaf[] = [];
  for (const stack = [root]; stack.length > 0;) {
    const { cube, refutation, size, children } = stack.pop()!;
    if (children === undefined) leaves.push({ cube, refutation, size: size && size / root.size });
    else stack.push(...children.toReversed());
  }
  return leaves;
}
