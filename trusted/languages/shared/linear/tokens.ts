/** The integers and relations of OPB and of cardinality lines. */
import { type Cursor, isDigit } from "../cursor.ts";
import type { Rules } from "../../stored_folders.ts";

export type Relation = ">=" | "<=" | "=" | ">" | "<" | "!=";

/** What may follow the digits of a number that is no integer: a point, or an `e` in either case. */
const NOT_WHOLE = [46, 69, 101];
const EXACT_DIGITS = 15;
/** The longer spellings come first. */
const RELATIONS: readonly Relation[] = [">=", "<=", "=", ">", "<", "!="];
/** By its bytes in UTF-8, what each of ≥, ≤ and ≠ stands for. */
const SIGNS: readonly (readonly [string, Relation])[] = [["\xe2\x89\xa5", ">="], ["\xe2\x89\xa4", "<="], [
  "\xe2\x89\xa0",
  "!=",
]];

export function readRelation(cursor: Cursor, { hasUnicodeRelations }: Rules): Relation | undefined {
  return RELATIONS.find((relation) => cursor.skip(relation)) ??
    SIGNS.find(([bytes]) => hasUnicodeRelations && cursor.skip(bytes))?.[1];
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
