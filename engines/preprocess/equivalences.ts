import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal } from "../sat/literal.ts";
import { type Clause, NONE } from "./clause_set.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

/** Replaces the literals on each cycle of binary clauses by one of them, which takes over their weights. */
export function substituteEquivalences(formula: WorkingFormula): void {
  propagateUnits(formula);
  if (formula.refuted) return;
  new Substitution(formula, findRepresentatives(formula)).run();
  propagateUnits(formula);
}

/**
 * By literal: the first of its strongly connected component of the implication graph, shown variables before hidden
 * ones. Tarjan's algorithm, with an explicit stack.
 */
function findRepresentatives(formula: WorkingFormula): Int32Array {
  const count = 2 * formula.variables + 2;
  const representatives = new Int32Array(count);
  const visitedAt = new Int32Array(count);
  const lowest = new Int32Array(count);
  const nextEdge = new Int32Array(count);
  const edges = new Array<readonly Clause[]>();
  const path: Literal[] = [];
  const open: Literal[] = [];
  let time = 0;
  const enter = (literal: Literal): void => {
    visitedAt[literal] = lowest[literal] = ++time;
    path.push(literal);
    open.push(literal);
    edges.push(formula.occurrences(literal ^ 1));
  };
  const rank = (literal: Literal): number => formula.shown[literal >> 1] ? literal : count + literal;
  for (let root = 2; root < count; root++) {
    if (formula.counts[root ^ 1] === 0) representatives[root] = visitedAt[root] = root;
    else if (visitedAt[root] === 0) enter(root);
    while (path.length > 0) {
      const literal = path[path.length - 1];
      const clauses = edges[path.length - 1];
      if (nextEdge[literal] < clauses.length) {
        const clause = clauses[nextEdge[literal]++];
        if (formula.size(clause) !== 2) continue;
        const implied = formula.other(clause, literal ^ 1);
        if (visitedAt[implied] === 0) enter(implied);
        else if (representatives[implied] === 0) lowest[literal] = Math.min(lowest[literal], visitedAt[implied]);
        continue;
      }
      path.pop();
      edges.pop();
      if (lowest[literal] < visitedAt[literal]) {
        const parent = path[path.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[literal]);
        continue;
      }
      const start = open.lastIndexOf(literal);
      let best = literal;
      for (let i = start; i < open.length; i++) if (rank(open[i]) < rank(best)) best = open[i];
      while (open.length > start) representatives[open.pop()!] = best;
    }
  }
  return representatives;
}

class Substitution {
  /** By replaced literal: the clause that says its representative implies it. */
  private readonly links: Int32Array;
  private readonly replaced: Literal[] = [];
  private readonly literals = new IntList();
  private readonly hints = new IntList();

  constructor(private readonly formula: WorkingFormula, private readonly representatives: Int32Array) {
    this.links = new Int32Array(representatives.length);
  }

  run(): void {
    const { formula, representatives, links, replaced } = this;
    for (let literal = 2; literal < representatives.length; literal++) {
      if (representatives[literal] === literal || links[literal] !== NONE) continue;
      if (!this.linkClass(representatives[literal])) return;
    }
    for (const literal of replaced) {
      for (const clause of formula.occurrences(literal)) if (clause !== links[literal]) this.rewrite(clause);
    }
    for (const literal of replaced.filter((literal) => (literal & 1) === 0)) {
      formula.retireEqual(literal >> 1, representatives[literal], links[literal ^ 1], links[literal]);
    }
  }

  /** Derives that a representative implies each literal of its class. False if it fails, by implying its negation. */
  private linkClass(root: Literal): boolean {
    const { formula, representatives, links, replaced } = this;
    const queue = [root];
    for (const literal of queue) {
      for (const clause of formula.occurrences(literal ^ 1)) {
        if (formula.size(clause) !== 2) continue;
        const implied = formula.other(clause, literal ^ 1);
        if (representatives[implied] !== root || implied === root || links[implied] !== NONE) continue;
        if (literal === root) links[implied] = clause;
        else {
          const hints = formula.hints(formula.id(links[literal]), formula.id(clause));
          links[implied] = formula.add(IntList.from(implied === (root ^ 1) ? [implied] : [root ^ 1, implied]), hints);
          if (implied === (root ^ 1)) return false;
        }
        queue.push(implied);
        replaced.push(implied);
      }
    }
    return true;
  }

  private rewrite(clause: Clause): void {
    const { formula, formula: { marks }, representatives, links, literals, hints } = this;
    const end = formula.end(clause);
    let tautology = false;
    literals.clear();
    for (let i = clause; i < end; i++) {
      const representative = representatives[formula.literals[i]];
      if (marks[representative] === 0) literals.push(representative);
      marks[representative] = 1;
      tautology ||= marks[representative ^ 1] !== 0;
    }
    for (let i = 0; i < literals.size; i++) marks[literals.items[i]] = 0;
    // With sign 1 the hints take false representatives to false literals, and with 0 the other way.
    const hintLinks = (sign: number): void => {
      hints.clear();
      for (let i = clause; i < end; i++) {
        const link = links[formula.literals[i] ^ sign];
        if (link !== NONE) hints.push(formula.id(link));
      }
    };
    let rewritten = NONE;
    if (!tautology) {
      hintLinks(1);
      hints.push(formula.id(clause));
      rewritten = formula.add(literals, hints);
    }
    hintLinks(0);
    if (!tautology) hints.push(formula.id(rewritten));
    formula.removeImplied(clause, hints);
  }
}
