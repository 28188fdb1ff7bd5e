import type { Rational } from "../../kernel/formula/rational.ts";
import type { Budget } from "../shared/budget.ts";

/** `Bool`, `Int`, or the width of a bit-vector. */
export type Sort = "Bool" | "Int" | number;

export interface Term {
  /** Its index in `Script.terms`, which is above those of its operands. */
  readonly id: number;
  /** A name of the standard, or `declared` for a declared constant, or `literal`. Never `OPEN` in a script. */
  readonly operator: string;
  /** The numbers of an indexed operator such as `(_ extract 7 4)`. */
  readonly indices: readonly number[];
  readonly operands: readonly Term[];
  readonly sort: Sort;
  /** Of a literal; 1 is true. */
  readonly value?: bigint;
  readonly line: number;
}

/** The operator of a function's parameter, and of every term above one, while the function's definition is checked. */
export const OPEN = "open";

/** What an SMT-LIB file asserts, with `let` and defined functions written out. */
export interface Script {
  /** What is left for the translation. */
  readonly budget: Budget;
  readonly terms: readonly Term[];
  /** The declared constants by name, in their order. */
  readonly constants: ReadonlyMap<string, Term>;
  readonly assertions: readonly Term[];
  /** The constants whose assignments are counted. */
  readonly shown: ReadonlySet<Term>;
  /** Empty, or for each of `shown` its weights when false and when true. */
  readonly weights: ReadonlyMap<Term, readonly [Rational, Rational]>;
  /** As in `ReadOptions`. */
  readonly intBits?: number;
  /** To be printed with the count. */
  readonly notes: readonly string[];
}

export function sortText(sort: Sort): string {
  return typeof sort === "number" ? `(_ BitVec ${sort})` : sort;
}

/** The roots and all terms below them, each after its operands. A term that fails `enter` counts as a leaf. */
export function termsBelow(roots: readonly Term[], enter: (term: Term) => boolean = () => true): Term[] {
  const found = new Set(roots);
  for (const term of found) if (enter(term)) term.operands.forEach((operand) => found.add(operand));
  return [...found].sort((a, b) => a.id - b.id);
}
