import { distancesFrom, type Graph, piecesOf, wholeOf } from "./graph.ts";
import { MinHeap } from "./min_heap.ts";

function farthestFrom(graph: Graph, start: number): number {
  const distances = distancesFrom(graph, start);
  return distances.reduce((best, distance, vertex) => distance > distances[best] ? vertex : best, start);
}

/**
 * King's order: from one end of the graph, takes the vertex of the front that brings the fewest new ones into it, and
 * the oldest of those. It takes nearly linear time, and suits grids and unrolled circuits, where min-fill opens many
 * fronts that must then meet.
 */
export function kingOrder(whole: Graph, random: () => number): number[] {
  const order: number[] = [];
  for (const { graph, names } of piecesOf(wholeOf(whole), [])) {
    const outside = Int32Array.from(graph, (list) => list.length);
    /** By vertex: when it joined the front, from 1, or -1 once it has gone. */
    const arrivals = new Int32Array(graph.length);
    const front = new MinHeap(graph.length);
    let time = 0;
    const rank = (vertex: number): void => front.set(vertex, outside[vertex] * 2 ** 32 + arrivals[vertex]);
    const admit = (vertex: number): void => {
      arrivals[vertex] = ++time;
      rank(vertex);
      for (const other of graph[vertex]) {
        outside[other]--;
        if (arrivals[other] > 0) rank(other);
      }
    };
    admit(farthestFrom(graph, farthestFrom(graph, Math.floor(random() * graph.length))));
    for (let left = graph.length; left > 0; left--) {
      const vertex = front.pop();
      arrivals[vertex] = -1;
      order.push(names[vertex]);
      for (const other of graph[vertex]) if (arrivals[other] === 0) admit(other);
    }
  }
  return order;
}
