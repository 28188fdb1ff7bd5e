import type { Graph } from "./graph.ts";

/** A stretch of the order whose vertices all have the same visited neighbours. */
interface Cell {
  /** The place of its first vertex. */
  start: number;
  /** The place of the last vertex that split it, and the cell to which that vertex's neighbours moved. */
  splitAt?: number;
  front?: Cell;
}

/**
 * Lexicographic breadth-first search (LEX P of Rose, Tarjan and Lueker), by partition refinement: each visit moves the
 * vertex's unvisited neighbours ahead of the other vertices of their cells.
 */
export function lexBfsOrder(graph: Graph): number[] {
  const order = [...graph.keys()];
  const places = [...order];
  const cells = new Array<Cell>(order.length).fill({ start: 0 });
  for (let place = 0; place < order.length; place++) {
    cells[order[place]].start++;
    for (const vertex of graph[order[place]]) {
      if (places[vertex] <= place) continue;
      const cell = cells[vertex];
      if (cell.splitAt !== place) Object.assign(cell, { splitAt: place, front: { start: cell.start } });
      const displaced = order[cell.start];
      order[places[displaced] = places[vertex]] = displaced;
      order[places[vertex] = cell.start++] = vertex;
      cells[vertex] = cell.front!;
    }
  }
  return order;
}
