import type { Budget } from "../shared/budget.ts";
import { type Cursor, END, isSpace } from "../shared/cursor.ts";
import { LIMITS } from "../shared/limits.ts";
import type { Rules } from "../stored_folders.ts";

/** A word, or a parenthesised list. `|x|` is the word `x`, unless that would read as a constant or a keyword. */
export type Expression =
  | { readonly line: number; readonly word: string; readonly items?: undefined }
  | { readonly line: number; readonly word?: undefined; readonly items: readonly Expression[] };

const QUOTE = 34;
const OPEN = 40;
const CLOSE = 41;
const SEMICOLON = 59;
const BAR = 124;
const MARKS = [OPEN, CLOSE, SEMICOLON, QUOTE, BAR];
/** What a word costs beyond its bytes. A list costs twice as much. */
const TOKEN_STEPS = 16;

const latin1 = new TextDecoder("latin1");

function endsWord(byte: number): boolean {
  return byte === END || isSpace(byte) || MARKS.includes(byte);
}

function readWord(cursor: Cursor, rules: Rules): Expression {
  const { line, offset } = cursor;
  const mark = cursor.peek();
  if (mark === QUOTE || mark === BAR) {
    // Two quotes within a string stand for one. No string has a meaning here, so they may end it and begin another.
    do cursor.advance(); while (cursor.peek() !== mark && cursor.peek() !== END);
    if (cursor.peek() === END) throw cursor.error(`the ${String.fromCharCode(mark)} here is never closed`, line);
    cursor.advance();
  } else while (!endsWord(cursor.peek())) cursor.offset++;
  let word = cursor.since(offset);
  // UTF-8 decoding would make one name of two that differ in a letter of an 8-bit encoding.
  if (rules.keepsBytesOfNames && word.includes("\ufffd")) {
    word = latin1.decode(cursor.text.subarray(offset, cursor.offset));
  }
  return { line, word: /^\|[^\d#:"]/.test(word) ? word.slice(1, -1) : word };
}

/** Reads the next expression, or undefined at the end of the text. */
export function readExpression(cursor: Cursor, budget: Budget, rules: Rules): Expression | undefined {
  const open: { line: number; items: Expression[] }[] = [];
  for (let size = 0;; size++) {
    while (cursor.skipSpace() === SEMICOLON) cursor.skipLine();
    const byte = cursor.peek();
    if (byte === END) {
      if (open.length === 0) return undefined;
      throw cursor.error('the "(" here is never closed; the file may be cut short', open[0].line);
    }
    const { offset, line } = cursor;
    budget.check("tokens", size, line);
    if (byte === OPEN || byte === CLOSE) cursor.advance();
    if (byte === OPEN) {
      if (open.length === LIMITS.nesting) throw cursor.error(`the nesting is past the limit of ${LIMITS.nesting}`);
      open.push({ line, items: [] });
      continue;
    }
    const done = byte === CLOSE ? open.pop() : readWord(cursor, rules);
    if (done === undefined) throw cursor.error('this ")" closes nothing');
    budget.spend("steps", TOKEN_STEPS * (byte === CLOSE ? 2 : 1) + cursor.offset - offset, line);
    if (open.length === 0) return done;
    open[open.length - 1].items.push(done);
  }
}
