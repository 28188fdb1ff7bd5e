import { BATCH, type KeyClause, type Scratch } from "./job.ts";

/** Tests the rows of a batch against up to 32 clauses at once, each as one bit, by looking up the bytes of the keys. */
export class ClauseGroup {
  /** By value of the new variable: the clauses that it does not satisfy. */
  private readonly unsatisfied: [number, number];
  /** By word of the key that a clause mentions, by its byte and by that byte's value: the clauses not satisfied. */
  private readonly lookups = new Map<number, Int32Array>();

  constructor(clauses: readonly KeyClause[], newBit: number | undefined, scratch: Scratch) {
    const all = -1 >>> 32 - clauses.length | 0;
    /** By literal: the clauses that have it. */
    const holders = new Map<number, number>();
    clauses.forEach((clause, index) => clause.forEach((one) => holders.set(one, (holders.get(one) ?? 0) | 1 << index)));
    const unsatisfiedBy = (bit: number, value: number): number => ~(holders.get(2 * bit + 1 - value) ?? 0);
    const ofNew = (value: number): number => all & (newBit === undefined ? -1 : unsatisfiedBy(newBit, value));
    this.unsatisfied = [ofNew(0), ofNew(1)];
    if (newBit !== undefined) { for (const value of [0, 1]) holders.delete(2 * newBit + value); }
    for (const byte of new Set(holders.keys().map((literal) => literal >> 4))) {
      if (!this.lookups.has(byte >> 2)) this.lookups.set(byte >> 2, scratch.take(4 * 256).fill(-1));
      const lookup = this.lookups.get(byte >> 2)!.subarray(256 * (byte & 3));
      for (let place = 0; place < 8; place++) {
        const [ifClear, ifSet] = [unsatisfiedBy(8 * byte + place, 0), unsatisfiedBy(8 * byte + place, 1)];
        for (let lower = 0; lower < 1 << place; lower++) {
          lookup[lower | 1 << place] = lookup[lower] & ifSet;
          lookup[lower] &= ifClear;
        }
      }
    }
  }

  /** Sets bit v of a row's entry in `refused` if the value v of the new variable falsifies a clause. */
  test(batch: Int32Array, count: number, open: Int32Array, refused: Int32Array): void {
    open.fill(-1, 0, count);
    for (const [word, lookup] of this.lookups) narrow(open, batch, word * BATCH, count, lookup);
    const [ifClear, ifSet] = this.unsatisfied;
    refuse(refused, open, count, ifClear, ifSet);
  }
}

function narrow(open: Int32Array, batch: Int32Array, start: number, count: number, lookup: Int32Array): void {
  for (let i = 0; i < count; i++) {
    const key = batch[start + i | 0];
    open[i] &= lookup[key & 255] & lookup[256 | key >> 8 & 255] & lookup[512 | key >> 16 & 255] &
      lookup[768 | key >>> 24];
  }
}

/** `(x | -x) >>> 31` is 1 unless x is 0, and takes no branch. */
function refuse(refused: Int32Array, open: Int32Array, count: number, ifClear: number, ifSet: number): void {
  for (let i = 0; i < count; i++) {
    const clear = open[i] & ifClear;
    const set = open[i] & ifSet;
    refused[i] |= (clear | 0 - clear) >>> 31 | (set | 0 - set) >>> 31 << 1;
  }
}
