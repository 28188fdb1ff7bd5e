import { IntList } from "../../trusted/base/int_list.ts";
import type { Clauses } from "../../trusted/kernel/formula/problem.ts";
import { TUNING } from "./tuning.ts";

/** By vertex, its neighbours. Vertices are variables, and above them one for each long clause. */
export type Graph = readonly Int32Array[];

/**
 * The graph in which two variables are adjacent if a clause holds both. A clause of more than `longestClique` literals
 * would add too many edges, so it becomes a star: a vertex of its own, adjacent to each of its variables.
 */
export function primalGraph(clauses: Clauses, variables: number, longestClique: number = TUNING.longestClique): Graph {
  const { starts, literals } = clauses;
  const occurrences: number[][] = Array.from({ length: variables + 1 }, () => []);
  for (let index = 0; index < clauses.count; index++) {
    for (let i = starts[index]; i < starts[index + 1]; i++) occurrences[Math.abs(literals[i])].push(index);
  }
  const stars = new Map<number, number>();
  const seenFrom = new Int32Array(variables + 1);
  const all = new IntList();
  const ends = occurrences.map((indices, variable) => {
    seenFrom[variable] = variable;
    for (const index of indices) {
      if (starts[index + 1] - starts[index] > longestClique) {
        if (!stars.has(index)) stars.set(index, variables + 1 + stars.size);
        all.push(stars.get(index)!);
        continue;
      }
      for (let i = starts[index]; i < starts[index + 1]; i++) {
        const other = Math.abs(literals[i]);
        if (seenFrom[other] !== variable) all.push(other);
        seenFrom[other] = variable;
      }
    }
    return all.size;
  });
  return [
    ...ends.map((end, variable) => all.items.subarray(ends[variable - 1] ?? 0, end)),
    ...Array.from(stars.keys(), (index) => literals.subarray(starts[index], starts[index + 1]).map(Math.abs)),
  ];
}

/** By vertex: the fewest edges from the start. Pre: the graph is connected. */
export function distancesFrom(graph: Graph, start: number): Int32Array {
  const distances = new Int32Array(graph.length).fill(-1);
  const queue = new Int32Array(graph.length);
  distances[queue[0] = start] = 0;
  for (let head = 0, size = 1; head < size; head++) {
    const list = graph[queue[head]];
    for (let i = 0; i < list.length; i++) {
      if (distances[list[i]] < 0) distances[queue[size++] = list[i]] = distances[queue[head]] + 1;
    }
  }
  return distances;
}

/** A subgraph. `names` gives, by vertex, its number in the whole graph. */
export interface Piece {
  readonly graph: Graph;
  readonly names: Int32Array;
}

export function wholeOf(graph: Graph): Piece {
  return { graph, names: new Int32Array(graph.length).map((_, vertex) => vertex) };
}

/** The connected components that remain when the vertices in `without` are removed. */
export function piecesOf({ graph, names }: Piece, without: readonly number[]): Piece[] {
  const UNSEEN = -1;
  const REMOVED = -2;
  const places = new Int32Array(graph.length).fill(UNSEEN);
  for (const vertex of without) places[vertex] = REMOVED;
  const entries = new Int32Array(graph.reduce((sum, list) => sum + list.length, 0));
  const pieces: Piece[] = [];
  for (let start = 0, end = 0; start < graph.length; start++) {
    if (places[start] !== UNSEEN) continue;
    const members = [start];
    const lists: Int32Array[] = [];
    places[start] = 0;
    for (const vertex of members) {
      const list = graph[vertex];
      const begin = end;
      for (let i = 0; i < list.length; i++) {
        if (places[list[i]] === UNSEEN) places[list[i]] = members.push(list[i]) - 1;
        if (places[list[i]] !== REMOVED) entries[end++] = places[list[i]];
      }
      lists.push(entries.subarray(begin, end));
    }
    pieces.push({ graph: lists, names: new Int32Array(members.map((vertex) => names[vertex])) });
  }
  return pieces;
}
