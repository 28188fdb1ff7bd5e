/** Orders of the variables of linear constraints. */
import { type Constraint, totalOf } from "../../formula/opb/constraint.ts";
import { ClausesBuilder } from "../../formula/problem.ts";
import { primalGraph } from "../decompose/graph.ts";
import { minFill } from "../decompose/min_fill.ts";
import { MinHeap } from "../decompose/min_heap.ts";

export const ORDERS = ["declared", "mcs", "lexp", "frontier", "min-fill"] as const;
export type OrderName = typeof ORDERS[number];

/** A longer constraint makes its variables neighbours only of the first to be visited, or searches would be quadratic. */
const LONGEST_CLIQUE = 256;
const MIN_FILL_TICKS = 2_000_000;
/** Scales a key so that a tie-breaker fits below it. */
const TIES = 2 ** 26;

/** Which variables stand in which constraints. A vertex is the index of a variable that some constraint has. */
export class Incidence {
  /** By vertex, ascending. */
  readonly variables: readonly number[];
  /** By constraint: its vertices, in the order of its terms. */
  readonly members: readonly number[][];
  /** By vertex: its constraints. */
  readonly holders: readonly number[][];
  /** By vertex: the sum of its shares of its constraints' totals. */
  readonly influence: Float64Array;

  constructor(readonly constraints: readonly Constraint[]) {
    const named = constraints.map(({ terms }) => terms.map(({ literal }) => Math.abs(literal)));
    this.variables = [...new Set(named.flat())].sort((a, b) => a - b);
    const vertices = new Map(this.variables.map((variable, vertex) => [variable, vertex]));
    this.members = named.map((variables) => variables.map((variable) => vertices.get(variable)!));
    this.holders = this.variables.map(() => []);
    this.influence = new Float64Array(vertices.size);
    constraints.forEach(({ terms }, index) => {
      const total = totalOf(terms);
      this.members[index].forEach((vertex, i) => {
        this.holders[vertex].push(index);
        this.influence[vertex] += Number((terms[i].coefficient << 20n) / total);
      });
    });
  }

  /** Returns a function that lists a vertex's neighbours, for one search that visits each vertex once. */
  neighbourFinder(): (vertex: number) => Set<number> {
    const met = new Uint8Array(this.members.length);
    return (vertex) => {
      const found = new Set<number>();
      for (const index of this.holders[vertex]) {
        if (!met[index] || this.members[index].length <= LONGEST_CLIQUE) {
          this.members[index].forEach((v) => found.add(v));
        }
        met[index] = 1;
      }
      return found;
    };
  }
}

/** Maximum-cardinality search: next comes the vertex with the most neighbours that have come. */
function maximumCardinality(incidence: Incidence): number[] {
  const { length } = incidence.variables;
  const neighbours = incidence.neighbourFinder();
  const keys = Float64Array.from(incidence.variables.keys());
  const heap = new MinHeap(length);
  keys.forEach((key, vertex) => heap.set(vertex, key));
  return Array.from({ length }, () => {
    const vertex = heap.pop();
    keys[vertex] = Infinity;
    for (const other of neighbours(vertex)) if (keys[other] < Infinity) heap.set(other, keys[other] -= TIES);
    return vertex;
  });
}

/** Lexicographic search for perfect orders, by refining a partition of the vertices that are still to come. */
function lexicographic(incidence: Incidence): number[] {
  type Part = { start: number; splitAt?: number; front?: Part };
  const neighbours = incidence.neighbourFinder();
  const order = [...incidence.variables.keys()];
  const places = [...order];
  const parts = new Array<Part>(order.length).fill({ start: 0 });
  for (let place = 0; place < order.length; place++) {
    parts[order[place]].start++;
    for (const vertex of neighbours(order[place])) {
      if (places[vertex] <= place) continue;
      const part = parts[vertex];
      if (part.splitAt !== place) Object.assign(part, { splitAt: place, front: { start: part.start } });
      const displaced = order[part.start];
      order[places[displaced] = places[vertex]] = displaced;
      order[places[vertex] = part.start++] = vertex;
      parts[vertex] = part.front!;
    }
  }
  return order;
}

/** Keeps few constraints open: finishes the one with the fewest variables to come, its most influential first. */
function frontier({ members, holders, influence }: Incidence): number[] {
  const order = new Set<number>();
  const left = members.map((vertices) => vertices.length);
  const done = new Uint8Array(members.length);
  /** By constraint: when it was opened, or 0. */
  const opened = new Int32Array(members.length);
  let clock = 0;
  const heap = new MinHeap(members.length);
  members.forEach((_, index) => heap.set(index, TIES * TIES + index));
  for (let turn = 0; turn < members.length; turn++) {
    const next = heap.pop();
    done[next] = 1;
    for (const vertex of members[next].filter((v) => !order.has(v)).sort((a, b) => influence[b] - influence[a])) {
      order.add(vertex);
      for (const index of holders[vertex]) {
        if (!done[index]) heap.set(index, --left[index] * TIES + (opened[index] ||= ++clock));
      }
    }
  }
  return [...order];
}

/** The reverse of an elimination by least fill-in, so that it runs the way the searches do. */
function leastFill({ members, variables }: Incidence): number[] {
  const builder = new ClausesBuilder();
  for (const vertices of members) builder.add(vertices.map((vertex) => vertex + 1));
  const graph = primalGraph(builder.build(), variables.length);
  const { order } = minFill(graph, { random: () => 0, tickLimit: MIN_FILL_TICKS });
  return order.filter((named) => named >= 1 && named <= variables.length).map((named) => named - 1).reverse();
}

/** The vertices in the named order. */
export function orderOf(name: OrderName, incidence: Incidence): number[] {
  if (name === "declared") return [...incidence.variables.keys()];
  return { "mcs": maximumCardinality, "lexp": lexicographic, frontier, "min-fill": leastFill }[name](incidence);
}

/**
 * The logarithm of a bound on the states of a sweep in this order. At each cut, a constraint has no more states than
 * sums on either side, and all together no more than there are assignments to the variables that they have seen.
 */
export function sweepCost({ constraints, members, holders }: Incidence, order: readonly number[]): number {
  const totals = constraints.map(({ terms }) => Number(totalOf(terms)));
  const shares = constraints.map(({ terms }, i) =>
    new Map(terms.map((t, j) => [members[i][j], Number(t.coefficient)]))
  );
  const open = members.map(() => ({ seen: 0, sum: 0, bits: 0 }));
  const unfinished = holders.map((indices) => indices.length);
  let [bits, remembered, cost] = [0, 0, 0];
  for (const vertex of order) {
    remembered++;
    for (const index of holders[vertex]) {
      const state = open[index];
      const { least, most } = constraints[index];
      const toCome = members[index].length - ++state.seen;
      state.sum += shares[index].get(vertex)!;
      const reach = Math.min(
        Number(most) < totals[index] ? Number(most) : Number(least),
        totals[index] - Number(least),
      );
      const sums = Math.log2(1 + Math.min(state.sum, totals[index] - state.sum, reach));
      const own = Math.min(state.seen, toCome, sums >= 0 ? sums : Infinity);
      bits += own - state.bits;
      state.bits = own;
      if (toCome === 0) { for (const member of members[index]) if (--unfinished[member] === 0) remembered--; }
    }
    const here = Math.min(bits, remembered);
    cost = Math.max(cost, here) + Math.log2(1 + 2 ** -Math.abs(cost - here));
  }
  return cost;
}
