/** From a checked trace to a Decision-DNNF, after Beyersdorff, Hoffmann and Spachmann. */
import { SUM } from "../../kernel/formula/circuit.ts";
import type { Circuit } from "../shared/circuit.ts";
import { argumentsOf, FALSE, FoldingBuilder } from "../shared/circuit_folding.ts";
import { type Claim, type Derivation, has, mentions, openVariables, outside } from "./claims.ts";

/** A part of a composition: the literals that it assumes beyond the composed claim, and its circuit. */
interface Case {
  readonly literals: Int32Array;
  readonly circuit: number;
}

/** Each claim gets a circuit over its open variables, whose models are the ones that it counts. */
export function extractCircuit(variables: number, derivation: Derivation, root: Claim): Circuit {
  const builder = new FoldingBuilder(variables);
  const circuits = new Map<Claim, number>();
  const circuitOf = (claim: Claim): number => circuits.get(claim)!;
  const build = (claim: Claim, premises: readonly Claim[]): number => {
    if (claim.count === 0n) return FALSE;
    if (claim.by.rule === "reform") {
      return withFalse(builder, circuitOf(premises[0]), outside(openVariables(premises[0]), openVariables(claim)));
    }
    if (claim.by.rule !== "composition") return builder.and(premises.map(circuitOf));
    const cases = premises.map((part) => ({
      literals: outside(part.assumption, claim.assumption),
      circuit: circuitOf(part),
    }));
    return decisionTree(builder, cases, 0);
  };
  for (const [claim, premises] of derivation) circuits.set(claim, build(claim, premises));
  return builder.build(circuitOf(root));
}

/** The cases assign the same variables, each in its own way, and agree on those before `start`. */
function decisionTree(builder: FoldingBuilder, cases: readonly Case[], start: number): number {
  const [{ literals, circuit }] = cases;
  let end = start;
  while (end < literals.length && cases.every((other) => other.literals[end] === literals[end])) end++;
  const common = [...literals.subarray(start, end)];
  if (end === literals.length) return builder.and([...common, circuit]);
  const variable = Math.abs(literals[end]);
  const side = (literal: number): number =>
    decisionTree(builder, cases.filter((each) => has(each.literals, literal)), end + 1);
  return builder.and([...common, builder.decide(variable, side(variable), side(-variable))]);
}

/**
 * A copy of a circuit with these variables set to false. A premise of Reform may decide variables that its clauses do
 * not depend on; where the conclusion is used, they may belong to another part of a product.
 */
function withFalse(builder: FoldingBuilder, root: number, variables: Int32Array): number {
  const firstNode = builder.variables + 1;
  if (variables.length === 0) return root;
  const reached = new Set([root]);
  for (const argument of reached) {
    if (argument >= firstNode) { for (const child of argumentsOf(builder, argument - firstNode)) reached.add(child); }
  }
  const copies = new Map<number, number>();
  for (const argument of Int32Array.from(reached).sort()) {
    let copy = argument;
    if (argument >= firstNode) {
      const original = argumentsOf(builder, argument - firstNode);
      const children = Array.from(original, (child) => copies.get(child)!);
      if (children.some((child, i) => child !== original[i])) {
        copy = builder.kinds[argument - firstNode] === SUM
          ? builder.or(children[0], children[1])
          : builder.and(children);
      }
    } else if (mentions(variables, argument)) copy = argument < 0 ? builder.truth : FALSE;
    copies.set(argument, copy);
  }
  return copies.get(root)!;
}
