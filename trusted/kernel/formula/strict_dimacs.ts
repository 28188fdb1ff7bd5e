/**
 * Strict DIMACS: the Model Counting Competition's format, with no line on which counters differ. Each clause has a line
 * of its own, the header is exact, a weighted variable is shown and has both weights, and the `c t` line is right.
 */
import { IntList } from "../../base/int_list.ts";
import {
  type Clauses,
  isWeighted,
  MAX_VARIABLES,
  MAX_WEIGHTS,
  normalClauses,
  type Problem,
  type ProblemType,
  problemType,
} from "./problem.ts";
import { Rational } from "./rational.ts";

export const MAX_WORD_BYTES = 2 ** 24;
const [TAB, LF, CR, SPACE, MINUS, ZERO, NINE] = new TextEncoder().encode("\t\n\r -09");
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** `N/D`, or a decimal whose exponent is at most 24 in size. */
const NUMBER = String.raw`(-?\d+/[1-9]\d*|-?\d+(?:\.\d+)?(?:e[-+]?0?(?:1?\d|2[0-4]))?)`;
const HEADER = /^p +cnf +(\d{1,9}) +(\d{1,9})$/;
const TYPE = /^c t (p?w?mc)$/;
const SHOW = "c p show ";
const WEIGHT = new RegExp(String.raw`^c p weight (-?[1-9]\d{0,8}) +${NUMBER} +0$`);
const FACTOR = new RegExp(`^c MUST MULTIPLY BY ${NUMBER}(?: 0)?$`);
/** How the directives of all known counters start. */
const KEYWORD = String.raw`p?(show|weight|ind)|must|xor|(max|dep|red|[ptwr])\b`;
/** No counter acts on these: nothing, a number and any text, or an ASCII word that is no keyword and has no number next. */
const COMMENT = new RegExp(String.raw`^c($|[ \t]+(\d|(?!${KEYWORD})[!-~]+($|[ \t]+(?![-+.~x]*\d)[!-~])))`, "i");

const NOT_STRICT = new Error("this is not strict DIMACS");

function refuse(): never {
  throw NOT_STRICT;
}

/** Undefined unless the text is strict DIMACS. Clauses and projections may be longer than `lineBytes`. */
export function strictDimacs(
  text: Uint8Array,
  limits = { variables: MAX_VARIABLES, lineBytes: MAX_WORD_BYTES },
): StrictDimacs | undefined {
  try {
    return new StrictDimacs(text, limits);
  } catch (error) {
    if (error === NOT_STRICT) return undefined;
    throw error;
  }
}

class StrictDimacs {
  readonly problem: Problem;
  /** The clauses as they stand, with repeated literals and tautologies. */
  readonly written: Clauses;
  statedType?: ProblemType;
  statedFactor?: Rational;
  private header?: { readonly variables: number; readonly count: number };
  private readonly starts = IntList.from([0]);
  private readonly literals = new IntList();
  private projection?: IntList;
  private readonly weights = new Map<number, Rational>();

  constructor(private readonly text: Uint8Array, private readonly limits: { variables: number; lineBytes: number }) {
    for (let start = 0, end = 0; start < text.length; start = ++end) {
      while (end < text.length && text[end] !== LF && text[end] !== CR) end++;
      this.readLine(start, end);
      if (text[end] === CR && text[++end] !== LF) refuse();
    }
    this.written = { count: this.starts.size - 1, starts: this.starts.view(), literals: this.literals.view() };
    this.problem = this.settle();
  }

  private readLine(start: number, end: number): void {
    const { text } = this;
    while (end > start && (text[end - 1] === SPACE || text[end - 1] === TAB)) end--;
    if (start === end) return;
    if (text[start] <= NINE) return this.starts.push(this.readList(start, end, this.literals));
    const line = decoder.decode(text.subarray(start, Math.min(end, start + this.limits.lineBytes)));
    let match: RegExpExecArray | null;
    if (line.startsWith(SHOW)) this.readList(start + SHOW.length, end, this.projection ??= new IntList());
    else if (end - start > this.limits.lineBytes) refuse();
    else if ((match = WEIGHT.exec(line)) && !this.weights.has(+match[1]) && this.weights.size < MAX_WEIGHTS - 1) {
      this.weights.set(+match[1], valueOf(match[2]));
    } else if ((match = HEADER.exec(line)) && !this.header) {
      if (+match[1] > this.limits.variables) refuse();
      this.header = { variables: +match[1], count: +match[2] };
    } else if ((match = TYPE.exec(line)) && !this.statedType) this.statedType = match[1] as ProblemType;
    else if ((match = FACTOR.exec(line)) && !this.statedFactor) this.statedFactor = valueOf(match[1]);
    else if (!COMMENT.test(line)) refuse();
  }

  /** Appends the literals before the 0 that ends the line, and returns the list's size. */
  private readList(at: number, end: number, list: IntList): number {
    const { text } = this;
    const { variables } = this.header ?? refuse();
    for (;;) {
      while (text[at] === SPACE || text[at] === TAB) at++;
      if (text[at] === ZERO && at + 1 === end) return list.size;
      const sign = text[at] === MINUS ? -1 : 1;
      if (sign < 0) at++;
      const isPositive = text[at] > ZERO && text[at] <= NINE;
      let variable = 0;
      while (text[at] >= ZERO && text[at] <= NINE) variable = 10 * variable + text[at++] - ZERO;
      if (!isPositive || variable > variables || at >= end || (text[at] !== SPACE && text[at] !== TAB)) refuse();
      list.push(sign * variable);
    }
  }

  private settle(): Problem {
    const { written, projection, weights, statedType, statedFactor: factor = Rational.ONE } = this;
    const { variables, count } = this.header ?? refuse();
    if (written.count !== count) refuse();
    const shown = new Uint8Array(variables + 1).fill(projection ? 0 : 1, 1);
    for (const variable of projection?.view() ?? []) {
      if (variable < 0) refuse();
      shown[variable] = 1;
    }
    for (const literal of weights.keys()) {
      if (!shown[Math.abs(literal)] || !weights.has(-literal)) refuse();
    }
    const isNatural = factor.denominator === 1n && factor.numerator >= 0n;
    const weighted = isWeighted(statedType ?? "mc") || weights.size > 0 || !isNatural;
    const type = problemType({ weighted, projected: projection !== undefined });
    if (type !== (statedType ?? type)) refuse();
    for (const [literal, weight] of weights) if (weight.equals(Rational.ONE)) weights.delete(literal);
    return { type, variables, clauses: normalClauses(written, variables), shown, weights, factor };
  }
}

/** Pre: the word is a `NUMBER`. */
function valueOf(word: string): Rational {
  const [numerator, denominator] = word.split("/");
  if (denominator !== undefined) return Rational.of(BigInt(numerator), BigInt(denominator));
  return Rational.ofDecimal(word);
}
