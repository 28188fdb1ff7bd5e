import type { Declarations } from "../declarations.ts";
import { type Directive, NUMBER } from "./table.ts";

/** A number, or a literal as OPB writes it. */
const VALUE = String.raw`(${NUMBER}|~?x-?\d+)`;
/** A word like a directive's keyword with a number close behind it, or a type that is none. */
const NEAR_MISS = new RegExp(
  [
    String.raw`^(p?\s*(shown?|weights?|ind)[\s:=([{]*|must\s+(mu|shi)\D*)[-+~x]*\d`,
    String
      .raw`^xor ~?x\d|^(ind|show|xor) .* [01]$|^ind \S+( ${VALUE})+$|^w ["a-z]\S* ${NUMBER}( 0)?$|^r( \d+){2}|^t [a-z]\S+$`,
  ].join("|"),
  "i",
);
const WORD_THEN_NUMBERS = new RegExp(String.raw`^[a-z][-\w]*:?( ${VALUE})+$`, "i");
/** `state_2 17` gives a variable its name, and `time: 0.5` is a statistic. */
const LABEL = /^[-a-z]*[\d_:]\S* \S+$/i;

/**
 * Reads a comment after its mark, to the end of the line. A misspelt directive would change the count unseen, so
 * the result names each comment that looks like one.
 */
export function readComment(declarations: Declarations, directives: readonly Directive[]): void {
  const { cursor, remarks } = declarations;
  const start = cursor.offset;
  const found = directives.find(({ keywords, shape }) => {
    cursor.offset = start;
    return cursor.acceptAll(...keywords) && (shape?.test(cursor.opening()) ?? true);
  });
  if (found === undefined) {
    cursor.offset = start;
    // A line with no-break spaces or invisible characters is no directive, but is reported as one that may be meant.
    const text = cursor.opening().replace(/[\s\p{Cf}\uFFFD]+/gu, " ").trim();
    if (/^p\s/i.test(text)) remarks.unknown.add(cursor.line, text);
    else if (NEAR_MISS.test(text) || (WORD_THEN_NUMBERS.test(text) && !LABEL.test(text))) {
      remarks.lookalikes.add(cursor.line, text);
    }
  } else if (remarks.rules.obeys(found)) found.action(declarations);
  cursor.skipLine();
}
