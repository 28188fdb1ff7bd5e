import { lowestBit } from "../../trusted/base/bits.ts";
import type { TextWriter } from "../../trusted/base/text_writer.ts";
import { type Parity, parityLiterals } from "../../trusted/links/shared/parity.ts";
import { endWithLists } from "../dimacs/lists.ts";
import { CONSTANT, type Echelon } from "../sat/echelon.ts";
import type { RecoveredXor } from "../sat/recover_xors.ts";

/** A solver's recovered XORs, and its echelon, which goes on with some of the random ones. */
export interface Basis {
  readonly recovered: readonly RecoveredXor[];
  readonly echelon: Echelon;
  /** By index in the solver's formula: the clause's id in the trace. */
  readonly ids: Int32Array;
}

/**
 * Writes the XLRUP steps from a cell's XORs to their tableau. Any XOR that follows from them is the sum of the rows
 * whose basic variables it has, so the search need not remember how it combined rows, and its hints are few.
 */
export class XorProof {
  /** By random XOR: its id, or 0 if it says nothing. */
  readonly givenIds: number[];
  /** By variable, `CONSTANT` included: the id of the row of the latest tableau that it is basic in, or 0. */
  readonly rowIds: Int32Array;
  private lastId = 0;

  constructor(private readonly writer: TextWriter, parities: readonly Parity[], variables: number) {
    this.givenIds = parities.map((xor) => xor.odd || xor.variables.length > 0 ? this.step("o x", xor) : 0);
    this.rowIds = new Int32Array(variables + 1);
  }

  /** `idInProof` renames the trace's clauses. */
  writeTableau({ recovered, echelon, ids }: Basis, idInProof: (id: number) => number): void {
    const given = recovered.map((xor) => this.step("i x", xor, xor.clauses.map((index) => idInProof(ids[index]))))
      .concat(this.givenIds).slice(0, echelon.rows.length);
    const triangularIds = given.slice();
    const kept = triangularIds.keys().filter((index) => echelon.pivots[index] >= 0).toArray();
    for (const index of kept) {
      const addends = Array.from(echelon.addends[index], (earlier) => triangularIds[earlier]);
      triangularIds[index] = this.sum(membersOf(echelon.rows[index], echelon.variables), [given[index], ...addends]);
    }

    const { basics, columns, width, cells } = echelon.tableau(given.length);
    this.rowIds.fill(0);
    for (let row = kept.length - 1; row >= 0; row--) {
      const hints = [triangularIds[kept[row]]];
      for (const variable of membersOf(echelon.rows[kept[row]], echelon.variables)) {
        if (this.rowIds[variable] !== 0) hints.push(this.rowIds[variable]);
      }
      const members = membersOf(cells.subarray(row * width, (row + 1) * width), columns);
      this.rowIds[basics[row]] = this.sum([basics[row], ...members], hints);
    }
  }

  /** Names the XOR which says that an even number of the members is true. */
  private sum(members: number[], hints: number[]): number {
    if (hints.length === 1) return hints[0];
    const variables = Int32Array.from(members.filter((member) => member !== CONSTANT));
    return this.step("x", { variables, odd: variables.length < members.length }, hints);
  }

  private step(keyword: string, xor: Parity, hints?: ArrayLike<number>): number {
    const { writer } = this;
    writer.word(keyword);
    writer.int(++this.lastId);
    endWithLists(writer, hints === undefined ? [parityLiterals(xor)!] : [parityLiterals(xor)!, hints]);
    return this.lastId;
  }
}

/** The names of the set bits. */
function membersOf(bits: Int32Array, names: Int32Array): number[] {
  const members: number[] = [];
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) members.push(names[32 * word + lowestBit(rest)]);
  }
  return members;
}
