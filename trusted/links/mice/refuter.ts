import { IntList } from "../../base/int_list.ts";
import type { Meter } from "../../kernel/scanner.ts";

/** A stored clause is its size, the next clause in the watch list of each of its first two literals, and its literals. */
const NEXT = 1;
const LITERALS = 3;
/** The work of reaching a clause, beside that for its literals. */
const CLAUSE_WORK = 8;

/** Checks refutations by reverse unit propagation. MICE steps have no hints, so it watches two literals a clause. */
export class Refuter {
  /** Whether propagation alone refutes the clauses added since `reset`. */
  refuted = false;
  /** At `variables + literal`: 1 if true, -1 if false, otherwise 0. */
  private readonly values: Int8Array;
  /** At `variables + literal`: the first clause that watches it, or 0. */
  private readonly watches: Int32Array;
  private readonly arena = IntList.from([0]);
  private readonly trail = new IntList();

  constructor(private readonly variables: number, private readonly meter: Meter) {
    this.values = new Int8Array(2 * variables + 1);
    this.watches = new Int32Array(2 * variables + 1);
  }

  /** Forgets every clause, in time proportional to their number. */
  reset(): void {
    const { watches, variables, arena: { items, size } } = this;
    for (let clause = 1; clause < size; clause += LITERALS + items[clause]) {
      watches[variables + items[clause + LITERALS]] = watches[variables + items[clause + LITERALS + 1]] = 0;
    }
    this.arena.size = 1;
    this.backtrack(0);
    this.refuted = false;
  }

  /** Adds a clause that repeats no literal. With `scope`, only literals of the variables flagged there count. */
  add(literals: ArrayLike<number>, scope?: (variable: number) => boolean): void {
    const { arena, values, variables, watches } = this;
    if (this.refuted) return;
    this.meter.spend(CLAUSE_WORK + 2 * literals.length);
    arena.reserve(LITERALS + literals.length);
    const { items, size: clause } = arena;
    let size = 0;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i];
      if (scope !== undefined && !scope(Math.abs(literal))) continue;
      if (values[variables + literal] > 0) return;
      if (values[variables + literal] === 0) items[clause + LITERALS + size++] = literal;
    }
    if (size < 2) {
      this.refuted = size === 0 || !this.assume(items[clause + LITERALS]);
      return;
    }
    items[clause] = size;
    for (let side = 0; side < 2; side++) {
      items[clause + NEXT + side] = watches[variables + items[clause + LITERALS + side]];
      watches[variables + items[clause + LITERALS + side]] = clause;
    }
    arena.size += LITERALS + size;
  }

  /** Adds a clause if propagation refutes its negation, and tells whether it did. */
  derive(literals: Int32Array): boolean {
    if (this.refuted) return true;
    this.meter.spend(2 * literals.length);
    const kept = this.trail.size;
    const follows = literals.some((literal) => !this.assume(-literal));
    this.backtrack(kept);
    if (follows) this.add(literals);
    return follows;
  }

  /** Makes a literal true and propagates. False at a conflict. */
  private assume(literal: number): boolean {
    const { trail } = this;
    const value = this.values[this.variables + literal];
    if (value !== 0) return value > 0;
    this.assign(literal);
    for (let head = trail.size - 1; head < trail.size; head++) if (!this.visit(-trail.items[head])) return false;
    return true;
  }

  /** Finds another watch, a unit or a conflict for each clause that watches a false literal. */
  private visit(falsified: number): boolean {
    const { values, variables, watches, arena: { items } } = this;
    let clause = watches[variables + falsified];
    let consistent = true;
    let work = 0;
    watches[variables + falsified] = 0;
    while (clause !== 0) {
      const first = clause + LITERALS;
      const side = items[first] === falsified ? 0 : 1;
      const other = items[first + 1 - side];
      if (consistent && values[variables + other] <= 0) {
        const end = first + items[clause];
        let found = first + 2;
        while (found < end && values[variables + items[found]] < 0) found++;
        work += found - first;
        if (found < end) {
          items[first + side] = items[found];
          items[found] = falsified;
        } else if (values[variables + other] < 0) consistent = false;
        else this.assign(other);
      }
      const next = items[clause + NEXT + side];
      items[clause + NEXT + side] = watches[variables + items[first + side]];
      watches[variables + items[first + side]] = clause;
      clause = next;
      work += CLAUSE_WORK;
    }
    this.meter.spend(work);
    return consistent;
  }

  private assign(literal: number): void {
    this.values[this.variables + literal] = 1;
    this.values[this.variables - literal] = -1;
    this.trail.push(literal);
  }

  private backtrack(size: number): void {
    while (this.trail.size > size) {
      const literal = this.trail.pop();
      this.values[this.variables + literal] = this.values[this.variables - literal] = 0;
    }
  }
}
