import { automatonOf, DEAD } from "../../trusted/links/shared/linear/automaton.ts";
import type { Constraint } from "../../trusted/links/shared/constraint.ts";
import { type MakeNode, NO, YES } from "../../trusted/languages/shared/linear/diagram.ts";

/**
 * Does the job of `buildDiagram` by linear merges, in place of a search for each node and an interval kept for each.
 * That suits wide diagrams, but it may make nodes that the root does not reach.
 */
export function buildWideDiagram(constraint: Constraint, make: MakeNode, limit: number): number | undefined {
  const tables = automatonOf(constraint, limit);
  if (tables === undefined) return undefined;
  let nodes = Int32Array.of(constraint.least <= constraint.most ? YES : NO);
  for (const { literal } of constraint.terms.toReversed()) {
    const [table, below, truth] = [tables.pop()!, nodes, +(literal > 0)];
    const nodeAt = (edge: number): number => table[edge] === DEAD ? NO : below[table[edge]];
    nodes = new Int32Array(table.length / 2).map((_, index) => {
      const ifTrue = nodeAt(2 * index + truth);
      const ifFalse = nodeAt(2 * index + 1 - truth);
      return ifTrue === ifFalse ? ifTrue : make(literal, ifTrue, ifFalse);
    });
  }
  return nodes[0] ?? NO;
}
