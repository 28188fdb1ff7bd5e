import type { Graph } from "./graph.ts";
import { MinHeap } from "./min_heap.ts";

/**
 * Maximum-cardinality search (Tarjan and Yannakakis): visits next the vertex with the most visited neighbours, and the
 * lowest of those.
 */
export function maximumCardinalityOrder(graph: Graph): number[] {
  const { length } = graph;
  /** By vertex: its number, less `length` for each visited neighbour. Infinite once it is visited itself. */
  const keys = Float64Array.from(graph.keys());
  const heap = new MinHeap(length);
  keys.forEach((key, vertex) => heap.set(vertex, key));
  return Array.from({ length }, () => {
    const vertex = heap.pop();
    keys[vertex] = Infinity;
    for (const other of graph[vertex]) if (keys[other] < Infinity) heap.set(other, keys[other] -= length);
    return vertex;
  });
}
