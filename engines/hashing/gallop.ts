/**
 * Finds the boundary of a monotone property of the numbers 0, 1, 2, ...: it holds below some number and fails from
 * there on. Steps double away from a guess until they cross the boundary, and halve from then on.
 */
export class Gallop {
  /** The largest number known to have the property. */
  private holds: number;
  /** The smallest number known to lack it. */
  private fails: number;
  private step = 1;
  /** The number to try next. */
  next: number;

  /** The property is taken to hold at `holds` and to fail at `fails`, which are never tried. */
  constructor({ holds, fails, guess }: { holds: number; fails: number; guess: number }) {
    this.holds = holds;
    this.fails = fails;
    this.next = Math.max(holds + 1, Math.min(fails - 1, guess));
  }

  /** The first number without the property, once it is known. */
  get boundary(): number | undefined {
    return this.fails - this.holds === 1 ? this.fails : undefined;
  }

  /** Takes the outcome at `next`. A caller who can tell how far off the boundary is gives that `distance`. */
  report(held: boolean, distance: number = this.step): void {
    if (held) this.holds = this.next;
    else this.fails = this.next;
    const leap = held ? this.next + distance : this.next - distance;
    this.next = leap > this.holds && leap < this.fails ? leap : Math.floor((this.holds + this.fails) / 2);
    this.step *= 2;
  }
}
