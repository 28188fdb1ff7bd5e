import type { Sort } from "./term.ts";

export interface Signature {
  /** How many operands it takes, or how more than two are read: the standard's attributes, or `all` at once. */
  readonly operands: number | "left" | "right" | "chain" | "pairs" | "all";
  /** How many numbers follow the name in `(_ name ...)`, or a bound and a coefficient for each operand. */
  readonly indices?: number | "coefficients";
  /** The sort of the result, or undefined if the operands do not fit. */
  readonly sort: (operands: readonly Sort[], indices: readonly number[]) => Sort | undefined;
}

type Rule = Signature["sort"];

const isVector = (sort: Sort): sort is number => typeof sort === "number";
const over = (operand: Sort, result: Sort): Rule => (sorts) => sorts.every((s) => s === operand) ? result : undefined;
const alike: Rule = ([a, b]) => a === b ? "Bool" : undefined;

/** For bit-vectors of one width. */
export function vectors(result: (width: number, indices: readonly number[]) => Sort | undefined): Rule {
  return ([first, ...rest], indices) =>
    isVector(first) && rest.every((sort) => sort === first) ? result(first, indices) : undefined;
}

const sameWidth = vectors((width) => width);

/** Each key is a list of names. */
function theory(table: Readonly<Record<string, Signature>>): ReadonlyMap<string, Signature> {
  return new Map(Object.entries(table).flatMap(([names, one]) => names.split(" ").map((name) => [name, one] as const)));
}

export const CORE = theory({
  "not": { operands: 1, sort: over("Bool", "Bool") },
  "and or": { operands: "all", sort: over("Bool", "Bool") },
  "xor": { operands: "left", sort: over("Bool", "Bool") },
  "=>": { operands: "right", sort: over("Bool", "Bool") },
  "=": { operands: "chain", sort: alike },
  "distinct": { operands: "pairs", sort: alike },
  "ite": { operands: 3, sort: ([condition, a, b]) => condition === "Bool" && a === b ? a : undefined },
});

export const INTEGERS = theory({
  "+ - * div": { operands: "left", sort: over("Int", "Int") },
  "mod": { operands: 2, sort: over("Int", "Int") },
  "abs": { operands: 1, sort: over("Int", "Int") },
  "< <= > >=": { operands: "chain", sort: over("Int", "Bool") },
});

export const VECTORS = theory({
  "bvnot bvneg": { operands: 1, sort: sameWidth },
  "bvand bvor bvxor bvadd bvsub bvmul": { operands: "left", sort: sameWidth },
  "bvnand bvnor bvxnor bvshl bvlshr bvashr": { operands: 2, sort: sameWidth },
  "bvudiv bvurem bvsdiv bvsrem bvsmod": { operands: 2, sort: sameWidth },
  "bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge": { operands: 2, sort: vectors(() => "Bool") },
  "bvcomp": { operands: 2, sort: vectors(() => 1) },
  "concat": { operands: "left", sort: ([a, b]) => isVector(a) && isVector(b) ? a + b : undefined },
  "extract": {
    operands: 1,
    indices: 2,
    sort: vectors((width, [high, low]) => low <= high && high < width ? high - low + 1 : undefined),
  },
  "repeat": { operands: 1, indices: 1, sort: vectors((width, [times]) => times > 0 ? width * times : undefined) },
  "zero_extend sign_extend": { operands: 1, indices: 1, sort: vectors((width, [more]) => width + more) },
  "rotate_left rotate_right": { operands: 1, indices: 1, sort: sameWidth },
});

/** The operators that terms have, by name. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([...CORE, ...INTEGERS, ...VECTORS]);
