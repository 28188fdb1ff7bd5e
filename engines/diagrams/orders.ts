/**
 * The orders that the options of `diagrams` name. Those that need only the primal graph come from `engines/decompose/`;
 * the ones written here look at coefficients and bounds, which no graph has.
 */
import { totalOf } from "../../trusted/links/shared/constraint.ts";
import { ClausesBuilder } from "../../trusted/kernel/formula/problem.ts";
import { type Graph, primalGraph } from "../decompose/graph.ts";
import { lexBfsOrder } from "../decompose/lex_bfs.ts";
import { maximumCardinalityOrder } from "../decompose/maximum_cardinality.ts";
import { minFill } from "../decompose/min_fill.ts";
import { MinHeap } from "../decompose/min_heap.ts";
import type { Scopes } from "./scopes.ts";
import { TUNING } from "./tuning.ts";

const { longestClique, minFillTicks, ranksPerVariable } = TUNING;

export const ORDERS = ["declared", "mcs", "lexp", "frontier", "densest", "heaviest", "min-fill"] as const;
export type OrderName = typeof ORDERS[number];

/** Scales a key so that a tie-breaker fits below it. */
const TIES = 2 ** 26;

/** Orders the primal graph of the constraints, and leaves out the vertices of that graph that are no variables. */
function alongGraph({ members, variables }: Scopes, order: (graph: Graph) => number[], longest?: number): number[] {
  // The variables of clauses start at 1, so vertex `v` is `v + 1` in the graph.
  const builder = new ClausesBuilder();
  for (const vertices of members) builder.add(vertices.map((vertex) => vertex + 1));
  return order(primalGraph(builder.build(), variables.length, longest))
    .map((shifted) => shifted - 1).filter((vertex) => vertex >= 0 && vertex < variables.length);
}

/** Min-fill eliminates the centre of the graph last, whereas the other orders start there, so it is reversed. */
function reversedMinFill(graph: Graph): number[] {
  return minFill(graph, { random: () => 0, tickLimit: minFillTicks }).order.toReversed();
}

/**
 * Repeatedly takes the constraint of least rank and appends its remaining variables, the most influential first. `rank`
 * is given the number of those variables. Of two constraints with one rank, the one that was opened earlier goes first.
 */
function byConstraints(scopes: Scopes, rank: (index: number, left: number) => number): number[] {
  const { constraints, members, variables } = scopes;
  const occurrences = variables.map((): number[] => []);
  /** By vertex: the sum over its constraints of its coefficient's share of the total. */
  const influence = new Float64Array(variables.length);
  constraints.forEach(({ terms }, index) => {
    const total = totalOf(terms);
    members[index].forEach((vertex, i) => {
      occurrences[vertex].push(index);
      influence[vertex] += Number((terms[i].coefficient << 20n) / total);
    });
  });

  const order = new Set<number>();
  const left = members.map((vertices) => vertices.length);
  const done = new Uint8Array(members.length);
  /** By constraint: when its first variable joined the order, or 0. */
  const opened = new Int32Array(members.length);
  let clock = 0;
  const heap = new MinHeap(members.length);
  members.forEach((_, index) => heap.set(index, rank(index, left[index]) * TIES + index));
  for (let turn = 0; turn < members.length; turn++) {
    const next = heap.pop();
    done[next] = 1;
    for (const vertex of members[next].filter((v) => !order.has(v)).sort((a, b) => influence[b] - influence[a])) {
      order.add(vertex);
      for (const index of occurrences[vertex]) {
        if (!done[index]) heap.set(index, rank(index, --left[index]) * TIES + (opened[index] ||= ++clock));
      }
    }
  }
  return [...order];
}

/** Finishes the open constraint that has the fewest variables left, so that few constraints are open at a time. */
function frontier(scopes: Scopes): number[] {
  return byConstraints(scopes, (index, left) => left < scopes.members[index].length ? left : TIES);
}

/** Finishes first the constraints that need the most bits of state for each variable, since they cost most while open. */
function densest(scopes: Scopes): number[] {
  const ranks = scopes.constraints.map(({ terms, least, most }) => {
    const total = totalOf(terms);
    // A bound needs a state for each sum between it and the nearer of 0 and the total.
    const states = Math.max(...[least, most].map((bound) => 1 + Math.min(Number(bound), Number(total - bound))));
    return Math.round(ranksPerVariable * terms.length / Math.log2(Math.max(2, states)));
  });
  return byConstraints(scopes, (index, left) => ranks[index] + left / (scopes.members[index].length + 1));
}

/** The largest coefficients first. An integer is then read from its top bit, which leaves few partial sums undecided. */
function heaviest({ constraints, members, variables }: Scopes): number[] {
  const largest = variables.map(() => 0n);
  constraints.forEach(({ terms }, index) => {
    members[index].forEach((vertex, i) => {
      if (terms[i].coefficient > largest[vertex]) largest[vertex] = terms[i].coefficient;
    });
  });
  return [...variables.keys()].sort((a, b) => Number(largest[b] - largest[a]));
}

const METHODS: Readonly<Record<OrderName, (scopes: Scopes) => number[]>> = {
  "declared": ({ variables }) => [...variables.keys()],
  "mcs": (scopes) => alongGraph(scopes, maximumCardinalityOrder, longestClique),
  "lexp": (scopes) => alongGraph(scopes, lexBfsOrder, longestClique),
  frontier,
  densest,
  heaviest,
  "min-fill": (scopes) => alongGraph(scopes, reversedMinFill),
};

/** The vertices in the named order. */
export function orderOf(name: OrderName, scopes: Scopes): number[] {
  return METHODS[name](scopes);
}
