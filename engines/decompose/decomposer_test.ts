import assert from "node:assert/strict";
import * as fc from "fast-check";
import { problemOf, sketches } from "../../dev/testing/problems.ts";
import { fixedRandom } from "../compile/random.ts";
import { anneal } from "./anneal.ts";
import { Decomposer } from "./decomposer.ts";
import { depthsOf } from "./depths.ts";
import { dissect } from "./dissect.ts";
import { eliminateInOrder } from "./elimination.ts";
import { FlowCutter } from "./flow_cutter.ts";
import { piecesOf, primalGraph, wholeOf } from "./graph.ts";
import { kingOrder } from "./king.ts";
import { minFill } from "./min_fill.ts";

const range = (length) => Array.from({ length }, (_, i) => i + 1);
const graphOf = (variables, clauses) => primalGraph(problemOf({ variables, clauses }).clauses, variables);

function grid(rows, columns) {
  const cells = range(rows * columns);
  const across = cells.filter((cell) => cell % columns !== 0).map((cell) => [cell, cell + 1]);
  return graphOf(cells.length, [...across, ...cells.slice(columns).map((cell) => [cell - columns, cell])]);
}

Deno.test("min-fill takes a vertex with the fewest missing edges each time, and its neighbours as the bag", () => {
  const property = fc.property(sketches("mc", 20), ({ variables, clauses }) => {
    const graph = graphOf(variables, clauses.slice(0, variables));
    const { order, bags } = minFill(graph, { random: fixedRandom(), tickLimit: Infinity });
    const left = new Map(graph.map((list, vertex) => [vertex, new Set(list)]));
    const missing = (around) => [...around].flatMap((a) => [...around].filter((b) => a < b && !left.get(a).has(b)));
    for (const vertex of order) {
      const around = left.get(vertex);
      assert.deepEqual(new Set(bags[vertex]), around);
      assert.equal(missing(around).length, Math.min(...left.values().map((other) => missing(other).length)));
      for (const other of around) left.set(other, left.get(other).union(around).difference(new Set([vertex, other])));
      left.delete(vertex);
    }
    assert.equal(left.size, 0);
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

const graphs = sketches("mc", 12).map(({ variables, clauses }) => graphOf(variables, clauses.slice(0, variables)));

Deno.test("an order's bags are those that min-fill found for it, and every method gives an order of all vertices", () => {
  const sets = (bags) => bags.map((bag) => new Set(bag));
  const property = fc.property(graphs, (graph) => {
    const random = fixedRandom();
    const greedy = minFill(graph, { random, tickLimit: Infinity });
    assert.deepEqual(sets(eliminateInOrder(graph, greedy.order).bags), sets(greedy.bags));
    const annealed = anneal(graph, greedy, { temperature: 2, random, ticks: 2000 });
    for (const order of [annealed.order, kingOrder(graph, random)]) {
      assert.deepEqual(order.toSorted((a, b) => a - b), [...graph.keys()]);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

Deno.test("FlowCutter's cuts separate its two vertices, and the first is as small as brute force finds", () => {
  const ends = fc.tuple(fc.nat(11), fc.nat(11));
  const edges = fc.array(ends.map((pair) => pair.map((end) => end + 1)), { minLength: 16, maxLength: 26 });
  let tried = 0;
  const property = fc.property(edges, ends, (clauses, pair) => {
    const { graph } = piecesOf(wholeOf(graphOf(12, clauses)), []).reduce((a, b) =>
      a.graph.length > b.graph.length ? a : b
    );
    const [source, target] = pair.map((end) => end % graph.length);
    if (source === target || graph[source].includes(target)) return;
    tried++;
    const separates = (cut) =>
      piecesOf(wholeOf(graph), cut).filter(({ names }) => names.includes(source) || names.includes(target)).length ===
        2;
    const subsets = range(2 ** graph.length).map((bits) => [...graph.keys()].filter((vertex) => bits >> vertex & 1));
    const least = subsets.sort((a, b) => a.length - b.length).find(separates).length;
    const smallest = new FlowCutter(graph, source, target).best((size) => size, Infinity, Infinity);
    const balanced = new FlowCutter(graph, source, target).best((_, side) => 1 / side, Infinity, Infinity);
    assert.equal(smallest.vertices.length, least);
    assert.ok(separates(smallest.vertices) && separates(balanced?.vertices ?? smallest.vertices));
  });
  fc.assert(property, { seed: 7, numRuns: 80 });
  assert.ok(tried > 25, `${tried}`);
});

Deno.test("a long grid is cut across its narrow side", () => {
  const { tiers } = dissect(grid(5, 60), {
    smallest: 300,
    cuts: 3,
    most: 20,
    random: fixedRandom(),
    tickLimit: Infinity,
  });
  assert.equal(tiers.filter((tier) => tier > 0).length, 5);
});

Deno.test("a grid gets its treewidth, which is its narrow side, also where min-fill runs out of ticks", () => {
  for (const [rows, columns] of [[30, 30], [20, 2000]]) {
    assert.equal(new Decomposer(grid(rows, columns), fixedRandom(), { tickLimit: 1e6 }).improve(1e6).width, rows);
  }
});

Deno.test("annealing narrows what min-fill makes of a grid", () => {
  const [graph, random] = [grid(20, 20), fixedRandom()];
  const greedy = minFill(graph, { random, tickLimit: Infinity });
  assert.ok(anneal(graph, greedy, { temperature: 0.8, random, ticks: 2e7 }).width <= greedy.width - 3);
});

Deno.test("a path is halved again and again, so its depths are logarithmic", () => {
  const depths = depthsOf(minFill(grid(1, 4096), { random: fixedRandom(), tickLimit: Infinity }));
  assert.ok(Math.abs(depths.indexOf(0, 1) - 2048) <= 2);
  assert.ok(Math.max(...depths) < 40);
});
