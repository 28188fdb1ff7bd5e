import { BranchTree } from "./branch_tree.ts";
import { eliminateInOrder, type Elimination, parentsOf, positionsOf } from "./elimination.ts";
import type { Graph } from "./graph.ts";
import { TUNING } from "./tuning.ts";

const { mostTreeWords, settledBag, widening } = TUNING;

export interface AnnealingOptions {
  /** Where the temperature starts, in vertices of a bag. It falls to 0. */
  readonly temperature: number;
  readonly random: () => number;
  readonly ticks: number;
  /** The vertices by which a bag must grow to cost twice as much. 2 if absent. */
  readonly doubling?: number;
}

/** Cliques that cover the edges among the open vertices, each grown greedily from an edge that none covers yet. */
function cliqueCover(graph: Graph, open: readonly number[], isOpen: Uint8Array): number[][] {
  const cliques: number[][] = [];
  const cliquesOf: number[][][] = graph.map(() => []);
  const coveredFrom = new Int32Array(graph.length).fill(-1);
  const adjacentTo = new Int32Array(graph.length).fill(-1);
  for (const vertex of open) {
    for (const clique of cliquesOf[vertex]) for (const other of clique) coveredFrom[other] = vertex;
    const around = graph[vertex].filter((other) => isOpen[other]);
    for (const first of around) {
      if (coveredFrom[first] === vertex) continue;
      const clique = [vertex];
      for (let candidates = around, next: number | undefined = first; next !== undefined;) {
        const member: number = next;
        clique.push(member);
        cliquesOf[member].push(clique);
        coveredFrom[member] = vertex;
        for (const other of graph[member]) adjacentTo[other] = member;
        candidates = candidates.filter((other) => adjacentTo[other] === member && other !== member);
        next = candidates.find((other) => coveredFrom[other] !== vertex) ?? candidates[0];
      }
      cliques.push(clique);
    }
  }
  return cliques;
}

/**
 * Improves a decomposition by simulated annealing on its branch decomposition, as is done for the contraction of tensor
 * networks. Subtrees of small bags stay as they are, each as one clique. Pre: the decomposition has all its bags.
 */
export function anneal(graph: Graph, start: Elimination, options: AnnealingOptions): Elimination {
  const { order, bags, width } = start;
  const parents = parentsOf(start);
  const positions = positionsOf(order);
  const isOpen = new Uint8Array(graph.length);
  for (const vertex of order) {
    if (bags[vertex].length > settledBag) isOpen[vertex] = 1;
    if (isOpen[vertex] && parents[vertex] >= 0) isOpen[parents[vertex]] = 1;
  }
  const open = order.filter((vertex) => isOpen[vertex]);
  const cliques = [
    ...cliqueCover(graph, open, isOpen),
    ...order.filter((vertex) => !isOpen[vertex] && isOpen[parents[vertex]]).map((vertex) => bags[vertex]),
  ];
  const stride = Math.ceil(widening * width) + 2;
  if (cliques.length < 3 || 2 * cliques.length * stride > mostTreeWords) return start;
  const tree = new BranchTree(cliques, graph.length, stride, options.doubling);
  // By vertex: the tree of all that has reached its bag. The last is for the roots.
  const trees = new Int32Array(graph.length + 1).fill(-1);
  const attach = (node: number, vertex: number): void => {
    trees[vertex] = trees[vertex] < 0 ? node : tree.join(trees[vertex], node);
  };
  cliques.forEach((clique, leaf) => attach(leaf, clique.reduce((a, b) => positions[a] < positions[b] ? a : b)));
  for (const vertex of open) {
    if (trees[vertex] >= 0) attach(trees[vertex], parents[vertex] < 0 ? graph.length : parents[vertex]);
  }
  while (tree.ticks < options.ticks) {
    tree.rotateEach(options.temperature * (1 - tree.ticks / options.ticks), options.random);
  }
  const late = tree.order();
  const isLate = new Set(late);
  const found = eliminateInOrder(graph, [
    ...order.filter((vertex) => !isOpen[vertex]),
    ...open.filter((vertex) => !isLate.has(vertex)),
    ...late,
  ]);
  return { ...found, ticks: found.ticks + tree.ticks };
}
