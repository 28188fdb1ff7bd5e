/** The circuit of each operator. A Boolean is a word of one bit. */
import { type Bit, FALSE, type Gates } from "../shared/gates.ts";
import {
  add,
  below,
  constantWord,
  divide,
  equal,
  inverted,
  less,
  multiply,
  negate,
  resized,
  select,
  shiftDown,
  signOf,
  subtract,
  type Word,
} from "../shared/words.ts";
import { euclidean, type Range, signedWidth, spanning } from "./ranges.ts";

type Circuit = (gates: Gates, operands: readonly Word[], indices: readonly number[]) => Word;

function bitwise(gate: (gates: Gates, a: Bit, b: Bit) => Bit): Circuit {
  return (gates, [a, b]) => a.map((bit, i) => gate(gates, bit, b[i]));
}

/** The four comparisons that follow from a strict order, under the names for <, <=, > and >=. */
function comparisons(names: string, precedes: typeof below): Record<string, Circuit> {
  const [smaller, atMost, larger, atLeast] = names.split(" ");
  return {
    [smaller]: (gates, [a, b]) => [precedes(gates, a, b)],
    [atMost]: (gates, [a, b]) => [-precedes(gates, b, a)],
    [larger]: (gates, [a, b]) => [precedes(gates, b, a)],
    [atLeast]: (gates, [a, b]) => [-precedes(gates, a, b)],
  };
}

function negatedIf(gates: Gates, condition: Bit, word: Word): Word {
  return select(gates, condition, negate(gates, word), word);
}

function magnitude(gates: Gates, word: Word): Word {
  return negatedIf(gates, signOf(word), word);
}

/** Division that rounds towards zero; the remainder has the sign of the dividend. */
function divideSigned(gates: Gates, a: Word, b: Word, part: "quotient" | "remainder"): Word {
  const negative = part === "remainder" ? signOf(a) : gates.xor(signOf(a), signOf(b));
  return negatedIf(gates, negative, divide(gates, magnitude(gates, a), magnitude(gates, b))[part]);
}

/** The remainder that has the sign of the divisor. */
function signedModulus(gates: Gates, a: Word, b: Word): Word {
  const remainder = divideSigned(gates, a, b, "remainder");
  const wrongSign = gates.and(gates.xor(signOf(a), signOf(b)), gates.any(remainder));
  return select(gates, wrongSign, add(gates, remainder, b), remainder);
}

function rotatedDown(word: Word, distance: number): Word {
  const cut = distance % word.length;
  return [...word.slice(cut), ...word.slice(0, cut)];
}

/** Integer operators get operands of one width, wide enough that nothing wraps around. */
export const CIRCUITS: Readonly<Record<string, Circuit>> = {
  "not": (_, [a]) => inverted(a),
  "and": (gates, operands) => [gates.all(operands.flat())],
  "or": (gates, operands) => [gates.any(operands.flat())],
  "xor": bitwise((gates, a, b) => gates.xor(a, b)),
  "=>": bitwise((gates, a, b) => gates.or(-a, b)),
  "=": (gates, [a, b]) => [equal(gates, a, b)],
  "distinct": (gates, [a, b]) => [-equal(gates, a, b)],
  "ite": (gates, [[condition], a, b]) => select(gates, condition, a, b),

  "+": (gates, [a, b]) => add(gates, a, b),
  "-": (gates, [a, b]) => subtract(gates, a, b),
  "*": (gates, [a, b]) => multiply(gates, a, b),
  "abs": (gates, [a]) => magnitude(gates, a),
  ...comparisons("< <= > >=", less),

  "bvnot": (_, [a]) => inverted(a),
  "bvand": bitwise((gates, a, b) => gates.and(a, b)),
  "bvor": bitwise((gates, a, b) => gates.or(a, b)),
  "bvxor": bitwise((gates, a, b) => gates.xor(a, b)),
  "bvnand": bitwise((gates, a, b) => -gates.and(a, b)),
  "bvnor": bitwise((gates, a, b) => -gates.or(a, b)),
  "bvxnor": bitwise((gates, a, b) => -gates.xor(a, b)),
  "bvneg": (gates, [a]) => negate(gates, a),
  "bvadd": (gates, [a, b]) => add(gates, a, b),
  "bvsub": (gates, [a, b]) => subtract(gates, a, b),
  "bvmul": (gates, [a, b]) => multiply(gates, a, b),
  "bvudiv": (gates, [a, b]) => divide(gates, a, b).quotient,
  "bvurem": (gates, [a, b]) => divide(gates, a, b).remainder,
  "bvsdiv": (gates, [a, b]) => divideSigned(gates, a, b, "quotient"),
  "bvsrem": (gates, [a, b]) => divideSigned(gates, a, b, "remainder"),
  "bvsmod": (gates, [a, b]) => signedModulus(gates, a, b),
  "bvshl": (gates, [a, b]) => shiftDown(gates, a.toReversed(), b, FALSE).toReversed(),
  "bvlshr": (gates, [a, b]) => shiftDown(gates, a, b, FALSE),
  "bvashr": (gates, [a, b]) => shiftDown(gates, a, b, signOf(a)),
  "bvcomp": (gates, [a, b]) => [equal(gates, a, b)],
  ...comparisons("bvult bvule bvugt bvuge", below),
  ...comparisons("bvslt bvsle bvsgt bvsge", less),
  "concat": (_, [high, low]) => [...low, ...high],
  "extract": (_, [a], [high, low]) => a.slice(low, high + 1),
  "repeat": (_, [a], [times]) => Array.from({ length: times }, () => a).flat(),
  "zero_extend": (_, [a], [more]) => resized(a, a.length + more, FALSE),
  "sign_extend": (_, [a], [more]) => resized(a, a.length + more, signOf(a)),
  "rotate_left": (_, [a], [distance]) => rotatedDown(a.toReversed(), distance).toReversed(),
  "rotate_right": (_, [a], [distance]) => rotatedDown(a, distance),
};

/** `div` and `mod` of a signed word that lies in `range`, as signed words. */
export function divideInteger(gates: Gates, word: Word, range: Range, divisor: bigint): { div: Word; mod: Word } {
  const size = divisor < 0n ? -divisor : divisor;
  // Taking this many times the divisor away leaves a dividend that is not negative, with the same remainder.
  const times = euclidean(range.low, size);
  const width = 1 + signedWidth(spanning(range.low, range.high, size, range.high - times * size));
  const dividend = subtract(gates, resized(word, width, signOf(word)), constantWord(times * size, width));
  const { quotient, remainder } = divide(gates, dividend, constantWord(size, width));
  const floor = add(gates, quotient, constantWord(times, width));
  return { div: divisor < 0n ? negate(gates, floor) : floor, mod: remainder };
}
