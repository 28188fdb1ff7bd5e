import { Rational } from "../../../kernel/formula/rational.ts";
import type { Cursor } from "../cursor.ts";
import { LIMITS } from "../limits.ts";
import type { UnwrittenBits } from "../number_limits.ts";
import type { Extent } from "./extent.ts";

export interface StatedWeight {
  readonly value: Rational;
  readonly line: number;
  /** `c p weight 1 0` is "unclosed": its 0 may be the weight, or the end of a line that lacks one. */
  readonly form: "w" | "p weight" | "unclosed";
}

/** What follows the literal where other counters compute with more than fractions. No fraction fits any of them. */
const OTHER_ALGEBRAS: readonly (readonly [RegExp, string])[] = [
  [/\d ?; ?[-.\d]|^[([]/, "the literal has several weights, as for several queries; give it a single one"],
  [/[-+\d] ?[ij]\b|^\S+ [-+.\d]+(e\S+)? 0$/i, "the weight is complex, and complex weights cannot be counted"],
  [/[xz]\d/i, "the weight is a polynomial, and polynomial weights cannot be counted"],
];

/** The weights as a file gives them. `settleWeights` says what they mean. */
export class WeightLines {
  readonly stated = new Map<number, StatedWeight>();
  /** From `c weights`: those of 1, -1, 2, -2 and so on. */
  list?: { readonly values: readonly Rational[]; readonly line: number };

  constructor(
    private readonly cursor: Cursor,
    private readonly extent: Extent,
    private readonly unwritten: UnwrittenBits,
  ) {}

  get given(): boolean {
    return this.stated.size > 0 || this.list !== undefined;
  }

  /** Reads the rest of a line that gives the weight of `literal`. */
  read(literal: number, keyword: "w" | "p weight"): void {
    const { cursor, stated } = this;
    if (literal === 0) throw cursor.error("0 is no literal, so it cannot have a weight");
    this.extent.mention(Math.abs(literal));
    if (cursor.atLineEnd()) throw cursor.expected(`the weight of literal ${literal}`);
    const rest = cursor.opening();
    for (const [pattern, cause] of OTHER_ALGEBRAS) if (pattern.test(rest)) throw cursor.error(cause);
    const value = this.unwritten.rational(cursor.word());
    cursor.closeLine();
    const earlier = stated.get(literal);
    if (earlier !== undefined && !earlier.value.equals(value)) {
      throw cursor.error(`literal ${literal} already has another weight, on line ${earlier.line}`);
    }
    this.checkRoom(stated.size);
    const form = keyword === "p weight" && rest === "0" ? "unclosed" : keyword;
    stated.set(literal, { value, line: cursor.line, form });
  }

  /** Reads the rest of a line that lists both weights of every variable. */
  readList(): void {
    const { cursor } = this;
    if (this.list !== undefined) throw cursor.error(`there is already a list of weights, on line ${this.list.line}`);
    const values: Rational[] = [];
    while (!cursor.atLineEnd()) {
      this.checkRoom(values.length);
      values.push(this.unwritten.rational(cursor.word()));
    }
    if (values.length % 2 === 1 && values.at(-1)!.numerator === 0n) values.pop();
    this.extent.mention(values.length >> 1);
    this.list = { values, line: cursor.line };
  }

  listed(literal: number): Rational | undefined {
    return this.list?.values[2 * Math.abs(literal) - (literal > 0 ? 2 : 1)];
  }

  /** Whether a line gives either literal a weight other than 1. */
  isWeighted(variable: number): boolean {
    const values = [variable, -variable].flatMap((literal) => [this.stated.get(literal)?.value, this.listed(literal)]);
    return values.some((value) => value !== undefined && !value.equals(Rational.ONE));
  }

  /** Whether every literal weighs its own number, which is how aspmc labels them for a compiler. */
  areLabels(variables: number): boolean {
    const isLabel = ([literal, { value }]: [number, StatedWeight]): boolean =>
      value.equals(Rational.of(BigInt(literal)));
    return variables > 0 && this.stated.size === 2 * variables && this.stated.entries().every(isLabel);
  }

  /** Refuses one more weight where there are `size` already. */
  checkRoom(size: number): void {
    if (size === LIMITS.weights) throw this.cursor.error(`more weights than the limit of ${LIMITS.weights}`);
  }
}
