import { IntList } from "../../../base/int_list.ts";
import { type Constraint, mirrored, totalOf } from "../constraint.ts";

/** A number if every sum of the problem fits in 30 bits, and else a BigInt. Both are exact, and no problem mixes them. */
export type Amount = number;

const SMALL = 2n ** 30n;

/** One bound of a constraint: its true literals must add up to some degree. */
export class Row {
  /** The largest coefficient first. */
  readonly literals: number[];
  readonly coefficients: Amount[];
  /** How much the true literals lack. The row is met once this is not positive. */
  need: Amount;
  /** The sum of coefficients that may still become false. No model is left once this is negative. */
  slack: Amount;

  constructor(readonly index: number, { terms, least }: Constraint, amount: (value: bigint) => Amount) {
    const sorted = terms.toSorted((a, b) => Number(b.coefficient - a.coefficient));
    this.literals = sorted.map(({ literal }) => literal);
    this.coefficients = sorted.map(({ coefficient }) => amount(coefficient));
    this.need = amount(least);
    this.slack = amount(totalOf(terms) - least);
  }
}

export interface Occurrences {
  readonly rows: Row[];
  readonly coefficients: Amount[];
}

/** Unit propagation over linear constraints: a literal is implied when its coefficient exceeds the slack of a row. */
export class SlackPropagator {
  readonly rows: readonly Row[];
  /** By variable: 1 if true, -1 if false, otherwise 0. */
  readonly values: Int8Array;
  readonly trail: IntList = new IntList();
  /** At `variables + literal`: the rows that have the literal, with its coefficient in each. */
  readonly occurrences: Occurrences[];
  /** Occurrences visited, as a measure of the work. */
  steps = 0;

  constructor(readonly variables: number, constraints: readonly Constraint[]) {
    const isSmall = constraints.every(({ terms }) => totalOf(terms) < SMALL);
    const amount = (value: bigint): Amount => isSmall ? Number(value) : value as unknown as Amount;
    this.rows = constraints.flatMap((constraint) => [constraint, mirrored(constraint)]).filter(({ least }) =>
      least > 0n
    )
      .map((bound, index) => new Row(index, bound, amount));
    this.values = new Int8Array(variables + 1);
    const none = { rows: [], coefficients: [] };
    this.occurrences = new Array<Occurrences>(2 * variables + 1).fill(none);
    for (const row of this.rows) {
      row.literals.forEach((literal, i) => {
        const at = variables + literal;
        if (this.occurrences[at] === none) this.occurrences[at] = { rows: [], coefficients: [] };
        this.occurrences[at].rows.push(row);
        this.occurrences[at].coefficients.push(row.coefficients[i]);
      });
    }
  }

  /** Propagates what the rows imply before any assumption. False if there is no model. */
  start(): boolean {
    return this.rows.every((row) => this.imply(row)) && this.propagate(0);
  }

  /** Makes an open literal true and propagates. False if that leaves no model. */
  assume(literal: number): boolean {
    this.set(literal);
    return this.propagate(this.trail.size - 1);
  }

  /** Unassigns the latest literals, until the trail has this size. */
  undo(size: number): void {
    while (this.trail.size > size) {
      const literal = this.trail.pop();
      this.values[Math.abs(literal)] = 0;
      const won = this.occurrences[this.variables + literal];
      const lost = this.occurrences[this.variables - literal];
      for (let i = 0; i < won.rows.length; i++) won.rows[i].need += won.coefficients[i];
      for (let i = 0; i < lost.rows.length; i++) lost.rows[i].slack += lost.coefficients[i];
    }
  }

  private set(literal: number): void {
    this.values[Math.abs(literal)] = Math.sign(literal);
    this.trail.push(literal);
    const won = this.occurrences[this.variables + literal];
    const lost = this.occurrences[this.variables - literal];
    for (let i = 0; i < won.rows.length; i++) won.rows[i].need -= won.coefficients[i];
    for (let i = 0; i < lost.rows.length; i++) lost.rows[i].slack -= lost.coefficients[i];
    this.steps += won.rows.length + lost.rows.length;
  }

  private propagate(head: number): boolean {
    for (; head < this.trail.size; head++) {
      const { rows } = this.occurrences[this.variables - this.trail.items[head]];
      for (let i = 0; i < rows.length; i++) if (!this.imply(rows[i])) return false;
    }
    return true;
  }

  /** An open literal whose coefficient is above the slack must be true. */
  private imply(row: Row): boolean {
    const { literals, coefficients, slack } = row;
    for (let i = 0; slack >= 0 && row.need > 0 && i < literals.length && coefficients[i] > slack; i++) {
      if (this.values[Math.abs(literals[i])] === 0) this.set(literals[i]);
    }
    return slack >= 0;
  }
}
