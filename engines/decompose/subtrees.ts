import { scramble } from "../compile/random.ts";
import { type Elimination, parentsOf } from "./elimination.ts";

/** The subtrees of an elimination's tree of bags. */
export class Subtrees {
  /** By vertex: its number in a post-order walk, and the size of its subtree, whose numbers end with its own. */
  readonly numbers: Int32Array;
  private readonly sizes: Int32Array;
  /** By vertex: a hash of the vertices of its subtree. */
  readonly hashes: Float64Array;

  constructor(elimination: Elimination) {
    const { order } = elimination;
    const parents = parentsOf(elimination);
    const sizes = this.sizes = new Int32Array(order.length).fill(1);
    const hashes = this.hashes = Float64Array.from(sizes, (_, vertex) => scramble(vertex));
    for (const vertex of order.filter((one) => parents[one] >= 0)) {
      sizes[parents[vertex]] += sizes[vertex];
      hashes[parents[vertex]] += hashes[vertex];
    }
    const numbers = this.numbers = new Int32Array(order.length);
    // By parent, from -1: the highest number that none of its children has taken.
    const free = new Int32Array(order.length + 1).fill(order.length);
    for (const vertex of order.toReversed()) {
      numbers[vertex] = free[parents[vertex] + 1];
      free[parents[vertex] + 1] -= sizes[vertex];
      free[vertex + 1] = numbers[vertex] - 1;
    }
  }

  has(root: number, vertex: number): boolean {
    return this.numbers[root] - this.numbers[vertex] >>> 0 < this.sizes[root];
  }
}
