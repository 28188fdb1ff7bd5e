/**
 * What only stored folders need. A manifest records the reading that its count rests on, and one of version 1 rests on
 * reading 1. The readers ask these rules, and never compare readings themselves. New files get `CURRENT_RULES`.
 */
import { InputError } from "../base/errors.ts";
import { CURRENT_READING, type Reading } from "../kernel/formula/reading.ts";
import type { ReadOptions } from "./language.ts";

const CURRENT_RULES = {
  /** Whether a directive counts. If not, it is a comment. A joined one has no space after its `c`. */
  obeys: (_directive: { readonly keywords: readonly string[]; readonly isJoined?: boolean }): boolean => true,
  /** DIMACS has headers besides `p cnf`, and `vp` lines. */
  hasOtherHeaders: true,
  /** A variable that Cachet's `w` lines leave out needs `--default-weight`. If not, it weighs 1. */
  needsDefaultWeight: true,
  /** Lines that counters read differently are refused. If not, they get the reader's own meaning. */
  refusesAmbiguity: true,
  /** A projection or weights that the `c t` line does not announce are refused. If not, they apply. */
  refusesUnannounced: true,
  /** OPB has the signs ≥, ≤ and ≠. */
  hasUnicodeRelations: true,
  /** The operands of SMT-LIB's plain `check-sat` are assumptions. If not, they are ignored. */
  assumesOperandsOfCheckSat: true,
  /** The body of an SMT-LIB function is first read with unknown operands. If not, each is the constant 1. */
  hasUnknownOperands: true,
  /** SMT-LIB names in an 8-bit encoding stay distinct. If not, all their bytes beyond ASCII are one letter. */
  keepsBytesOfNames: true,
  /** A folder may start with a `linear` link. */
  hasLinearLink: true,
  /** A folder may record `--int-bits`. */
  hasIntBits: true,
};

export type Rules = Readonly<typeof CURRENT_RULES>;

const DIRECTIVES_OF_READING_1 = ["p weight", "p show", "ind", "t", "must multiply by", "w"];

const RULES: Readonly<Record<Reading, Rules>> = {
  1: {
    obeys: ({ keywords, isJoined }) => !isJoined && DIRECTIVES_OF_READING_1.includes(keywords.join(" ")),
    hasOtherHeaders: false,
    needsDefaultWeight: false,
    refusesAmbiguity: false,
    refusesUnannounced: false,
    hasUnicodeRelations: false,
    assumesOperandsOfCheckSat: false,
    hasUnknownOperands: false,
    keepsBytesOfNames: false,
    hasLinearLink: false,
    hasIntBits: false,
  },
  2: { ...CURRENT_RULES, refusesUnannounced: false },
  3: CURRENT_RULES,
};

export function rulesOf(reading: Reading = CURRENT_READING): Rules {
  return RULES[reading];
}

/** How to read the input of a folder whose manifest states these options. Its reading may not have them all. */
export function optionsOfFolder(stated: ReadOptions): ReadOptions {
  const { hasIntBits, hasLinearLink } = rulesOf(stated.reading);
  if (stated.intBits !== undefined && !hasIntBits) {
    throw new InputError(`the manifest's "input" is missing or malformed: its reading has no intBits`, {
      file: stated.file,
    });
  }
  return { ...stated, linear: stated.linear && hasLinearLink };
}
