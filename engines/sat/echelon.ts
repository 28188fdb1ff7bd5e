import { lowestBit } from "../../trusted/base/bits.ts";
import type { Parity } from "../../trusted/links/shared/parity.ts";
import type { Variable } from "./literal.ts";

/** Stands for the constant true among the variables of a row. */
export const CONSTANT: Variable = 0;

/** XORs solved for one variable each: row `r` says that `basics[r]` is the sum of the columns whose bits it has. */
export interface Tableau {
  /** By row. If one is `CONSTANT`, the XORs contradict each other. */
  readonly basics: Int32Array;
  /** By column: a variable that is not basic, or `CONSTANT`. */
  readonly columns: Int32Array;
  /** How many words a row has. */
  readonly width: number;
  readonly cells: Int32Array;
}

/**
 * A growing list of XORs in triangular form. A row is a set of variables of which an even number are true, as bits. It
 * has its own pivot, as its lowest bit, and no earlier row's, so every prefix of the list is triangular too.
 */
export class Echelon {
  /** By XOR: what is left of it once earlier rows are added, which is nothing if it follows from them. */
  readonly rows: Int32Array[] = [];
  /** By XOR: the position of its pivot, or -1 if nothing is left. */
  readonly pivots: number[] = [];
  /** By XOR: the earlier rows that were added to it. */
  readonly addends: Int32Array[] = [];
  /** By position in a row. The constant is last, so it is a pivot only when nothing else is left. */
  readonly variables: Int32Array;
  /** By variable. */
  private readonly positions: Int32Array;

  /** The XORs may use these variables. */
  constructor(variables: ArrayLike<Variable>) {
    this.variables = new Int32Array(variables.length + 1);
    this.variables.set(variables);
    this.positions = new Int32Array(this.variables.reduce((a, b) => Math.max(a, b)) + 1);
    this.variables.forEach((variable, position) => this.positions[variable] = position);
  }

  add({ variables, odd }: Parity): void {
    const { rows, pivots, positions } = this;
    const row = new Int32Array((this.variables.length + 31) >> 5);
    for (let i = odd ? -1 : 0; i < variables.length; i++) {
      const position = positions[i < 0 ? CONSTANT : variables[i]];
      row[position >> 5] |= 1 << position;
    }
    const addends: number[] = [];
    for (let index = 0; index < rows.length; index++) {
      const pivot = pivots[index];
      if (pivot < 0 || (row[pivot >> 5] & (1 << pivot)) === 0) continue;
      const earlier = rows[index];
      for (let word = pivot >> 5; word < row.length; word++) row[word] ^= earlier[word];
      addends.push(index);
    }
    const first = row.findIndex((word) => word !== 0);
    pivots.push(first < 0 ? -1 : 32 * first + lowestBit(row[first]));
    rows.push(row);
    this.addends.push(Int32Array.from(addends));
  }

  /** The first `count` XORs, with every pivot cleared from all other rows. Its rows are those with a pivot, in order. */
  tableau(count: number): Tableau {
    const kept = this.pivots.keys().take(count).filter((index) => this.pivots[index] >= 0).toArray();
    /** By position: the column, or the complement of the tableau's row if it is a pivot. */
    const places = new Int32Array(this.variables.length);
    kept.forEach((index, row) => places[this.pivots[index]] = ~row);
    const columns = this.variables.filter((_, position) => places[position] === 0);
    for (let position = 0, column = 0; position < places.length; position++) {
      if (places[position] === 0) places[position] = column++;
    }
    const width = (columns.length + 31) >> 5;
    const cells = new Int32Array(kept.length * width);
    for (let row = kept.length - 1; row >= 0; row--) {
      const bits = this.rows[kept[row]];
      for (let word = 0; word < bits.length; word++) {
        for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
          const place = places[32 * word + lowestBit(rest)];
          if (place >= 0) cells[row * width + (place >> 5)] ^= 1 << place;
          else if (~place !== row) {
            for (let i = 0; i < width; i++) cells[row * width + i] ^= cells[~place * width + i];
          }
        }
      }
    }
    return { basics: Int32Array.from(kept, (index) => this.variables[this.pivots[index]]), columns, width, cells };
  }
}
