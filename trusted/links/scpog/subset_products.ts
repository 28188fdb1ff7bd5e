import { IntList } from "../../base/int_list.ts";
import { productOf } from "../../kernel/formula/integers.ts";

/** A product of fewer factors is made sooner than it is compared with the last one. */
const LONG = 64;

/**
 * Products of subsets of some numbers. Along a chain of sums each subset is nearly the one before it, so a long product
 * is made from the last long one, at the cost of their difference.
 */
export class SubsetProducts {
  /** The indices of the last long product's factors. No factor is 0, so any can be divided out again. */
  private readonly members = new IntList();
  private product = 1n;
  /** By index: the number of the last long product that had it. */
  private readonly stamps: Int32Array;
  private stamp = 1;
  private readonly factors: bigint[] = [];

  constructor(private readonly numbers: readonly bigint[]) {
    this.stamps = new Int32Array(numbers.length);
  }

  /** The product of the numbers at these indices, which are distinct. */
  over(indices: IntList): bigint {
    if (indices.size < LONG) return this.afresh(indices);
    const { numbers, members, stamps } = this;
    const { items, size } = indices;
    const gained: bigint[] = [];
    for (let i = 0; i < size; i++) if (stamps[items[i]] !== this.stamp) gained.push(numbers[items[i]]);
    if (gained.includes(0n)) return 0n;
    const lostCount = members.size - (size - gained.length);
    const stamp = ++this.stamp;
    for (let i = 0; i < size; i++) stamps[items[i]] = stamp;
    if (4 * (gained.length + lostCount) > size) this.product = this.afresh(indices);
    else {
      const lost: bigint[] = [];
      for (let i = 0; lost.length < lostCount; i++) {
        if (stamps[members.items[i]] !== stamp) lost.push(numbers[members.items[i]]);
      }
      this.product = this.product / productOf(lost) * productOf(gained);
    }
    members.clear();
    for (let i = 0; i < size; i++) members.push(items[i]);
    return this.product;
  }

  private afresh({ items, size }: IntList): bigint {
    for (let i = 0; i < size; i++) this.factors[i] = this.numbers[items[i]];
    return productOf(this.factors, size);
  }
}
