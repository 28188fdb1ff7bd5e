import { type Constraint, totalOf } from "../../../links/shared/constraint.ts";

/** The two leaves of a decision diagram. */
export const NO = 0;
export const YES = 1;

/** Returns a node that tests `literal`. Its children differ. */
export type MakeNode = (literal: number, ifTrue: number, ifFalse: number) => number;

/** The sums of the earlier terms, both ends included, after which the rest of a constraint is the same node. */
interface Interval {
  readonly from: bigint;
  readonly to: bigint;
  readonly node: number;
}

/** How many of the ascending intervals start at or below `sum`. */
function startedBy(intervals: readonly Interval[], sum: bigint): number {
  let low = 0;
  for (let high = intervals.length; low < high;) {
    const middle = (low + high) >> 1;
    if (intervals[middle].from <= sum) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Builds the decision diagram that tests a constraint's terms in their order, and returns its root, or undefined if
 * `hasRoom`, which is asked for each interval, says no. A whole interval of sums shares a node, as in "A New Look at BDDs for
 * Pseudo-Boolean Constraints" by Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger.
 */
export function buildDiagram(
  { terms, least, most }: Constraint,
  make: MakeNode,
  hasRoom: () => boolean,
): number | undefined {
  const total = totalOf(terms);
  /** By level: the sum of the coefficients from there on. */
  const rests = [total];
  for (const { coefficient } of terms) rests.push(rests[rests.length - 1] - coefficient);
  /** By level: the intervals found so far, disjoint and ascending. */
  const levels = rests.map((): Interval[] => []);

  function find(level: number, sum: bigint): Interval | undefined {
    const rest = rests[level];
    if (sum > most) return { from: most + 1n, to: total, node: NO };
    if (sum + rest < least) return { from: 0n, to: least - rest - 1n, node: NO };
    if (sum >= least && sum + rest <= most) return { from: least, to: most - rest, node: YES };
    const interval = levels[level][startedBy(levels[level], sum) - 1];
    return interval !== undefined && sum <= interval.to ? interval : undefined;
  }

  // By level, the sum on the path from the root to the node that is being built.
  for (const path = find(0, 0n) ? [] : [0n]; path.length > 0;) {
    const level = path.length - 1;
    const sum = path[level];
    const { coefficient, literal } = terms[level];
    const without = find(level + 1, sum);
    const within = without && find(level + 1, sum + coefficient);
    if (without === undefined || within === undefined) {
      path.push(without === undefined ? sum : sum + coefficient);
      continue;
    }
    if (!hasRoom()) return undefined;
    const [from, to] = [within.from - coefficient, within.to - coefficient];
    levels[level].splice(startedBy(levels[level], sum), 0, {
      from: from > without.from ? from : without.from,
      to: to < without.to ? to : without.to,
      node: within.node === without.node ? within.node : make(literal, within.node, without.node),
    });
    path.pop();
  }
  return find(0, 0n)!.node;
}
