import { LimitError } from "../../base/errors.ts";

/** The conjunction of its arguments; true if it has none. */
export const PRODUCT = 0;
/** The disjunction of its two arguments. */
export const SUM = 1;
/** Values for hidden variables, given as literals. It counts as true. */
export const SKOLEM = 2;
export type NodeKind = typeof PRODUCT | typeof SUM | typeof SKOLEM;

/**
 * A circuit in negation normal form. An argument of magnitude at most `variables` is a literal; argument
 * `variables + 1 + i` is node `i`, which only later nodes may use. Hidden literals stand in Skolem nodes alone. It need
 * not be smooth, and may hold nodes that the root does not reach.
 */
export interface Circuit {
  readonly variables: number;
  /** How many nodes there are. */
  readonly count: number;
  /** By node: its `NodeKind`. */
  readonly kinds: Uint8Array;
  /** Node `i` has the arguments `args[starts[i] .. starts[i + 1])`. */
  readonly starts: Int32Array;
  readonly args: Int32Array;
  /** Written as an argument is, or 0 for the circuit that is false. No other part of a circuit can say "false". */
  readonly root: number;
}

const MAX_ITEMS = 2 ** 31 - 1;

/** Pages take no memory until they are written, so growing fourfold costs less than copying more often. */
function enlarged(array: Int32Array, needed: number): Int32Array {
  if (needed > MAX_ITEMS) throw new LimitError(`the circuit has more than ${MAX_ITEMS} edges`);
  const larger = new Int32Array(Math.min(MAX_ITEMS, Math.max(needed, 4 * array.length)));
  larger.set(array);
  return larger;
}

/** Collects nodes. Read its arrays again after each `add`. */
export class CircuitBuilder {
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

  build(root: number): Circuit {
    const { variables, count } = this;
    const starts = this.starts.subarray(0, count + 1);
    const args = this.args.subarray(0, starts[count]);
    return { variables, count, kinds: this.kinds.subarray(0, count), starts, args, root };
  }
}
