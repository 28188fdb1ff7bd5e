import { bitLength } from "../../trusted/kernel/formula/integers.ts";
import { slice, type SolverWord, vector } from "./script_text.ts";

/** A coefficient for each slice and then a constant. It says that their linear form is 0 modulo the prime. */
export type Row = number[];

/** The smallest prime that is at least 2^width, so that no two values of a slice are congruent. */
export function primeFor(width: number): number {
  for (let candidate = 2 ** width;; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}

/** Linear equations over the slices of one width, modulo their prime. Width 1 gives XORs of bits. */
export class Congruences {
  readonly prime: number;
  /** The least significant of every word first: those are most often free, and they become the pivots. */
  readonly slices: readonly { text: string; size: number }[];

  constructor(words: readonly SolverWord[], width: number) {
    this.prime = primeFor(width);
    this.slices = words.flatMap((word) =>
      Array.from({ length: Math.ceil(word.width / width) }, (_, rank) => {
        const size = Math.min(width, word.width - rank * width);
        return { text: slice(word, rank * width, size), size, rank };
      })
    ).sort((a, b) => a.rank - b.rank);
  }

  /**
   * Conditions with the same solutions as the rows, each of which gives one slice in terms of those that no other
   * gives. An SMT solver does no Gaussian elimination, and without it a few dense equations are too much for it.
   */
  conditions(given: readonly Row[]): string[] {
    const { prime, slices } = this;
    const rows = given.map((row) => [...row]);
    const pivots = rows.map((row) => {
      const pivot = row.findIndex((coefficient) => coefficient !== 0);
      if (pivot < 0) return pivot;
      // Scale the pivot to -1, so that the row reads: the slice equals the rest.
      let scale = 1;
      while (row[pivot] * scale % prime !== prime - 1) scale++;
      row.forEach((coefficient, i) => row[i] = coefficient * scale % prime);
      for (const other of rows) {
        const multiple = other === row ? 0 : other[pivot];
        if (multiple !== 0) {
          for (let i = pivot; i < row.length; i++) other[i] = (other[i] + multiple * row[i]) % prime;
        }
      }
      return pivot;
    });
    if (pivots.includes(slices.length)) return ["false"];
    return rows.flatMap((row, index) => pivots[index] < 0 ? [] : [this.equation(pivots[index], row)]);
  }

  private equation(pivot: number, row: Row): string {
    const { prime, slices } = this;
    const constant = row[slices.length];
    const terms = slices.map((each, i) => ({ ...each, factor: row[i] })).filter(({ factor }, i) =>
      factor && i !== pivot
    );
    if (prime === 2) {
      return `(= ${slices[pivot].text} (bvxor #b0 #b${constant} ${terms.map(({ text }) => text).join(" ")}))`;
    }
    const wide = bitLength(terms.reduce((most, { size, factor }) => most + BigInt(factor * 2 ** size), BigInt(prime)));
    const number = (value: number): string => vector(BigInt(value), wide);
    const widened = ({ text, size }: { text: string; size: number }): string =>
      `((_ zero_extend ${wide - size}) ${text})`;
    const products = terms.map((term) => `(bvmul ${number(term.factor)} ${widened(term)})`);
    const sum = `(bvadd ${number(0)} ${number(constant)} ${products.join(" ")})`;
    return `(= ${widened(slices[pivot])} (bvurem ${sum} ${number(prime)}))`;
  }
}
