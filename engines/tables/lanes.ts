/** Unit propagation in 32 assignments at once. A set of them is a word, with a bit for each lane. */
import { lowestBit } from "../../trusted/base/bits.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";

/** A set of scopes, as bits. A clause counts if all its variables have a scope in common. */
export type ScopesOf = (variable: number) => number;

/** Twice the variable, plus the value that makes the literal true. */
type Code = number;

export class Lanes {
  /** Literals visited so far. */
  ticks = 0;
  private readonly starts: Int32Array;
  private readonly codes: Int32Array;
  /** By code: the clauses that have it, and the lanes in which it is true. */
  private readonly occurrences: Int32Array[];
  private readonly truth: Int32Array;
  /** The codes that are true in some lane. */
  private readonly touched = new IntList();
  /** Pairs of a code and the lanes in which a probe made it true. */
  private readonly probed = new IntList();
  /** By clause: `round` if it does not count, and `-round` if it does. */
  private readonly standing: Int32Array;
  private round = 0;
  private scopesOf: ScopesOf = () => 1;

  constructor({ variables, clauses }: Problem) {
    this.starts = clauses.starts;
    this.codes = clauses.literals.map((literal) => 2 * Math.abs(literal) + +(literal > 0));
    const lists = Array.from({ length: 2 * variables + 2 }, (): number[] => []);
    for (let clause = 0; clause < clauses.count; clause++) {
      for (let i = this.starts[clause]; i < this.starts[clause + 1]; i++) lists[this.codes[i]].push(clause);
    }
    this.occurrences = lists.map((list) => Int32Array.from(list));
    this.truth = new Int32Array(lists.length);
    this.standing = new Int32Array(clauses.count);
  }

  /** Where the values that the next probe finds will start. */
  get mark(): number {
    return this.probed.size;
  }

  confine(scopesOf: ScopesOf): void {
    this.scopesOf = scopesOf;
    this.round++;
  }

  /** The clauses that count and have the variable, each weighed by the share of assignments that it excludes. */
  activityOf(variable: number): number {
    const { starts, standing, round } = this;
    let activity = 0;
    for (let code = 2 * variable; code <= 2 * variable + 1; code++) {
      for (const clause of this.occurrences[code]) {
        if (standing[clause] === round || (standing[clause] !== -round && !this.counts(clause))) continue;
        activity += 1 / (1 << Math.min(starts[clause + 1] - starts[clause], 30));
      }
      this.ticks += this.occurrences[code].length;
    }
    return activity;
  }

  withoutValue(variable: number): number {
    return ~(this.truth[2 * variable] | this.truth[2 * variable + 1]);
  }

  /** Finds what a value implies in some lanes, and changes none of them. Returns the lanes in which it fails. */
  probe(variable: number, value: number, lanes: number): number {
    const { truth, probed, starts, codes, standing, round } = this;
    const start = probed.size;
    let [failed, ticks] = [0, 0];
    this.imply(2 * variable + value, lanes);
    for (let head = start; head < probed.size; head += 2) {
      const clauses = this.occurrences[probed.items[head] ^ 1];
      const changed = probed.items[head + 1] & ~failed;
      for (let index = 0; index < clauses.length && changed !== 0; index++, ticks++) {
        const clause = clauses[index];
        if (standing[clause] === round || (standing[clause] !== -round && !this.counts(clause))) continue;
        // The lanes in which no literal so far can be true, and those in which exactly one can.
        let none = changed;
        let one = 0;
        const end = starts[clause + 1];
        for (let i = starts[clause]; i < end && (none | one) !== 0; i++, ticks++) {
          const isFalse = truth[codes[i] ^ 1];
          one = one & isFalse | none & ~isFalse;
          none &= isFalse;
        }
        failed |= none;
        for (let i = starts[clause]; i < end && one !== 0; i++, ticks++) {
          this.imply(codes[i], one & ~truth[codes[i]] & ~truth[codes[i] ^ 1]);
        }
      }
    }
    for (let i = start; i < probed.size; i += 2) truth[probed.items[i]] &= ~probed.items[i + 1];
    this.ticks += ticks + 2 * (probed.size - start);
    return failed;
  }

  /** Counts, by lane, the values between two marks whose variables are flagged. */
  countValues(start: number, end: number, flags: Uint8Array, counts: Int32Array): void {
    const { items } = this.probed;
    counts.fill(0);
    for (let i = start; i < end; i += 2) {
      if (!flags[items[i] >> 1]) continue;
      for (let lanes = items[i + 1]; lanes !== 0; lanes &= lanes - 1) counts[lowestBit(lanes)]++;
      this.ticks += 8;
    }
  }

  /** Gives some lanes the values between two marks. */
  commit(start: number, end: number, lanes: number): void {
    const { truth, probed: { items } } = this;
    for (let i = start; i < end; i += 2) {
      if (truth[items[i]] === 0 && (items[i + 1] & lanes) !== 0) this.touched.push(items[i]);
      truth[items[i]] |= items[i + 1] & lanes;
    }
  }

  copy(lane: number, targets: number): void {
    const { truth, touched: { items, size } } = this;
    for (let i = 0; i < size; i++) {
      truth[items[i]] = truth[items[i]] & ~targets | -(truth[items[i]] >>> lane & 1) & targets;
    }
    this.ticks += size >> 1;
  }

  clear(): void {
    while (this.touched.size > 0) this.truth[this.touched.pop()] = 0;
    this.probed.size = 0;
  }

  private counts(clause: number): boolean {
    let common = -1;
    for (let i = this.starts[clause]; i < this.starts[clause + 1] && common !== 0; i++, this.ticks++) {
      common &= this.scopesOf(this.codes[i] >> 1);
    }
    this.standing[clause] = common !== 0 ? -this.round : this.round;
    return common !== 0;
  }

  private imply(code: Code, lanes: number): void {
    if (lanes === 0) return;
    this.truth[code] |= lanes;
    this.probed.push(code);
    this.probed.push(lanes);
  }
}
