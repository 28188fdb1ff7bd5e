import { IntList } from "../../trusted/base/int_list.ts";
import { ABSENT, TripleTable } from "../../trusted/base/triple_table.ts";
import { NO, YES } from "../../trusted/languages/shared/linear/diagram.ts";

/** An index into a `Forest`, above those of its children. */
export type Node = number;
/** The leaves 0 and 1 have these indices in every forest. */
export const ZERO: Node = NO;
export const ONE: Node = YES;
/** The level of a leaf, below that of every variable. Level 0 is at the top. */
export const LEAF = 2 ** 30 - 1;

const FIELDS = 3;
const LOW = 1;
const HIGH = 2;
const HASH_PRIME = 1_073_741_789n;
/** A guess at what a leaf's value takes. */
const VALUE_BYTES = 64;

/** Reduced, ordered algebraic decision diagrams with integer leaves, which share their nodes. */
export class Forest {
  /** By node: its level and two children. A leaf has the index of its value in place of its low child. */
  private readonly fields = new IntList();
  private readonly values: bigint[] = [];
  /** Finds a node by its fields, and a leaf by the hash of its value and how many with that hash came before. */
  private readonly unique = new TripleTable();

  constructor() {
    this.leaf(0n);
    this.leaf(1n);
  }

  get size(): number {
    return this.fields.size / FIELDS;
  }

  get bytes(): number {
    return this.fields.items.byteLength + this.unique.bytes + this.values.length * VALUE_BYTES;
  }

  level(node: Node): number {
    return this.fields.items[node * FIELDS];
  }

  /** What is left of a diagram when the variable at `level`, which is not below its root, has the value `side`. */
  child(node: Node, level: number, side: 0 | 1): Node {
    const { items } = this.fields;
    return items[node * FIELDS] === level ? items[node * FIELDS + LOW + side] : node;
  }

  value(leaf: Node): bigint {
    return this.values[this.fields.items[leaf * FIELDS + LOW]];
  }

  leaf(value: bigint): Node {
    // A `Map` would hash only the low word, and counts often end in many zero bits.
    const hash = Number(value % HASH_PRIME);
    for (let earlier = 0;; earlier++) {
      const known = this.unique.get(LEAF, hash, earlier);
      if (known === ABSENT) {
        return this.unique.add(LEAF, hash, earlier, this.append(LEAF, this.values.push(value) - 1, 0));
      }
      if (this.value(known) === value) return known;
    }
  }

  branch(level: number, low: Node, high: Node): Node {
    if (low === high) return low;
    const known = this.unique.get(level, low, high);
    return known !== ABSENT ? known : this.unique.add(level, low, high, this.append(level, low, high));
  }

  /** Copies some diagrams to a new forest, and leaves behind what they do not use. */
  extract(roots: readonly Node[]): { forest: Forest; roots: Node[] } {
    const { items } = this.fields;
    const copies = new Int32Array(this.size);
    for (const root of roots) copies[root] = 1;
    for (let node = this.size - 1, at = node * FIELDS; node >= 0; node--, at -= FIELDS) {
      if (copies[node] && items[at] !== LEAF) copies[items[at + LOW]] = copies[items[at + HIGH]] = 1;
    }
    const forest = new Forest();
    for (let node = 0, at = 0; node < this.size; node++, at += FIELDS) {
      if (!copies[node]) continue;
      if (items[at] === LEAF) copies[node] = forest.leaf(this.value(node));
      else copies[node] = forest.branch(items[at], copies[items[at + LOW]], copies[items[at + HIGH]]);
    }
    return { forest, roots: roots.map((root) => copies[root]) };
  }

  private append(level: number, low: number, high: number): Node {
    this.fields.push(level);
    this.fields.push(low);
    this.fields.push(high);
    return this.size - 1;
  }
}
