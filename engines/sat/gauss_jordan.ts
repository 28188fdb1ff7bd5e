import { lowestBit } from "../../trusted/base/bits.ts";
import { bitParity } from "./bit_parity.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { type ClauseRef, NO_CLAUSE, TEMPORARY } from "./clause_arena.ts";
import { CONSTANT, type Tableau } from "./echelon.ts";
import type { Literal, Variable } from "./literal.ts";
import { type ClauseId, UNNAMED } from "./proof_log.ts";
import { LAZY, type Propagator, type Theory } from "./propagator.ts";

/** Receives the clauses that XOR reasoning derives. */
export interface ParityLog {
  /** Names a clause that holds because, its guard aside, the XORs make an odd number of its `Literal`s true. */
  deriveFromXors(literals: IntList): ClauseId;
}

/** The place of a variable that is in no XOR. */
const OUTSIDE = 0;

/**
 * Propagates everything that a set of XORs implies, by Gauss-Jordan elimination as the search goes (Han and Jiang).
 * Basic variables are left out of the bit rows, so near the end of a count, where few others remain, a row is a word.
 *
 * After `propagate`, a row is either active, with an unassigned basic variable and an unassigned column, or retired,
 * with neither. A pivot is on an unassigned column, so it never changes a retired row: that is why a reason can wait
 * until it is asked for, and why backtracking undoes no pivot.
 *
 * The XORs hold only while a guard is true, and every reason names the guard, so what is learned stays valid when
 * other XORs take their place.
 */
export class GaussJordan implements Theory {
  private readonly basics: Int32Array;
  private readonly columns: Int32Array;
  private readonly width: number;
  private readonly cells: Int32Array;
  /** By variable: one more than its column, the complement of the row that it is basic in, or `OUTSIDE`. */
  private readonly places: Int32Array;
  /** The columns that are unassigned, and those that are true, as of `head`. */
  private readonly open: Int32Array;
  private readonly truths: Int32Array;
  /** The active rows, then the retired ones, latest first. */
  private readonly rows: Int32Array;
  private active: number;
  /** By index in `rows`: the size of the trail when that row retired. */
  private readonly retiredAt: Int32Array;
  /** By row: the word in which an unassigned column was last found. */
  private readonly watchedWords: Int32Array;
  /** The words in which the pivot row is not 0. Rows that come from gates have few. */
  private readonly busyWords: Int32Array;
  /** How much of the trail has been read, and where in that part the XORs' variables stand. */
  private head = 0;
  private readonly noticed = new IntList();
  private readonly contradictory: boolean;
  private readonly clause = new IntList();

  /** Takes the tableau over. Pre: the guard is unassigned, and will be a decision. */
  constructor(
    private readonly propagator: Propagator,
    tableau: Tableau,
    private readonly guard: Variable,
    private readonly log?: ParityLog,
  ) {
    this.basics = tableau.basics;
    this.columns = tableau.columns;
    this.width = tableau.width;
    this.cells = tableau.cells;
    this.contradictory = this.basics.includes(CONSTANT);
    this.places = new Int32Array(propagator.variables + 1);
    this.open = new Int32Array(this.width);
    this.truths = new Int32Array(this.width);
    this.busyWords = new Int32Array(this.width);
    this.basics.forEach((variable, row) => this.places[variable] = ~row);
    this.columns.forEach((variable, column) => {
      this.places[variable] = column + 1;
      (variable === CONSTANT ? this.truths : this.open)[column >> 5] |= 1 << column;
    });
    // Any place that is no column will do: it makes the guard's assignment start the first pass over the rows.
    this.places[guard] = -1;
    this.rows = this.basics.map((_, row) => row);
    this.active = this.rows.length;
    this.retiredAt = new Int32Array(this.active);
    this.watchedWords = new Int32Array(this.active);
  }

  propagate(): ClauseRef {
    if (this.propagator.values[2 * this.guard] <= 0) return NO_CLAUSE;
    if (this.contradictory) {
      this.clause.clear();
      return this.finishClause();
    }
    if (!this.readTrail()) return NO_CLAUSE;
    this.replaceAssignedBasics();
    return this.retireRows();
  }

  explain(literal: Literal): ClauseRef {
    return this.clauseOf(~this.places[literal >> 1], literal);
  }

  backtrack(trailSize: number): void {
    const { noticed, places, open, truths, retiredAt, propagator: { trail } } = this;
    while (noticed.size > 0 && noticed.items[noticed.size - 1] >= trailSize) {
      const column = places[trail[noticed.pop()] >> 1] - 1;
      if (column < 0) continue;
      open[column >> 5] |= 1 << column;
      truths[column >> 5] &= ~(1 << column);
    }
    while (this.active < retiredAt.length && retiredAt[this.active] > trailSize) this.active++;
    if (this.head > trailSize) this.head = trailSize;
  }

  /** Whether any of the XORs' variables was assigned since the last call. */
  private readTrail(): boolean {
    const { places, noticed, propagator: { trail, trailSize } } = this;
    const before = noticed.size;
    for (let index = this.head; index < trailSize; index++) {
      const place = places[trail[index] >> 1];
      if (place === OUTSIDE) continue;
      noticed.push(index);
      if (place > 0) this.close(place - 1, trail[index]);
    }
    this.head = trailSize;
    return noticed.size > before;
  }

  /** Records that this literal of a column's variable is true. */
  private close(column: number, literal: Literal): void {
    this.open[column >> 5] &= ~(1 << column);
    this.truths[column >> 5] |= (~literal & 1) << column;
  }

  private replaceAssignedBasics(): void {
    const { rows, basics, active, propagator: { values } } = this;
    for (let index = 0; index < active; index++) {
      const row = rows[index];
      if (values[2 * basics[row]] === 0) continue;
      const word = this.openWord(row);
      if (word >= 0) this.pivot(row, 32 * word + lowestBit(this.cells[row * this.width + word] & this.open[word]));
    }
  }

  /** A word in which the row has an unassigned column, or -1. */
  private openWord(row: number): number {
    const { cells, open, width, watchedWords } = this;
    const start = row * width;
    const watched = watchedWords[row];
    if ((cells[start + watched] & open[watched]) !== 0) return watched;
    for (let word = 0; word < width; word++) {
      if ((cells[start + word] & open[word]) !== 0) return watchedWords[row] = word;
    }
    return -1;
  }

  /** Swaps a row's basic variable, which is assigned, with the variable of one of its unassigned columns. */
  private pivot(row: number, column: number): void {
    const { cells, width, rows, active, basics, columns, places, busyWords } = this;
    const start = row * width;
    const word = column >> 5;
    const bit = 1 << column;
    // With the bit cleared the row skips itself, and each row that it is added to keeps the bit, for the old basic.
    cells[start + word] ^= bit;
    let size = 0;
    for (let i = 0; i < width; i++) if (cells[start + i] !== 0) busyWords[size++] = i;
    for (let index = 0; index < active; index++) {
      const other = rows[index] * width;
      if ((cells[other + word] & bit) === 0) continue;
      for (let i = 0; i < size; i++) cells[other + busyWords[i]] ^= cells[start + busyWords[i]];
    }
    cells[start + word] ^= bit;
    const leaving = basics[row];
    basics[row] = columns[column];
    places[basics[row]] = ~row;
    columns[column] = leaving;
    places[leaving] = column + 1;
    this.close(column, this.propagator.trueLiteral(leaving));
  }

  /** Assigns or tests the basic variable of each row whose columns all have values. No other row has that variable. */
  private retireRows(): ClauseRef {
    const { propagator, rows, cells, truths, width } = this;
    propagator.ticks += this.active >> 2;
    for (let index = this.active - 1; index >= 0; index--) {
      const row = rows[index];
      if (this.openWord(row) >= 0) continue;
      let sum = 0;
      for (let word = 0; word < width; word++) sum ^= cells[row * width + word] & truths[word];
      const implied = 2 * this.basics[row] + 1 - bitParity(sum);
      if (propagator.values[implied] < 0) return this.clauseOf(row, implied);
      rows[index] = rows[--this.active];
      rows[this.active] = row;
      this.retiredAt[this.active] = propagator.trailSize;
      if (propagator.values[implied] === 0) propagator.assign(implied, LAZY);
    }
    this.head = propagator.trailSize;
    return NO_CLAUSE;
  }

  /** The clause which says that the values of a row's columns imply a literal of its basic variable. */
  private clauseOf(row: number, implied: Literal): ClauseRef {
    const { clause, cells, columns, truths, width } = this;
    clause.clear();
    clause.push(implied);
    for (let word = 0; word < width; word++) {
      for (let rest = cells[row * width + word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const variable = columns[32 * word + bit];
        if (variable !== CONSTANT) clause.push(2 * variable + ((truths[word] >>> bit) & 1));
      }
    }
    return this.finishClause();
  }

  private finishClause(): ClauseRef {
    this.clause.push(2 * this.guard + 1);
    return this.propagator.arena.allocate(this.clause, this.log?.deriveFromXors(this.clause) ?? UNNAMED, TEMPORARY);
  }
}
