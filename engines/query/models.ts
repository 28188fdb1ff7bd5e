import { SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { RandomBytes } from "../hashing/random_bits.ts";
import type { Evaluation } from "./evaluate.ts";

/** Given the values of a sum's two sides, says whether to take the first. */
export type Chooser = (first: bigint, second: bigint, node: number) => boolean;

const RANDOM_BLOCK_BYTES = 4096;

/** Follows one path of a circuit that has a model, and sets a bit in the word of each variable that it makes true. */
export function followPath(
  evaluation: Evaluation<bigint>,
  takesFirst: Chooser,
  { words, bit }: { readonly words: Int32Array; readonly bit: number },
): void {
  const { variables, kinds, starts, args, root } = evaluation.circuit;
  for (const pending = [root]; pending.length > 0;) {
    const argument = pending.pop()!;
    const node = argument - variables - 1;
    if (node < 0) {
      if (argument > 0) words[argument] |= 1 << bit;
    } else if (kinds[node] === SUM) {
      const first = args[starts[node]];
      const second = args[starts[node] + 1];
      pending.push(takesFirst(evaluation.of(first), evaluation.of(second), node) ? first : second);
    } else for (let i = starts[node]; i < starts[node + 1]; i++) pending.push(args[i]);
  }
}

export const heavierSide: Chooser = (first, second) => first >= second;

/**
 * Chooses path number `index`, where the values count paths. The index stays below the product of the values that are
 * still pending: each sum takes one digit off it, and puts back the digit's position within the side that it fell in.
 */
export function numberedPath(index: bigint): Chooser {
  return (first, second) => {
    const total = first + second;
    const digit = index % total;
    const rest = index / total;
    index = digit < first ? rest * first + digit : rest * second + digit - first;
    return digit < first;
  };
}

/**
 * Takes a side with a probability exactly in proportion to its value: it compares a uniform real number with
 * `first / (first + second)`, 32 bits at a time, until the two differ.
 */
export function randomSide(random: RandomBytes, nodes: number): Chooser {
  /** By node: one more than the first digit of that share, or 0 until it is needed. */
  const leading = new Float64Array(nodes);
  let block: DataView = new DataView(new ArrayBuffer(0));
  let offset = 0;
  const nextDigit = (): number => {
    if (offset === block.byteLength) {
      const bytes = random(RANDOM_BLOCK_BYTES);
      block = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      offset = 0;
    }
    return block.getUint32((offset += 4) - 4);
  };
  return (first, second, node) => {
    let difference = nextDigit() + 1 - (leading[node] ||= 1 + Number((first << 32n) / (first + second)));
    for (let rest = first; difference === 0;) {
      rest = (rest << 32n) % (first + second);
      difference = nextDigit() - Number((rest << 32n) / (first + second));
    }
    return difference < 0;
  };
}
