/** Arranges a sparse step. Any order gives the same table, as long as it has every factor, variable and clause. */
import { type Buckets, type Hashing, hashingOf, inChunks, sortedCopy } from "./buckets.ts";
import { LimitError } from "../../base/errors.ts";
import { PLAN_LIMITS } from "../shared/table_plan.ts";
import type { Contraction, Job, KeyClause } from "./job.ts";
import { asSparse } from "./layouts.ts";
import { type Memory, sparseStride } from "./table.ts";

/** The first table is cut into tasks that make about this many rows, or into `LEAST_TASKS` if those are not too small. */
const TASK_ROWS = 8192;
/** Every two further variables of the bag are taken to double the rows, up to this many times. */
const MOST_GROWTH_BITS = 4;
const LEAST_TASKS = 32;
const LEAST_TASK_ROWS = 64;
/** The scratch that a move takes besides the batch that it fills. */
const COLUMNS_OF_A_MOVE = 6;

/** Pairs each row with those of a factor that agree with it on the bits of `shared`. */
export interface Pairing {
  readonly factor: number;
  readonly buckets: Buckets;
  readonly shared: Int32Array;
}

/** Gives each row those values of a new variable that satisfy the clauses. Without a variable, it only filters. */
export interface Extension {
  readonly bit?: number;
  readonly clauses: readonly KeyClause[];
}

export interface SparseJob extends Job {
  /** They lead from one empty row to the bag's rows. If the first is a pairing, each of its buckets is a task. */
  readonly moves: readonly (Pairing | Extension)[];
  /** Of the kept bits. */
  readonly merging: Hashing;
}

function powerOfTwoFrom(least: number): number {
  return least <= 1 ? 1 : 2 ** (32 - Math.clz32(Math.ceil(least) - 1));
}

export function sparseJob(contraction: Contraction, memory: Memory, words: number): SparseJob {
  const { summed, kept, width } = contraction;
  const factors = contraction.factors.map((table) => asSparse(table, memory, words));
  const moves: (Pairing | Extension)[] = [];
  const absent = new Set([...summed, ...kept]);
  let open = contraction.clauses;
  let tasks = 1;

  /** Takes the clauses that can now be tested. */
  function closed(): KeyClause[] {
    memory.meter.spendOnClauses(open);
    const groups = Object.groupBy(open, (clause) => clause.some((one) => absent.has(one >> 1)) ? "open" : "closed");
    open = groups.open ?? [];
    return groups.closed ?? [];
  }

  function pair(factor: number): void {
    const table = factors[factor];
    const shared = hashingOf(table.bits.filter((bit) => !absent.has(bit)), words);
    const { rows } = table;
    const growth = 1 << Math.min(absent.size - table.bits.length >> 1, MOST_GROWTH_BITS);
    // Rows of the first table that differ in a kept bit never add up, so tasks that are cut by those bits are disjoint.
    const isFirst = moves.length === 0;
    if (isFirst) {
      tasks = powerOfTwoFrom(Math.max(growth * rows / TASK_ROWS, Math.min(rows / LEAST_TASK_ROWS, LEAST_TASKS)));
    }
    const buckets = isFirst
      ? inChunks(table, hashingOf(kept, words), tasks, memory)
      : sortedCopy(table, shared, powerOfTwoFrom(rows), memory);
    moves.push({ factor, buckets, shared: shared.mask });
    for (const bit of table.bits) absent.delete(bit);
    const clauses = closed();
    if (clauses.length > 0) moves.push({ clauses });
  }

  /** The next variable is the one whose clauses are closest to being tested. */
  function extend(): void {
    const scores = new Map(absent.values().map((bit) => [bit, 0]));
    for (const clause of open) {
      const missing = clause.filter((literal) => absent.has(literal >> 1));
      const score = 1 << Math.max(20 - 2 * missing.length, 0);
      for (const literal of missing) scores.set(literal >> 1, scores.get(literal >> 1)! + score);
    }
    const [bit] = scores.entries().reduce((best, entry) => entry[1] > best[1] ? entry : best);
    absent.delete(bit);
    moves.push({ bit, clauses: closed() });
  }

  const largestFirst = [...factors.keys()].sort((left, right) => factors[right].rows - factors[left].rows);
  // A table that has every row, such as one of weights, prunes nothing.
  const late = largestFirst.slice(1).filter((factor) => factors[factor].rows === 2 ** factors[factor].bits.length);
  const early = largestFirst.filter((factor) => !late.includes(factor));
  const newBits = (factor: number): number => factors[factor].bits.filter((bit) => absent.has(bit)).length;
  for (; early.length > 0; early.sort((left, right) => newBits(left) - newBits(right))) pair(early.shift()!);
  while (absent.size > 0) extend();
  late.forEach(pair);
  const lookups = contraction.clauses.length / 32 + moves.length;
  if (moves.length * (words + factors.length + COLUMNS_OF_A_MOVE) + lookups * words > PLAN_LIMITS.sparseColumns) {
    throw new LimitError("a sparse step has too many tables, new variables and clauses");
  }
  const [stride, start] = [sparseStride(width, words), memory.allocate(0)];
  return { ...contraction, factors, moves, merging: hashingOf(kept, words), tasks, stride, start };
}
