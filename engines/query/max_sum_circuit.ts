/**
 * A weighted circuit cut down to some listed variables. The others are summed out, so what is left is a function from
 * the assignments of the listed variables to their total weights.
 */
import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { FALSE } from "../../trusted/links/shared/circuit_folding.ts";
import { gcd, productOf } from "../../trusted/kernel/formula/integers.ts";

/** A node times a whole number. Without a node it is a constant, and a scale of 0 never has a node. */
export interface Scaled {
  readonly scale: bigint;
  readonly node?: Node;
}

/**
 * A `max` is a sum whose sides are never both above 0 under one assignment, so its greatest value is that of one side.
 * Both sides of a sum or a max have the same variables, and no two factors of a product share one.
 */
type Shape =
  | { readonly kind: "literal"; readonly literal: number }
  | { readonly kind: "product"; readonly factors: readonly Node[] }
  | { readonly kind: "sum" | "max"; readonly sides: readonly [Scaled, Scaled] };

export type Node = Shape & {
  /** Greater than that of each child. */
  readonly id: number;
  /** No assignment gives the node more. It is too high where the sides of a sum are best under different ones. */
  readonly bound: bigint;
  /** The least and the greatest rank of its variables, by which conditioning skips most nodes that lack a variable. */
  readonly low: number;
  readonly high: number;
};

/** How many nodes are kept to be found again, and as many older ones: memory against repeated search. */
const REMEMBERED_NODES = 1 << 18;
const ZERO: Scaled = { scale: 0n };

export function boundOf({ scale, node }: Scaled): bigint {
  return node === undefined ? scale : scale * node.bound;
}

export function childrenOf(node: Node): readonly Node[] {
  return node.kind === "literal" ? [] : node.kind === "product" ? node.factors : node.sides.map((side) => side.node!);
}

/** Builds nodes, and keeps them simple: it folds constants, and moves the factors that both sides share out of a sum. */
export class MaxSumBuilder {
  private count = 0;
  /** Nodes by their shape. A part that two branches of a search both reach is then one node, and is solved once. */
  private recent = new Map<string, Node>();
  private older = new Map<string, Node>();
  private readonly literals = new Map<number, Node>();
  /** By variable: its rank by first use. A compiler declares a component's nodes together, so its ranks are close. */
  private readonly ranks = new Map<number, number>();

  /** `spend` is told of each visit to a node or an edge, and may throw. */
  constructor(readonly spend: (steps: number) => void) {}

  /** Pre: the circuit is smooth, and no weight is negative. */
  from(circuit: Circuit, listed: ReadonlySet<number>, weightOf: (literal: number) => bigint): Scaled {
    const { variables, count, kinds, starts, args, root } = circuit;
    const copies: Scaled[] = [];
    /** By node: 1 if it has a variable that is summed out. */
    const sumsOut = new Uint8Array(count);
    const copyOf = (argument: number): Scaled => {
      if (argument > variables) return copies[argument - variables - 1];
      const scale = weightOf(argument);
      return scale > 0n && listed.has(Math.abs(argument)) ? { scale, node: this.literal(argument) } : { scale };
    };
    for (let node = 0; node < count; node++) {
      const own = args.subarray(starts[node], kinds[node] === SKOLEM ? starts[node] : starts[node + 1]);
      sumsOut[node] = +own.some((one) => one > variables ? sumsOut[one - variables - 1] : !listed.has(Math.abs(one)));
      // The sides of a sum have no model in common. If nothing is summed out, they differ in a listed variable.
      copies.push(
        kinds[node] === SUM
          ? this.sum(copyOf(own[0]), copyOf(own[1]), !sumsOut[node])
          : this.product(Array.from(own, copyOf)),
      );
    }
    return root === FALSE ? ZERO : copyOf(root);
  }

  /** The same function as `root`, written as the max of its part with the variable true and its part with it false. */
  split(root: Node, variable: number): Scaled {
    const rank = this.ranks.get(variable)!;
    const affected = this.reached(
      root,
      (node) => childrenOf(node).filter(({ low, high }) => low <= rank && rank <= high),
    );
    const [first, second] = [variable, -variable].map((literal) =>
      this.product([{ scale: 1n, node: this.literal(literal) }, this.conditioned(affected, literal)])
    );
    return this.sum(first, second, true);
  }

  /** The nodes that `next` leads to from the root, children first. */
  reached(root: Node, next: (node: Node) => readonly Node[]): Node[] {
    const found = new Set([root]);
    for (const node of found) {
      const children = next(node);
      this.spend(1 + children.length);
      for (const child of children) found.add(child);
    }
    return [...found].sort((first, second) => first.id - second.id);
  }

  /** The last of these nodes with the literal true. They are all those below it that may have its variable. */
  private conditioned(affected: readonly Node[], literal: number): Scaled {
    const copies = new Map<Node, Scaled>();
    const copyOf = (node: Node): Scaled => copies.get(node) ?? { scale: 1n, node };
    for (const node of affected) {
      if (node.kind === "literal") copies.set(node, { scale: node.literal === literal ? 1n : 0n });
      else if (!childrenOf(node).some((child) => copies.has(child))) continue;
      else if (node.kind === "product") copies.set(node, this.product(node.factors.map(copyOf)));
      else {
        const [first, second] = node.sides.map(({ scale, node }) => this.product([{ scale }, copyOf(node!)]));
        copies.set(node, this.sum(first, second, node.kind === "max"));
      }
    }
    return copyOf(affected.at(-1)!);
  }

  private literal(literal: number): Node {
    const { literals, ranks } = this;
    const variable = Math.abs(literal);
    if (!ranks.has(variable)) ranks.set(variable, ranks.size);
    if (!literals.has(literal)) {
      const rank = ranks.get(variable)!;
      literals.set(literal, { kind: "literal", literal, id: this.count++, bound: 1n, low: rank, high: rank });
    }
    return literals.get(literal)!;
  }

  private product(parts: readonly Scaled[]): Scaled {
    this.spend(parts.length);
    const factors: Node[] = [];
    let scale = 1n;
    for (const { scale: own, node } of parts) {
      if (own === 0n) return ZERO;
      if (own !== 1n) scale *= own;
      if (node !== undefined) factors.push(node);
    }
    if (factors.length < 2) return { scale, node: factors[0] };
    factors.sort((one, two) => one.id - two.id);
    const node = this.unique(factors.map(({ id }) => id).join(), (id) => ({
      kind: "product",
      factors,
      id,
      bound: productOf(factors.map(({ bound }) => bound)),
      low: factors.reduce((least, { low }) => Math.min(least, low), Infinity),
      high: factors.reduce((most, { high }) => Math.max(most, high), 0),
    }));
    return { scale, node };
  }

  /** `isExclusive` says that no assignment gives both sides a weight. Opposite literals in the sides show that too. */
  private sum(first: Scaled, second: Scaled, isExclusive: boolean): Scaled {
    if (first.scale === 0n || second.scale === 0n) return first.scale === 0n ? second : first;
    if (first.node === second.node) return { scale: first.scale + second.scale, node: first.node };
    if (isExclusive) return this.joined("max", first, second);
    const [left, right] = [this.conjuncts(first.node!), this.conjuncts(second.node!)];
    const isOpposed = (node: Node): boolean => node.kind === "literal" && right.has(this.literal(-node.literal));
    const kind = [...left].some(isOpposed) ? "max" : "sum";
    const shared = [...left].filter((node) => right.has(node));
    if (shared.length === 0) return this.joined(kind, first, second);
    const unscaled = (node: Node): Scaled => ({ scale: 1n, node });
    const rest = ({ scale }: Scaled, own: Set<Node>, other: Set<Node>): Scaled =>
      this.product([{ scale }, ...[...own].filter((node) => !other.has(node)).map(unscaled)]);
    const [one, two] = [rest(first, left, right), rest(second, right, left)];
    const inner = one.node === undefined ? { scale: one.scale + two.scale } : this.joined(kind, one, two);
    return this.product([inner, ...shared.map(unscaled)]);
  }

  /** What the scales have in common is taken out, so that sums which differ only by a factor become one node. */
  private joined(kind: "sum" | "max", ...given: [Scaled, Scaled]): Scaled {
    const scale = gcd(given[0].scale, given[1].scale);
    const [first, second] = given.sort((one, two) => one.node!.id - two.node!.id)
      .map((side): Scaled => ({ scale: side.scale / scale, node: side.node }));
    const key = `${kind} ${first.node!.id} ${first.scale.toString(32)} ${second.node!.id} ${second.scale.toString(32)}`;
    const node = this.unique(key, (id) => {
      const [one, two] = [boundOf(first), boundOf(second)];
      const bound = kind === "sum" ? one + two : one > two ? one : two;
      return { kind, sides: [first, second], id, bound, low: first.node!.low, high: first.node!.high };
    });
    return { scale, node };
  }

  private unique(key: string, make: (id: number) => Node): Node {
    let node = this.recent.get(key);
    if (node !== undefined) return node;
    node = this.older.get(key) ?? make(this.count++);
    if (this.recent.size === REMEMBERED_NODES) [this.older, this.recent] = [this.recent, new Map()];
    this.recent.set(key, node);
    return node;
  }

  /** The factors of a node, with products opened however deep. */
  private conjuncts(root: Node): Set<Node> {
    const found = new Set<Node>();
    for (const pending = [root]; pending.length > 0;) {
      const node = pending.pop()!;
      if (node.kind === "product") { for (const factor of node.factors) pending.push(factor); }
      else found.add(node);
    }
    this.spend(found.size);
    return found;
  }
}
