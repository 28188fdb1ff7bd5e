import { type Constraint, totalOf } from "../constraint.ts";

/** The index of the partial sums from which a constraint cannot be met. */
export const DEAD = -1;

/** Merges ascending sums with the same sums moved by `shift`, into 0 and those from 1 to `top`. */
function withShifted(sums: readonly bigint[], shift: bigint, top: bigint): bigint[] {
  const merged = [0n];
  const take = (sum: bigint): void => {
    if (sum > merged[merged.length - 1] && sum <= top) merged.push(sum);
  };
  let next = 0;
  for (const sum of sums) {
    const moved = sum + shift;
    while (next < sums.length && sums[next] <= moved) take(sums[next++]);
    take(moved);
  }
  while (next < sums.length) take(sums[next++]);
  return merged;
}

/**
 * A constraint as an automaton that reads its terms in their order, from the index 0 to the index 0. By term, the table
 * has at `2 * index + value` the index after its variable has that value. The first table is empty if nothing meets the
 * constraint. Undefined if it would take more than `limit` sums.
 *
 * Partial sums share an index if the same values of the later terms complete them. Such intervals can double with each
 * level up, and the sums that occur with each level down, so the two are grown towards each other.
 */
export function automatonOf({ terms, least, most }: Constraint, limit: number = Infinity): Int32Array[] | undefined {
  // Interval i starts at starts[i] and has indices[i]; of two with one start the later counts. This is right for every
  // sum that can occur at the level.
  let starts = [0n, least, most + 1n];
  let indices = [DEAD, 0, DEAD];
  const total = totalOf(terms);
  /** By level, as far as known: the sums that occur. */
  const occurring = [[0n]];
  const tables: Int32Array[] = [];
  let earlier = total;
  for (let level = terms.length - 1; level >= 0; level--) {
    const { coefficient, literal } = terms[level];
    earlier -= coefficient;
    for (let last = occurring.length - 1; last < level && occurring[last].length < starts.length; last++) {
      occurring.push(withShifted(occurring[last], terms[last].coefficient, total));
    }
    const sums = level < occurring.length ? occurring.pop()! : withShifted(starts, -coefficient, earlier);
    if ((limit -= sums.length) < 0) return undefined;

    const [newStarts, newIndices, table]: [bigint[], number[], number[]] = [[], [], []];
    let [without, within, ifFalse, ifTrue] = [0, 0, DEAD - 1, DEAD - 1];
    for (const sum of sums) {
      const raised = sum + coefficient;
      while (without + 1 < starts.length && starts[without + 1] <= sum) without++;
      while (within + 1 < starts.length && starts[within + 1] <= raised) within++;
      if (indices[without] === ifFalse && indices[within] === ifTrue) continue;
      ifFalse = indices[without];
      ifTrue = indices[within];
      newStarts.push(sum);
      if (ifFalse === DEAD && ifTrue === DEAD) newIndices.push(DEAD);
      else newIndices.push(table.push(literal > 0 ? ifFalse : ifTrue, literal > 0 ? ifTrue : ifFalse) / 2 - 1);
    }
    [starts, indices] = [newStarts, newIndices];
    tables.push(new Int32Array(table));
  }
  return tables.reverse();
}
