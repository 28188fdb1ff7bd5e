/** The integers and relations of OPB. */
import { type Cursor, isDigit } from "../cursor.ts";
import type { Reading } from "../reading.ts";

export type Relation = ">=" | "<=" | "=" | ">" | "<" | "!=";

/** What may follow the digits of a number that is no integer: a point, or an `e` in either case. */
const NOT_WHOLE = [46, 69, 101];
const EXACT_DIGITS = 15;
/** The spelling in bytes, the relation, and the first reading that knows it. The last three are UTF-8's signs. */
const RELATIONS: readonly (readonly [string, Relation, Reading])[] = [
  [">=", ">=", 1],
  ["<=", "<=", 1],
  ["=", "=", 1],
  [">", ">", 1],
  ["<", "<", 1],
  ["!=", "!=", 1],
  ["\xe2\x89\xa5", ">=", 2],
  ["\xe2\x89\xa4", "<=", 2],
  ["\xe2\x89\xa0", "!=", 2],
];

export function readRelation(cursor: Cursor, reading: Reading): Relation | undefined {
  return RELATIONS.find(([spelling, , since]) => since <= reading && cursor.skip(spelling))?.[1];
}

export function readSign(cursor: Cursor): bigint {
  if (cursor.skip("-")) return -1n;
  cursor.skip("+");
  return 1n;
}

export function readNatural(cursor: Cursor, wanted: string): bigint {
  cursor.atLineEnd();
  if (!isDigit(cursor.peek())) throw cursor.expected(wanted);
  const start = cursor.offset;
  const value = cursor.digits();
  if (NOT_WHOLE.includes(cursor.peek())) {
    throw cursor.error("coefficients and bounds must be integers");
  }
  return BigInt(cursor.offset - start <= EXACT_DIGITS ? value : cursor.since(start));
}

export function readInteger(cursor: Cursor, wanted: string): bigint {
  return readSign(cursor) * readNatural(cursor, wanted);
}
