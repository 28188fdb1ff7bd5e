import { LimitError } from "../../base/errors.ts";

/** The conjunction of its arguments; true if it has none. */
export const PRODUCT = 0;
/** The disjunction of its two arguments. */
export const SUM = 1;
/** Values for hidden variables, given as literals. It counts as true. */
export const SKOLEM = 2;
export type NodeKind = typeof PRODUCT | typeof SUM | typeof SKOLEM;

const MAX_ITEMS = 2 ** 31 - 1;

/** Pages take no memory until they are written, so growing fourfold costs less than copying more often. */
function enlarged(array: Int32Array, needed: number): Int32Array {
  if (needed > MAX_ITEMS) throw new LimitError(`the circuit has more than ${MAX_ITEMS} edges`);
  const larger = new Int32Array(Math.min(MAX_ITEMS, Math.max(needed, 4 * array.length)));
  larger.set(array);
  return larger;
}

/**
 * The nodes of a circuit. Node `i` has the arguments `args[starts[i] .. starts[i + 1])`, and is itself the argument
 * `variables + 1 + i`; smaller ones are literals. Read the arrays again after each `add`.
 */
export class Nodes {
  count = 0;
  kinds: Uint8Array = new Uint8Array(256);
  starts: Int32Array = new Int32Array(256);
  args: Int32Array = new Int32Array(1024);

  constructor(readonly variables: number) {}

  /** Adds a node with the first `size` of these arguments, and returns the argument that stands for it. */
  add(kind: NodeKind, items: ArrayLike<number>, size: number = items.length): number {
    if (this.count + 1 === this.starts.length) {
      this.starts = enlarged(this.starts, this.count + 2);
      const kinds = new Uint8Array(this.starts.length);
      kinds.set(this.kinds);
      this.kinds = kinds;
    }
    const start = this.starts[this.count];
    if (start + size > this.args.length) this.args = enlarged(this.args, start + size);
    const args = this.args;
    for (let i = 0; i < size; i++) args[start + i] = items[i];
    this.kinds[this.count] = kind;
    this.starts[++this.count] = start + size;
    return this.variables + this.count;
  }
}
