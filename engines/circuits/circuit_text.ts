import { type Cursor, END } from "../../trusted/languages/shared/cursor.ts";

/** Requires that the record on `line` has ended, and moves to the next. False at the end of the file. */
export function nextRecord(cursor: Cursor, line: number): boolean {
  if (cursor.line === line && !cursor.atLineEnd()) throw cursor.expected("the end of the line");
  while (cursor.skipSpace() !== END && cursor.accept("c")) cursor.skipLine();
  return cursor.peek() !== END;
}

/** Reads a literal of the formula, or 0. */
export function readLiteral(cursor: Cursor, variables: number): number {
  const literal = cursor.integer("a literal or the closing 0");
  if (Math.abs(literal) <= variables) return literal;
  throw cursor.error(`variable ${Math.abs(literal)} is above the formula's ${variables} variables`);
}
