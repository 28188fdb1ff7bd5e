import { IntList } from "../../base/int_list.ts";

/**
 * Numbers things from 0 as they are first asked for. A compiler declares a component's nodes together, so a component
 * becomes nearly an interval, which a `SetTable` holds cheaply. The order affects speed alone.
 */
export class FirstUse {
  /** By position, the thing. */
  readonly order = new IntList();
  /** By thing: its position plus 1, or 0. */
  private readonly known: Int32Array;

  /** Things are the numbers below `bound`. */
  constructor(bound: number) {
    this.known = new Int32Array(bound);
  }

  positionOf(thing: number): number {
    if (this.known[thing] === 0) {
      this.order.push(thing);
      this.known[thing] = this.order.size;
    }
    return this.known[thing] - 1;
  }
}
