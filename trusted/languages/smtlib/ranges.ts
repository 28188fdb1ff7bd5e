import { InputError } from "../../base/errors.ts";
import { bitLength } from "../../kernel/formula/integers.ts";
import type { Budget } from "../shared/budget.ts";
import { LIMITS } from "../shared/limits.ts";
import type { Term } from "./term.ts";

/** The integers from `low` to `high`, both included. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

const WORD = 2n ** 64n;

/** What it costs, in steps of a `Budget`, to compute a number and keep it in a table. */
export function numberSteps(value: bigint = 0n): number {
  return 8 + (value < WORD && value > -WORD ? 0 : value.toString(16).length);
}

export function isClosed(range: Partial<Range>): range is Range {
  return range.low !== undefined && range.high !== undefined;
}

export function closedIn(known: ReadonlyMap<Term, Partial<Range>>): Map<Term, Range> {
  return new Map(known.entries().filter((entry): entry is [Term, Range] => isClosed(entry[1])));
}

export function spanning(...values: bigint[]): Range {
  return { low: values.reduce((a, b) => a < b ? a : b), high: values.reduce((a, b) => a > b ? a : b) };
}

/** SMT-LIB's `div`, whose remainder is never negative. For a positive divisor it rounds down. */
export function euclidean(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend % divisor >= 0n ? quotient : quotient - (divisor > 0n ? 1n : -1n);
}

/** The bits of a two's complement that holds all of the range, the sign included. */
export function signedWidth({ low, high }: Range): number {
  return 1 + Math.max(bitLength(low < 0n ? ~low : low), bitLength(high < 0n ? ~high : high));
}

/** The bits of a term's word. A Boolean has one, and an integer is signed. */
export function widthOf(term: Term, ranges: ReadonlyMap<Term, Range>): number {
  return term.sort === "Bool" ? 1 : term.sort === "Int" ? signedWidth(ranges.get(term)!) : term.sort;
}

function rangeFrom({ operator, value }: Term, [a, b]: readonly Range[]): Range {
  switch (operator) {
    case "+":
      return { low: a.low + b.low, high: a.high + b.high };
    case "-":
      return { low: a.low - b.high, high: a.high - b.low };
    case "*":
      return spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
    case "div":
      return spanning(euclidean(a.low, b.low), euclidean(a.high, b.low));
    case "mod":
      return { low: 0n, high: spanning(b.low, -b.low).high - 1n };
    case "abs":
      return { low: 0n, high: spanning(-a.low, a.high).high };
    case "ite":
      return spanning(a.low, a.high, b.low, b.high);
    default:
      return spanning(value!);
  }
}

/** Adds to the ranges of some declared integers those of all terms that follow from them. Operands come first. */
export function spreadRanges(terms: readonly Term[], ranges: Map<Term, Range>, budget: Budget): Map<Term, Range> {
  budget.spend("steps", terms.length);
  for (const term of terms) {
    if (term.sort !== "Int") continue;
    const operands = term.operands.filter(({ sort }) => sort === "Int").map((operand) => ranges.get(operand));
    const known = operands.every((range) => range !== undefined) || term.operator === "mod";
    const range = term.operator === "declared" ? ranges.get(term) : known && rangeFrom(term, operands as Range[]);
    budget.spend("steps", range ? numberSteps(range.low) + numberSteps(range.high) : numberSteps(), term.line);
    if (!range) continue;
    if (signedWidth(range) > LIMITS.width) {
      throw new InputError(`this integer is past the limit of ${LIMITS.width} bits`, {
        file: budget.file,
        line: term.line,
      });
    }
    ranges.set(term, range);
  }
  return ranges;
}
