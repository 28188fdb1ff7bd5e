/**
 * Marginal MAP: the values of some variables that have the greatest total weight, with the other variables summed out.
 * It is NP-hard even on a compiled circuit, so this is a branch and bound, in exact integers.
 *
 * The factors of a product are solved apart, and a max takes its better side. Only a sum needs branching, and only on a
 * variable to which its upper bound gives both values. A part that comes up again is not searched again.
 */
import { LimitError } from "../../trusted/base/errors.ts";
import { complete, type Task } from "../../trusted/base/trampoline.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { productOf } from "../../trusted/kernel/formula/integers.ts";
import { boundOf, childrenOf, MaxSumBuilder, type Node, type Scaled } from "./max_sum_circuit.ts";

/** Visits to nodes and edges. It ends a hopeless search after some minutes. */
const MOST_STEPS = 1e9;
/** The precision of the shares that choose a variable to branch on. No result depends on it. */
const SHARE_BITS = 30;

/** The best assignment of a node's variables, as literals and the solutions of its parts. */
interface Solution {
  readonly weight: bigint;
  readonly parts: readonly (Solution | number)[];
}

/** Each gives the best solution if that weighs more than the `floor`, and otherwise undefined. */
type Solving = Task<Solution | undefined>;

/** The side with the greater bound comes first. */
function bySide([first, second]: readonly [Scaled, Scaled]): readonly Scaled[] {
  return boundOf(first) >= boundOf(second) ? [first, second] : [second, first];
}

/** The children that a node's bound is made of. */
function boundingChildren(node: Node): readonly Node[] {
  return node.kind === "max" ? [bySide(node.sides)[0].node!] : childrenOf(node);
}

class BranchAndBound {
  /** For each node that has been searched: its best solution, or a weight that no solution exceeds. */
  private readonly known = new WeakMap<Node, Solution | bigint>();

  constructor(private readonly builder: MaxSumBuilder) {}

  *scaled({ scale, node }: Scaled, floor: bigint): Solving {
    if (node === undefined) return scale > floor ? { weight: scale, parts: [] } : undefined;
    const found = yield this.node(node, floor / scale);
    return found && { weight: scale * found.weight, parts: found.parts };
  }

  private *node(node: Node, floor: bigint): Solving {
    const known = this.known.get(node) ?? node.bound;
    if (typeof known === "object") return known.weight > floor ? known : undefined;
    if (known <= floor) return undefined;
    if (node.kind === "literal") return { weight: 1n, parts: [node.literal] };
    this.builder.spend(childrenOf(node).length);
    const found = yield node.kind === "product"
      ? this.product(node.factors, floor)
      : node.kind === "max"
      ? this.max(node.sides, floor)
      : this.sum(node, floor);
    this.known.set(node, found ?? floor);
    return found;
  }

  private *product(factors: readonly Node[], floor: bigint): Solving {
    const parts: Solution[] = [];
    const ceilings = factors.map((factor) => {
      const known = this.known.get(factor) ?? factor.bound;
      return typeof known === "object" ? known.weight : known;
    });
    // The product of the weights of the solved factors and the ceilings of the others.
    let weight = productOf([...ceilings]);
    for (const [index, factor] of factors.entries()) {
      const others = weight / ceilings[index];
      const found = yield this.node(factor, floor / others);
      if (found === undefined) return undefined;
      parts.push(found);
      weight = others * found.weight;
    }
    return { weight, parts };
  }

  private *max(sides: readonly [Scaled, Scaled], floor: bigint): Solving {
    const [first, second] = bySide(sides);
    const found = yield this.scaled(first, floor);
    return (yield this.scaled(second, found?.weight ?? floor)) ?? found;
  }

  /** If the bound uses no literal together with its negation, the literals that it uses reach it. */
  private *sum(node: Node, floor: bigint): Solving {
    const shares = this.sharesOfBound(node);
    let [variable, dispute] = [0, -1];
    for (const [literal, share] of shares) {
      const lesser = Math.min(share, shares.get(-literal) ?? -1);
      if (lesser > dispute) [variable, dispute] = [Math.abs(literal), lesser];
    }
    if (variable === 0) return { weight: node.bound, parts: [...shares.keys()] };
    return yield this.scaled(this.builder.split(node, variable), floor);
  }

  /** For each literal that the bound uses: about what share of the bound comes from paths through it. */
  private sharesOfBound(root: Node): Map<number, number> {
    const [byNode, byLiteral] = [new Map([[root, 1]]), new Map<number, number>()];
    const add = (node: Node, share: number): unknown => byNode.set(node, (byNode.get(node) ?? 0) + share);
    for (const node of this.builder.reached(root, boundingChildren).reverse()) {
      const share = byNode.get(node)!;
      if (node.kind === "literal") byLiteral.set(node.literal, share);
      else if (node.kind === "sum") {
        const first = Number((boundOf(node.sides[0]) << BigInt(SHARE_BITS)) / node.bound) / 2 ** SHARE_BITS;
        add(node.sides[0].node!, share * first);
        add(node.sides[1].node!, share * (1 - first));
      } else for (const child of boundingChildren(node)) add(child, share);
    }
    return byLiteral;
  }
}

/**
 * One literal of each listed variable, such that the models with them all have the greatest total weight. It is empty
 * if no model has any weight. Pre: the circuit is smooth over the listed variables, and no weight is negative.
 */
export function marginalMap(
  circuit: Circuit,
  listed: ReadonlySet<number>,
  weightOf: (literal: number) => bigint,
  { mostSteps = MOST_STEPS }: { readonly mostSteps?: number } = {},
): number[] {
  let steps = 0;
  const builder = new MaxSumBuilder((more) => {
    if ((steps += more) <= mostSteps) return;
    const cause = `the search for the most probable values is past its limit of ${mostSteps} steps`;
    throw new LimitError(`${cause}; list fewer variables, assume some of them, or ask for the best whole model`);
  });
  const best = complete(new BranchAndBound(builder).scaled(builder.from(circuit, listed, weightOf), 0n));
  const literals: number[] = [];
  for (const pending = [...best?.parts ?? []]; pending.length > 0;) {
    const part = pending.pop()!;
    if (typeof part === "number") literals.push(part);
    else for (const inner of part.parts) pending.push(inner);
  }
  return literals;
}
