import { InputError, type Place } from "../../base/errors.ts";
import { LIMITS } from "./limits.ts";

/** What `peek` gives after the last byte. */
export const END = -1;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const UPPER_A = 65;
const UPPER_Z = 90;
const LOWER_CASE = 32;
const QUOTED_CHARACTERS = 40;
/** How many words `opening` gives, and how many bytes of each. */
const OPENING = { words: 24, bytes: 64 };

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const scratch = new Uint8Array(OPENING.words * (OPENING.bytes + 1));

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** A space, a tab or other blank, or part of a line end. */
export function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}

/** A user's text for a message: shortened, with all but printable ASCII escaped so that look-alikes show. */
export function quoted(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.slice(0, QUOTED_CHARACTERS).replace(/[^ -~]/g, escape)}${
    text.length > QUOTED_CHARACTERS ? "..." : ""
  }"`;
}

/** A position in a text that knows its line. LF, CRLF and CR each end a line. */
export class Cursor {
  offset = 0;
  /** The line of `offset`. Only `skipSpace` and `advance` pass a line end, and both count it. */
  line = 1;

  constructor(readonly text: Uint8Array, readonly file: string) {}

  place(line: number = this.line): Place {
    return { file: this.file, line };
  }

  error(cause: string, line?: number): InputError {
    return new InputError(cause, this.place(line));
  }

  /** An error about the word at the cursor. */
  expected(wanted: string): InputError {
    const found = this.atLineEnd() ? `the end of the ${this.peek() === END ? "file" : "line"}` : quoted(this.word());
    return this.error(`expected ${wanted}, found ${found}`);
  }

  peek(ahead: number = 0): number {
    return this.offset + ahead < this.text.length ? this.text[this.offset + ahead] : END;
  }

  /** Passes one byte, whatever it is. */
  advance(): void {
    const byte = this.text[this.offset++];
    if (byte === LF || (byte === CR && this.peek() !== LF)) this.line++;
  }

  /** Passes blanks and line ends, and returns the byte after them. */
  skipSpace(): number {
    while (isSpace(this.peek())) this.advance();
    return this.peek();
  }

  /** Passes blanks, and tells whether the line has no more to it. */
  atLineEnd(): boolean {
    for (;; this.offset++) {
      const byte = this.peek();
      if (byte === LF || byte === CR || byte === END) return true;
      if (!isSpace(byte)) return false;
    }
  }

  /** Goes to the end of the line, not past it. */
  skipLine(): void {
    const text = this.text;
    let offset = this.offset;
    while (offset < text.length && text[offset] !== LF && text[offset] !== CR) offset++;
    this.offset = offset;
  }

  /** The text from `start` up to `end`. */
  since(start: number, end: number = this.offset): string {
    if (end - start > LIMITS.word) throw this.error(`a word is longer than the limit of ${LIMITS.word} bytes`);
    return decoder.decode(this.text.subarray(start, end));
  }

  /** Reads the next word of the line, or "" if there is none. */
  word(): string {
    this.atLineEnd();
    const start = this.offset;
    while (!this.atWordEnd()) this.offset++;
    return this.since(start);
  }

  /** The next words of the line, joined by single spaces: enough to tell what kind of line it is. Passes nothing. */
  opening(): string {
    const start = this.offset;
    let size = 0;
    for (let words = 0; words < OPENING.words && !this.atLineEnd(); words++) {
      if (words > 0) scratch[size++] = SPACE;
      for (const full = size + OPENING.bytes; !this.atWordEnd(); this.offset++) {
        if (size < full) scratch[size++] = this.peek();
      }
    }
    this.offset = start;
    return decoder.decode(scratch.subarray(0, size));
  }

  /** Passes blanks, and `prefix` if it comes next in any letter case. `prefix` is in lower case. */
  skip(prefix: string): boolean {
    this.atLineEnd();
    for (let i = 0; i < prefix.length; i++) {
      const byte = this.peek(i);
      if ((byte >= UPPER_A && byte <= UPPER_Z ? byte | LOWER_CASE : byte) !== prefix.charCodeAt(i)) return false;
    }
    this.offset += prefix.length;
    return true;
  }

  /** Like `skip`, but for a whole word. */
  accept(keyword: string): boolean {
    this.atLineEnd();
    return this.atWordEnd(keyword.length) && this.skip(keyword);
  }

  /** Like `accept`, but passes all of these words or none. */
  acceptAll(...keywords: string[]): boolean {
    const start = this.offset;
    if (keywords.every((keyword) => this.accept(keyword))) return true;
    this.offset = start;
    return false;
  }

  /** Passes the closing 0 of a line that may lack it. Nothing else may be left. */
  closeLine(): void {
    this.accept("0");
    if (!this.atLineEnd()) throw this.expected("the end of the line");
  }

  atWordEnd(ahead: number = 0): boolean {
    const byte = this.peek(ahead);
    return byte === END || isSpace(byte);
  }

  /** Reads the digits at the cursor; NaN if there are none. Inexact above 2^53, which is past every limit. */
  digits(): number {
    const text = this.text;
    let offset = this.offset;
    let value = 0;
    while (offset < text.length && isDigit(text[offset])) value = value * 10 + (text[offset++] - ZERO);
    if (offset === this.offset) return NaN;
    this.offset = offset;
    return value;
  }

  /** Reads the next word of the line, which must be an integer. `-0` is none: it is a literal that lost its digits. */
  integer(wanted: string): number {
    this.atLineEnd();
    const start = this.offset;
    const sign = this.peek();
    if (sign === MINUS || sign === PLUS) this.offset++;
    const magnitude = this.digits();
    if (magnitude >= (sign === MINUS ? 1 : 0) && this.atWordEnd()) return sign === MINUS ? -magnitude : magnitude;
    this.offset = start;
    throw this.expected(wanted);
  }
}
