import type { ByteSource } from "../base/bytes.ts";
import { LimitError, type Place, placed } from "../base/errors.ts";
import { expansion, pastExpansion } from "../base/expansion.ts";
import { IntList } from "../base/int_list.ts";
import type { WideList } from "../base/wide_list.ts";
import { MAX_NUMBER } from "./formula/scpog.ts";
import { Rejection } from "./rejection.ts";

const FIRST_BUFFER_BYTES = 1 << 18;
const MAX_LINE_BYTES = 1 << 30;
/** Room after the data for a closing line feed and for a look past it. */
const SLACK_BYTES = 8;
const MAX_INTEGER = 2 ** 31 - 1;
const TAB = 9;
const NEWLINE = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
/** Integers of up to this many digits cannot overflow. */
const SAFE_DIGITS = 9;
/**
 * The work that a proof may cause, and how much more for each of its bytes. The unit is one look at a literal, about
 * two nanoseconds. The proofs of our engines were seen to use under a tenth of it.
 */
const FREE_WORK = 500_000_000;
const WORK_PER_BYTE = 1000;
/** How files begin that are not plain text. */
const OTHER_FORMS = [
  ["\xff\xfe", "in UTF-16"],
  ["\xfe\xff", "in UTF-16"],
  ["\x1f\x8b", "packed with gzip"],
  ["\xfd7zXZ", "packed with xz"],
  ["BZh", "packed with bzip2"],
];

/** Counts the work that a proof causes, and stops the check at the limit. */
export type Meter = Pick<Scanner, "spend">;

/** The work that one proof has caused. */
export class WorkBudget {
  private work = 0;
  private readonly factor = expansion();

  constructor(private readonly source: { place(): Place }) {}

  /** Throws a `LimitError` if the work so far is more than the `bytes` read so far may cause. */
  spend(work: number, bytes: number): void {
    if ((this.work += work) <= this.factor * (FREE_WORK + WORK_PER_BYTE * bytes)) return;
    const limit = `${this.factor * FREE_WORK} steps and ${this.factor * WORK_PER_BYTE} for each byte`;
    throw pastExpansion(`the proof takes more work to check than the limit of ${limit}`, this.source.place());
  }
}

export type ErrorClass = new (cause: string, place?: Place) => Error;

/** Reads lines of words and integers. Spaces, tabs and carriage returns separate them; blank lines are skipped. */
export class Scanner {
  /** The current line's number, from 1. */
  line = 0;
  /** Holds whole lines up to `linesEnd`, so nothing within a line tests for the end of the buffer. */
  private buffer = new Uint8Array(FIRST_BUFFER_BYTES + SLACK_BYTES);
  private position = 0;
  private linesEnd = 0;
  private dataEnd = 0;
  /** The bytes before the buffer. */
  private passed = 0;
  private readonly budget = new WorkBudget(this);

  /** `Malformed` is what bad syntax throws. */
  constructor(private readonly source: ByteSource, readonly file: string, private Malformed: ErrorClass = Rejection) {}

  /** Moves to the next line that is not blank, if there is one. Anything left on the current line is malformed. */
  nextLine(): boolean {
    if (this.position < this.linesEnd) {
      if (!this.atLineEnd()) this.expected("the end of the line");
      this.position++;
    }
    for (;; this.position++) {
      if (this.position === this.linesEnd && !this.refill()) return false;
      if (this.line++ === 0) this.beginFile();
      if (!this.atLineEnd()) return true;
    }
  }

  /** The first byte of the next word or integer, which stays unread; a line feed at the end of the line. */
  peek(): number {
    let byte = this.buffer[this.position];
    while (byte === SPACE || byte === TAB || byte === CARRIAGE_RETURN) byte = this.buffer[++this.position];
    return byte;
  }

  atLineEnd(): boolean {
    return this.peek() === NEWLINE;
  }

  atInt(): boolean {
    const byte = this.peek();
    return byte === MINUS || (byte >= ZERO && byte <= ZERO + 9);
  }

  /** Drops the rest of the line. */
  skipLine(): void {
    this.position = this.buffer.indexOf(NEWLINE, this.position);
  }

  /** Reads `prefix` if the next word starts with it, as "x" does in "x1 2 0". */
  skipPrefix(prefix: string): boolean {
    this.peek();
    for (let i = 0; i < prefix.length; i++) if (this.buffer[this.position + i] !== prefix.charCodeAt(i)) return false;
    this.position += prefix.length;
    return true;
  }

  /** Reads the next word if it is `word`. Allocates nothing. */
  accept(word: string): boolean {
    if (this.peek() !== word.charCodeAt(0) || !this.skipPrefix(word)) return false;
    if (this.buffer[this.position] <= SPACE) return true;
    this.position -= word.length;
    return false;
  }

  /** Reads the next word, or "" at the end of the line. */
  word(): string {
    this.peek();
    const start = this.position;
    while (this.buffer[this.position] > SPACE) this.position++;
    return new TextDecoder().decode(this.buffer.subarray(start, this.position));
  }

  /** Reads an integer whose magnitude is below 2^31. */
  int(): number {
    return this.wide(MAX_INTEGER) | 0;
  }

  /** Reads an integer whose magnitude is at most `most`. */
  wide(most: number = MAX_NUMBER): number {
    const isNegative = this.peek() === MINUS;
    const buffer = this.buffer;
    const start = this.position + +isNegative;
    let end = start;
    let value = 0;
    for (let digit = buffer[end] - ZERO; digit >>> 0 <= 9; digit = buffer[++end] - ZERO) value = 10 * value + digit;
    if (end === start || buffer[end] > SPACE) this.expected("an integer");
    if (value > most) this.expected(`an integer of magnitude at most ${most}`);
    this.position = end;
    return isNegative ? 0 - value : value;
  }

  /** Reads integers up to a 0 on this line into `list`, in place of what it held. The 0 is read but not stored. */
  list(list: IntList | WideList): void {
    const buffer = this.buffer;
    let position = this.position;
    list.size = 0;
    for (;;) {
      // A short cut for the usual case of one space and a short number, without a branch on the sign.
      const sign = ((buffer[position + 1] ^ MINUS) - 1) >> 31;
      const start = position + 1 - sign;
      let end = start;
      let value = 0;
      let digit = buffer[end] - ZERO;
      for (; digit >>> 0 <= 9; digit = buffer[++end] - ZERO) value = Math.imul(value, 10) + digit | 0;
      if ((end - start - 1) >>> 0 < SAFE_DIGITS && digit <= SPACE - ZERO && buffer[position] === SPACE) {
        position = end;
        if (value === 0) break;
        list.push((value ^ sign) - sign | 0);
        continue;
      }
      this.position = position;
      const long = list instanceof IntList ? this.int() : this.wide();
      if (long === 0) return;
      list.push(long);
      position = this.position;
    }
    this.position = position;
  }

  place(): Place {
    return { file: this.file, line: Math.max(this.line, 1) };
  }

  /** Accounts for work that the length of the current line does not bound, so that no short proof takes long. */
  spend(work: number): void {
    this.budget.spend(work, this.passed + this.position);
  }

  /** Throws a `Rejection` at the current line. */
  reject(reason: string): never {
    throw new Rejection(reason, this.place());
  }

  /** Throws the error for bad syntax at the current line. */
  malformed(cause: string): never {
    throw new this.Malformed(cause, this.place());
  }

  /** Throws the error for bad syntax, quoting the next word. */
  expected(wanted: string): never {
    if (this.position === this.linesEnd) this.malformed(`expected ${wanted}, found the end of the file`);
    if (this.atLineEnd()) this.malformed(`expected ${wanted}, found the end of the line`);
    const word = this.word().slice(0, 40) || String.fromCharCode(this.peek());
    this.malformed(`expected ${wanted}, found ${JSON.stringify(word)}`);
  }

  /** Proofs are streamed, and so not unpacked or decoded as formulas are. */
  private beginFile(): void {
    for (const [mark, form] of OTHER_FORMS) {
      if (this.skipPrefix(mark)) this.malformed(`the file is ${form}; it must be plain ASCII or UTF-8 text`);
    }
    const carriageReturn = this.buffer.subarray(0, this.buffer.indexOf(NEWLINE)).indexOf(CARRIAGE_RETURN);
    if (carriageReturn >= 0 && this.buffer[carriageReturn + 1] > SPACE) {
      this.malformed("lines end with a carriage return alone; they must end with a line feed");
    }
    this.skipPrefix("\xef\xbb\xbf");
  }

  /** Reads until the buffer holds a whole line. False at the end of the source. */
  private refill(): boolean {
    this.buffer.copyWithin(0, this.linesEnd, this.dataEnd);
    this.dataEnd -= this.linesEnd;
    this.passed += this.linesEnd;
    this.position = this.linesEnd = 0;
    while (this.linesEnd === 0) {
      if (this.dataEnd === this.buffer.length - SLACK_BYTES) this.grow();
      const start = this.dataEnd;
      let count = this.source.read(this.buffer.subarray(start, this.buffer.length - SLACK_BYTES));
      if (count === 0) {
        if (start === 0) return false;
        this.buffer[start + count++] = NEWLINE;
      }
      this.dataEnd += count;
      const last = this.buffer.subarray(start, this.dataEnd).lastIndexOf(NEWLINE);
      if (last >= 0) this.linesEnd = start + last + 1;
    }
    return true;
  }

  private grow(): void {
    if (this.dataEnd >= MAX_LINE_BYTES) {
      throw new LimitError(placed(`a line is longer than ${MAX_LINE_BYTES} bytes`, { file: this.file }));
    }
    const larger = new Uint8Array(this.dataEnd * 2 + SLACK_BYTES);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
