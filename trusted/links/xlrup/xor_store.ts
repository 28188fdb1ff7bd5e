import type { IntList } from "../../base/int_list.ts";
import type { Meter } from "../../kernel/scanner.ts";

/** The bytes of a hint pay for a row of this length. */
const SHORT_ROW = 64;

/**
 * XORs by identifier, and one running sum of them. An XOR is a row of bits over columns, of which an even number are
 * true: column 0 is the constant true, and the others are variables in order of first use, which keeps rows dense.
 */
export class XorStore {
  /** Each row as pairs of a word's index and its bits, without the words that are 0. */
  private readonly rows = new Map<number, Int32Array>();
  /** By variable: its column, or 0. */
  private readonly columns: Int32Array;
  private columnCount = 1;
  private readonly sum: Int32Array;
  /** How many words of the sum are not 0. */
  private busyWords = 0;

  /** Callers pass no variable above this one. */
  constructor(variables: number, private readonly meter: Meter) {
    this.columns = new Int32Array(variables + 1);
    this.sum = new Int32Array((variables >>> 5) + 1);
  }

  /** Whether the sum says that 0 = 0. It does between steps. */
  get cancelled(): boolean {
    return this.busyWords === 0;
  }

  /** Adds the XOR which says that an odd number of these literals is true. */
  addLiterals({ items, size }: IntList): void {
    let constant = 1;
    for (let i = 0; i < size; i++) {
      const column = this.columns[Math.abs(items[i])] ||= this.columnCount++;
      this.flip(column >>> 5, 1 << column);
      constant ^= items[i] >>> 31;
    }
    this.flip(0, constant);
  }

  /** Adds a stored XOR. False if there is none. */
  addStored(id: number): boolean {
    const row = this.rows.get(id);
    if (row === undefined) return false;
    if (row.length > SHORT_ROW) this.meter.spend(row.length);
    for (let i = 0; i < row.length; i += 2) this.flip(row[i], row[i + 1]);
    return true;
  }

  /** Puts the constant in place of a literal that is known to be true. */
  substitute(literal: number): void {
    const column = this.columns[Math.abs(literal)];
    if (!column || (this.sum[column >>> 5] & (1 << column)) === 0) return;
    this.flip(column >>> 5, 1 << column);
    if (literal > 0) this.flip(0, 1);
  }

  /** Stores the XOR of these literals, in place of any with that identifier. Pre: the sum has cancelled. */
  store(id: number, literals: IntList): void {
    this.addLiterals(literals);
    const row = new Int32Array(2 * this.busyWords);
    for (let i = 0, size = 0; size < row.length; i++) {
      const word = i === 0 ? 0 : this.columns[Math.abs(literals.items[i - 1])] >>> 5;
      if (this.sum[word] === 0) continue;
      row[size++] = word;
      row[size++] = this.sum[word];
      this.flip(word, this.sum[word]);
    }
    this.rows.set(id, row);
  }

  delete(id: number): void {
    this.rows.delete(id);
  }

  private flip(word: number, bits: number): void {
    const before = this.sum[word];
    this.sum[word] = before ^ bits;
    this.busyWords += (before === 0 ? 1 : 0) - (before === bits ? 1 : 0);
  }
}
