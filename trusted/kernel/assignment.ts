import { LimitError } from "../base/errors.ts";
import { IntList } from "../base/int_list.ts";
import type { Meter } from "./scanner.ts";

/** Two bytes a variable are set aside, so a short file that names a huge variable must be stopped. */
const MAX_VARIABLE = 2 ** 29;
/** The bytes of a hint pay for a clause of this many literals. */
const SHORT_CLAUSE = 64;

/** What a clause does under an assignment: all its literals are false, all but one, or fewer. */
export const CONFLICT = 0;
export const UNIT = 1;
export const STUCK = 2;
export type Propagation = typeof CONFLICT | typeof UNIT | typeof STUCK;

const DEAD = 2;

/** The literals that one proof step holds false. Callers `reserve` every variable before they pass it. */
export class Assignment {
  /** At `middle + literal`: 0 if the literal is false, `DEAD` if it is 0 or retired, and else 1. */
  private open = new Uint8Array(1).fill(DEAD);
  private middle = 0;
  /** The false literals. */
  private readonly trail = new IntList();

  constructor(private readonly meter: Meter) {}

  /** Makes room for the variables up to this one. */
  reserve(variable: number): void {
    if (variable <= this.middle) return;
    if (variable > MAX_VARIABLE) throw new LimitError(`variable ${variable} is above the limit of ${MAX_VARIABLE}`);
    const middle = Math.min(MAX_VARIABLE, Math.max(variable, this.middle + (this.middle >> 2)));
    const open = new Uint8Array(2 * middle + 1).fill(1);
    open.set(this.open, middle - this.middle);
    this.open = open;
    this.middle = middle;
  }

  /** Makes every clause with this variable `STUCK`. Only between steps. */
  retire(variable: number): void {
    this.open[this.middle + variable] = this.open[this.middle - variable] = DEAD;
  }

  /** Takes back the retirement of all variables above this one. */
  revive(above: number): void {
    this.open.fill(1, 0, this.middle - above).fill(1, this.middle + above + 1);
  }

  isFalse(literal: number): boolean {
    return this.open[this.middle + literal] === 0;
  }

  falsify(literal: number): void {
    this.open[this.middle + literal] = 0;
    this.trail.push(literal);
  }

  /** Judges the clause `literals[start .. end)`, and makes its one literal true if it is a unit (or already true). */
  propagate(literals: Int32Array, start: number, end: number): Propagation {
    const { open, middle } = this;
    if (end - start > SHORT_CLAUSE) this.meter.spend(end - start);
    let count = 0;
    let unit = 0;
    // Which literal is open cannot be predicted, so this loop does not branch on it.
    for (let i = start; i < end; i++) {
      const isOpen = open[middle + literals[i]];
      count += isOpen;
      unit |= literals[i] & -isOpen;
    }
    if (count === 0) return CONFLICT;
    // A unit may be repeated.
    for (let i = start; count > 1 && i < end; i++) {
      const state = open[middle + literals[i]];
      if (state === DEAD || (state === 1 && literals[i] !== unit)) return STUCK;
    }
    this.falsify(-unit | 0);
    return UNIT;
  }

  /** Unassigns everything. */
  clear(): void {
    const { open, middle, trail } = this;
    for (let i = 0; i < trail.size; i++) open[middle + trail.items[i]] = 1;
    trail.size = 0;
  }
}
