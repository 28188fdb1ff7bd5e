/** Turns linear constraints into clauses with the same count: every helper variable is a gate. */
import { IntList } from "../../../base/int_list.ts";
import { bitLength } from "../../../kernel/formula/integers.ts";
import { type Bit, FALSE, type Gates, TRUE } from "../gates.ts";
import { LIMITS } from "../limits.ts";
import { encodeAdders } from "./adders.ts";
import { encodeClauses } from "./clauses.ts";
import { type Constraint, mirrored, totalOf } from "../../../links/shared/constraint.ts";
import { buildDiagram, YES } from "./diagram.ts";

/** Where one encoding gives way to the next. Certificates rest on the defaults, so those cannot change. */
export interface EncoderLimits {
  /** The most literals that plain clauses may have for one bound, for each term. */
  readonly clauses: number;
  /** The most nodes that a decision diagram may have, for each bit of the adders that would replace it. */
  readonly diagram: number;
}

export const DEFAULT_LIMITS: EncoderLimits = { clauses: 64, diagram: 2 };
/** What an interval of a diagram costs, besides the bytes of its two ends. */
const INTERVAL_STEPS = 16;

/** Encodes the nodes of the decision diagram as gates. Returns false, having added nothing, if it is too large. */
function encodeDiagram(gates: Gates, constraint: Constraint, limit: number): boolean {
  /** Three numbers a node: its literal and two children. Nodes are numbered from 2, after the leaves. */
  const nodes = new IntList();
  const steps = INTERVAL_STEPS + (bitLength(totalOf(constraint.terms)) >> 2);
  const hasRoom = (): boolean => {
    gates.foresee(steps);
    return --limit >= 0;
  };
  const root = buildDiagram(constraint, (...node) => {
    for (const field of node) nodes.push(field);
    return YES + nodes.size / 3;
  }, hasRoom);
  if (root === undefined) return false;
  const bits: Bit[] = [FALSE, TRUE];
  for (let at = 0; at < nodes.size; at += 3) {
    bits.push(gates.ite(nodes.items[at], bits[nodes.items[at + 1]], bits[nodes.items[at + 2]]));
  }
  gates.require([bits[root]]);
  return true;
}

export function requireLinear(
  gates: Gates,
  constraints: readonly Constraint[],
  limits: EncoderLimits = DEFAULT_LIMITS,
): void {
  const wide: Constraint[] = [];
  for (const written of constraints) {
    if (encodeClauses(gates, written, limits.clauses * written.terms.length)) continue;
    const mirror = mirrored(written);
    const smaller = written.most <= mirror.most ? written : mirror;
    // A node is a gate of its children, so with the lowest variable last, the gates read the variables as adders do.
    const terms = smaller.terms.toSorted((a, b) => Math.abs(b.literal) - Math.abs(a.literal));
    const limit = Math.min(limits.diagram * terms.length * (bitLength(smaller.most) + 1), LIMITS.gates);
    if (!encodeDiagram(gates, { ...smaller, terms }, limit)) wide.push(smaller);
  }
  encodeAdders(gates, wide);
}
