import { LimitError } from "../base/errors.ts";
import type { Clauses } from "./formula/problem.ts";
import { Assignment } from "./assignment.ts";
import type { Meter } from "./scanner.ts";

/** A clause's header stands just before its literals, at these distances from the first one. */
/** The identifier's low 32 bits, and the rest plus 1, which is `DELETED` once the clause is. */
const ID_HIGH = -4;
const ID_LOW = -3;
const NEXT = -2;
const SIZE_AND_MARK = -1;
const HEADER = 4;
const DELETED = 0;
const WORD = 2 ** 32;
/** A bucket's bound is in steps of this, so that it fits in a word. */
const BOUND_STEP = 1024;
const MAX_ARENA = 2 ** 31 - 1;

/** Where a clause's literals start in `ClauseStore.literals`, or 0 for no clause. Stale after the next `add`. */
export type ClauseReference = number;

function boundOf(id: number): number {
  return Math.min(id / BOUND_STEP, MAX_ARENA) | 0;
}

/** Clauses by positive identifier. Memory follows the clauses that are alive, however large the identifiers get. */
export class ClauseStore {
  /** Headers and literals, end to end. */
  literals = new Int32Array(1024);
  /** How many clauses are alive. */
  count = 0;
  /** Has room for every variable that was ever stored. Empty between steps. */
  readonly assignment: Assignment;
  private used = 0;
  /** How much of `used` belongs to deleted clauses. */
  private garbage = 0;
  /**
   * By hash of the identifier, two items: the newest living clause, which leads to the others through `NEXT`, and a
   * bound on their identifiers. Most searches that fail are for a recent identifier, and end at the bound.
   */
  private buckets = new Int32Array(256);
  /** There are 2 to this power of buckets. */
  private bucketBits = 7;
  /** Odd and random, so that no proof can choose identifiers that share a bucket. It affects speed alone. */
  private readonly salt = Math.random() * 2 ** 32 | 1;

  constructor(meter: Meter) {
    this.assignment = new Assignment(meter);
  }

  /** A store that holds these clauses under the identifiers 1, 2, ... */
  static of({ count, starts, literals }: Clauses, meter: Meter): ClauseStore {
    const store = new ClauseStore(meter);
    for (let i = 0; i < count; i++) store.add(i + 1, literals.subarray(starts[i], starts[i + 1]));
    return store;
  }

  /** Stores the first `size` literals, unchecked, with the caller's mark. False if `id` is taken or not positive. */
  add(id: number, clause: ArrayLike<number>, size: number = clause.length, marked: boolean = false): boolean {
    if (id <= 0 || this.find(id) !== 0) return false;
    if (this.used + HEADER + size > this.literals.length || 2 * this.count >= this.buckets.length) this.rebuild(size);
    const literals = this.literals;
    const reference = this.used + HEADER;
    let largest = 0;
    for (let i = 0; i < size; i++) largest = Math.max(largest, Math.abs(literals[reference + i] = clause[i]));
    this.assignment.reserve(largest);
    literals[reference + ID_LOW] = id;
    literals[reference + ID_HIGH] = Math.floor(id / WORD) + 1;
    literals[reference + SIZE_AND_MARK] = 2 * size + (marked ? 1 : 0);
    this.link(reference);
    this.used = reference + size;
    this.count++;
    return true;
  }

  find(id: number): ClauseReference {
    const literals = this.literals;
    const bucket = this.bucket(id);
    let reference = boundOf(id) > this.buckets[bucket + 1] ? 0 : this.buckets[bucket];
    while (reference !== 0 && (literals[reference + ID_LOW] !== (id | 0) || this.idAt(reference) !== id)) {
      reference = literals[reference + NEXT];
    }
    return reference;
  }

  /** Where the clause's literals end. */
  end(reference: ClauseReference): number {
    return reference + (this.literals[reference + SIZE_AND_MARK] >>> 1);
  }

  isMarked(reference: ClauseReference): boolean {
    return (this.literals[reference + SIZE_AND_MARK] & 1) === 1;
  }

  /** The clause's literals, without copying. Stale after the next `add`. */
  get(id: number): Int32Array | undefined {
    const reference = this.find(id);
    return reference === 0 ? undefined : this.literals.subarray(reference, this.end(reference));
  }

  /** False if there is no such clause. */
  delete(id: number): boolean {
    const reference = this.find(id);
    if (reference === 0) return false;
    const { literals, buckets } = this;
    let previous = buckets[this.bucket(id)];
    if (previous === reference) buckets[this.bucket(id)] = literals[reference + NEXT];
    else {
      while (literals[previous + NEXT] !== reference) previous = literals[previous + NEXT];
      literals[previous + NEXT] = literals[reference + NEXT];
    }
    literals[reference + ID_HIGH] = DELETED;
    this.garbage += HEADER + this.end(reference) - reference;
    this.count--;
    return true;
  }

  /** The living clauses' identifiers, oldest first. Do not `add` meanwhile. */
  *ids(): Generator<number> {
    for (let reference = HEADER; reference <= this.used; reference = this.end(reference) + HEADER) {
      if (this.literals[reference + ID_HIGH] !== DELETED) yield this.idAt(reference);
    }
  }

  /** How many words the clauses take, deleted ones included. */
  get words(): number {
    return this.used;
  }

  /** Changes every literal of every clause. */
  rename(rename: (literal: number) => number): void {
    const literals = this.literals;
    for (let reference = HEADER; reference <= this.used; reference = this.end(reference) + HEADER) {
      for (let i = reference, end = this.end(reference); i < end; i++) literals[i] = rename(literals[i]);
    }
  }

  private idAt(reference: ClauseReference): number {
    return (this.literals[reference + ID_HIGH] - 1) * WORD + (this.literals[reference + ID_LOW] >>> 0);
  }

  /** Neighbouring identifiers get neighbouring buckets, which keeps recent clauses in the processor's cache. */
  private bucket(id: number): number {
    const offset = Math.imul((id >>> this.bucketBits) + Math.imul(id / WORD, this.salt), this.salt) >>>
      (32 - this.bucketBits);
    return ((id + offset) << 1) & (this.buckets.length - 1);
  }

  private link(reference: ClauseReference): void {
    const id = this.idAt(reference);
    const bucket = this.bucket(id);
    this.buckets[bucket + 1] = Math.max(this.buckets[bucket + 1], boundOf(id));
    this.literals[reference + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = reference;
  }

  /** Drops deleted clauses, and leaves room for a clause of `size` literals and as much again as is alive. */
  private rebuild(size: number): void {
    const old = this.literals;
    const needed = this.used - this.garbage + HEADER + size;
    if (needed > MAX_ARENA) throw new LimitError(`the proof keeps more than ${MAX_ARENA} literals alive`);
    if (2 * needed > old.length) this.literals = new Int32Array(Math.min(MAX_ARENA, Math.ceil(2.5 * needed)));
    if (4 * this.count > this.buckets.length) this.buckets = new Int32Array(2 << ++this.bucketBits);
    else this.buckets.fill(0);
    const literals = this.literals;
    let used = 0;
    for (let start = 0, end = 0; start < this.used; start = end) {
      end = start + HEADER + (old[start + HEADER + SIZE_AND_MARK] >>> 1);
      if (old[start + HEADER + ID_HIGH] === DELETED) continue;
      const reference = used + HEADER;
      for (let i = start; i < end; i++) literals[used++] = old[i];
      this.link(reference);
    }
    this.used = used;
    this.garbage = 0;
  }
}
