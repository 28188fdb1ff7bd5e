import { complete, type Task } from "../../../base/trampoline.ts";
import type { Algebra } from "./algebra.ts";
import type { SlackPropagator } from "./slack_propagator.ts";
import { PartTable } from "./part_table.ts";
import { type Part, Splitter } from "./parts.ts";

/**
 * Sums up the models of linear constraints by decisions, propagation, parts and a cache. The caller chooses only
 * the literal to decide. docs/formats/linear.md argues each rule.
 */
export class Search<Value> {
  private table = new PartTable();
  /** By a part's number in the table. A part is not met again while it is open, since those below it are smaller. */
  private known: (Value | undefined)[] = [];
  private readonly splitter: Splitter;

  /** `choose` gives a literal of the part's variables, and a shown one if there is any. */
  constructor(
    private readonly propagator: SlackPropagator,
    private readonly shown: Uint8Array,
    private readonly algebra: Algebra<Value>,
    private readonly choose: (part: Part) => number,
  ) {
    this.splitter = new Splitter(propagator);
  }

  get cacheBytes(): number {
    return this.table.bytes;
  }

  forget(): void {
    this.table = new PartTable();
    this.known = [];
  }

  /** Undefined if there is no model. Pre: no variable has a value yet. */
  run(): Value | undefined {
    const { propagator } = this;
    const variables = Array.from({ length: propagator.variables }, (_, index) => index + 1);
    return propagator.start() ? complete(this.rest({ variables, rows: [...propagator.rows] }, 0)) : undefined;
  }

  /** The value of what is left of a part, together with the literals on the trail from `start` on. */
  private *rest(whole: Part, start: number): Task<Value | undefined> {
    const { algebra, propagator, propagator: { trail } } = this;
    const size = trail.size;
    const free: number[] = [];
    let product = algebra.one;
    for (const part of this.splitter.split(whole, free)) {
      const { known } = this;
      const number = this.table.numberOf(part);
      if (number === known.length) {
        known.push(undefined);
        const decision = this.choose(part);
        const first = propagator.assume(decision) ? yield this.rest(part, size) : undefined;
        propagator.undo(size);
        // After a hidden decision the part has no shown variable, so one model settles it.
        const goesOn = first === undefined || this.shown[Math.abs(decision)] === 1;
        const second = goesOn && propagator.assume(-decision) ? yield this.rest(part, size) : undefined;
        propagator.undo(size);
        known[number] = first === undefined || second === undefined ? first ?? second : algebra.plus(first, second);
      }
      const value = known[number];
      if (value === undefined) return undefined;
      product = algebra.times(product, value);
    }
    const literals: number[] = [];
    for (let i = start; i < size; i++) literals.push(trail.items[i]);
    return algebra.withAll(product, literals, free);
  }
}
