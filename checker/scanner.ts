import type { ByteSource } from "../formula/bytes.ts";
import { LimitError, type Place, placed } from "../formula/errors.ts";
import type { IntList } from "../formula/int_list.ts";
import { Rejection } from "./link.ts";

const FIRST_BUFFER_BYTES = 1 << 18;
const MAX_LINE_BYTES = 1 << 30;
/** Room after the data for a closing line feed and for loads of four bytes that start on it. */
const SLACK_BYTES = 8;
const MAX_INTEGER = 2 ** 31 - 1;
const NEWLINE = 10;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
const FOUR_ZEROS = 0x30303030;
const POWERS_OF_TEN = Int32Array.of(1, 10, 100, 1000, 10_000);

export type ErrorClass = new (cause: string, place?: Place) => Error;

/** How many of four bytes, each already XORed with "0" and the first one lowest, are digits before any other byte. */
function leadingDigits(bytes: number): number {
  const others = ((bytes + 0x76767676) | bytes) & 0x80808080;
  return (32 - Math.clz32(~others & (others - 1))) >> 3;
}

/** The value of the first `count` of four such bytes. */
function digitsValue(bytes: number, count: number): number {
  // Two shifts, because one shift by 32 would shift by nothing.
  const digits = (bytes << (16 - 4 * count)) << (16 - 4 * count);
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** Reads lines of words and integers. Spaces, tabs and carriage returns separate them; blank lines are skipped. */
export class Scanner {
  /** The current line's number, from 1. */
  line = 0;
  /** Holds whole lines up to `linesEnd`, so nothing within a line tests for the end of the buffer. */
  private buffer = new Uint8Array(FIRST_BUFFER_BYTES + SLACK_BYTES);
  private view = new DataView(this.buffer.buffer);
  private position = 0;
  private linesEnd = 0;
  private dataEnd = 0;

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
      if (this.line++ === 0) this.skipPrefix("\xef\xbb\xbf");
      if (!this.atLineEnd()) return true;
    }
  }

  /** The first byte of the next word or integer, which stays unread; a line feed at the end of the line. */
  peek(): number {
    let byte = this.buffer[this.position];
    while (byte === SPACE || byte === 9 || byte === 13) byte = this.buffer[++this.position];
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
    if (!this.skipPrefix(word)) return false;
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
    const negative = this.peek() === MINUS;
    const buffer = this.buffer;
    const start = this.position + (negative ? 1 : 0);
    let end = start;
    let value = 0;
    for (let digit = buffer[end] - ZERO; digit >= 0 && digit <= 9; digit = buffer[++end] - ZERO) {
      value = value * 10 + digit;
    }
    if (end === start || buffer[end] > SPACE) this.expected("an integer");
    if (value > MAX_INTEGER) this.expected(`an integer of magnitude at most ${MAX_INTEGER}`);
    this.position = end;
    return (negative ? -value : value) | 0;
  }

  /** Reads integers up to a 0 on this line into `list`, in place of what it held. The 0 is read but not stored. */
  list(list: IntList): void {
    list.size = 0;
    this.append(list);
  }

  /** As `list`, after what the list holds. */
  append(list: IntList): void {
    const view = this.view;
    let position = this.position;
    for (;;) {
      // The usual case, one space and at most eight digits, takes no branch for each digit or for the sign.
      const sign = ((view.getUint8(position + 1) ^ MINUS) - 1) >> 31;
      let end = position + 1 - sign;
      const high = view.getInt32(end, true) ^ FOUR_ZEROS;
      const highCount = leadingDigits(high);
      let value = digitsValue(high, highCount);
      end += highCount;
      if (highCount === 4) {
        const low = view.getInt32(end, true) ^ FOUR_ZEROS;
        const lowCount = leadingDigits(low);
        value = Math.imul(value, POWERS_OF_TEN[lowCount]) + digitsValue(low, lowCount) | 0;
        end += lowCount;
      }
      if (highCount > 0 && view.getUint8(position) === SPACE && view.getUint8(end) <= SPACE) {
        value = (value ^ sign) - sign | 0;
        position = end;
      } else {
        this.position = position;
        value = this.int();
        position = this.position;
      }
      if (value === 0) break;
      list.push(value);
    }
    this.position = position;
  }

  place(): Place {
    return { file: this.file, line: Math.max(this.line, 1) };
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

  /** Reads until the buffer holds a whole line. False at the end of the source. */
  private refill(): boolean {
    this.buffer.copyWithin(0, this.linesEnd, this.dataEnd);
    this.dataEnd -= this.linesEnd;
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
    this.view = new DataView(larger.buffer);
  }
}
