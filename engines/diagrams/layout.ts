import { LimitError } from "../../trusted/base/errors.ts";
import { buildDiagram, type MakeNode } from "../../trusted/languages/shared/linear/diagram.ts";
import { absorb } from "./absorb.ts";
import { sweepCost } from "./sweep.ts";
import type { Factors } from "./clusters.ts";
import { Forest } from "./forest.ts";
import { type OrderName, orderOf } from "./orders.ts";
import type { Scopes } from "./scopes.ts";
import { TUNING } from "./tuning.ts";
import { buildWideDiagram } from "./wide_diagram.ts";

const { cheapCost, clearLead, narrowNodes, trialNodes } = TUNING;

/** The constraints as diagrams over one order. */
export interface Layout {
  /** By level, its vertex; and by vertex, its level. */
  readonly order: readonly number[];
  readonly levels: Int32Array;
  readonly factors: ReturnType<typeof absorb>;
}

const AUTOMATIC_ORDERS: readonly OrderName[] = ["frontier", "densest", "declared", "heaviest", "mcs", "lexp"];
/** The bytes that a node takes, counting the copies of its tables while they grow. */
const NODE_BYTES = 96;

/** One diagram for each constraint. `levels` is by vertex. */
function constraintDiagrams({ constraints, members }: Scopes, levels: Int32Array, memoryBytes: number): Factors {
  const forest = new Forest();
  const supports = members.map((vertices) => vertices.map((vertex) => levels[vertex]));
  // Within a diagram, a variable goes by its level plus one.
  const make: MakeNode = (literal, ifTrue, ifFalse) =>
    literal > 0 ? forest.branch(literal - 1, ifFalse, ifTrue) : forest.branch(-literal - 1, ifTrue, ifFalse);
  const roots = constraints.map((constraint, index) => {
    const terms = constraint.terms
      .map(({ coefficient, literal }, i) => ({ coefficient, literal: Math.sign(literal) * (supports[index][i] + 1) }))
      .sort((a, b) => Math.abs(a.literal) - Math.abs(b.literal));
    const room = (memoryBytes - forest.bytes) / NODE_BYTES;
    // A constraint that only counts literals, however it is disguised, has fewer nodes than this.
    const narrow = Math.min(terms.length ** 2, narrowNodes, room / 4);
    const ordered = { ...constraint, terms };
    let intervals = 0;
    const root = buildDiagram(ordered, make, () => ++intervals <= narrow) ?? buildWideDiagram(ordered, make, room);
    if (root === undefined) throw new LimitError("the decision diagram of one constraint outgrew the memory limit");
    return root;
  });
  return { forest, roots, supports };
}

/**
 * Builds the constraints' diagrams over an order of the vertices, which is given as a list or by its name. `auto` tries
 * several, and keeps the one with the lowest bound on the states of a sweep.
 */
export function layOut(
  scopes: Scopes,
  name: OrderName | "auto" | readonly number[],
  memoryBytes: number,
): Layout {
  let best: Layout & { cost: number } | undefined;
  let nodes = 0;
  for (const candidate of name === "auto" ? AUTOMATIC_ORDERS : [name]) {
    const order = typeof candidate === "string" ? orderOf(candidate, scopes) : candidate;
    const levels = new Int32Array(order.length);
    order.forEach((vertex, level) => levels[vertex] = level);
    const factors = absorb(constraintDiagrams(scopes, levels, memoryBytes));
    nodes += factors.forest.size;
    if (best === undefined && nodes > trialNodes) return { order, levels, factors };
    const cost = sweepCost(factors, order.length) * (best === undefined ? clearLead : 1);
    if (best === undefined || cost < best.cost) best = { order, levels, factors, cost };
    if (nodes > trialNodes || best.cost <= cheapCost) break;
  }
  return best!;
}
