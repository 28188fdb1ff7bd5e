import { ClausesBuilder, type Problem } from "../../formula/problem.ts";
import { depthsOf } from "../decompose/depths.ts";
import { primalGraph } from "../decompose/graph.ts";
import { minFill } from "../decompose/min_fill.ts";
import { toDimacs, type Variable } from "../sat/literal.ts";
import type { Search } from "../sat/search.ts";
import { LITERALS, scramble, SIZE } from "./clause_table.ts";
import type { Component, ComponentStack } from "./component.ts";
import type { Splitter } from "./splitter.ts";

const P = (name: string, value: number): number => Number(Deno.env.get(name) ?? value);
const TD = P("TD", 30), ACT = P("ACT", 1), LATE = P("LATE", 0), TRIES = P("TRIES", 1);

/** Chooses the variable to branch on. */
export class Branching {
  width = 0;
  private readonly priorities: Float64Array;

  constructor(private readonly problem: Problem, private readonly splitter: Splitter, private readonly search: Search) {
    this.priorities = new Float64Array(problem.variables + 1);
  }

  prepare(stack: ComponentStack): void {
    const { clauses, table: { records } } = this.splitter;
    const builder = new ClausesBuilder();
    let n = 0;
    for (const component of stack.items.slice(0, stack.size)) {
      if (component.shown === 0 || component.clausesEnd - component.clausesBegin === 1) continue;
      n += component.variablesEnd - component.variablesBegin;
      for (const record of clauses.subarray(component.clausesBegin, component.clausesEnd)) {
        for (let i = record + LITERALS, end = i + records[record + SIZE]; i < end; i++) {
          if (this.search.propagator.values[records[i]] === 0) builder.literal(toDimacs(records[i]));
        }
        builder.end();
      }
    }
    if (TD === 0) return;
    const graph = primalGraph(builder.build(), this.problem.variables);
    let seed = 1;
    const random = (): number => (scramble(seed++) >>> 0) / 2 ** 32;
    let best;
    for (let i = 0; i < TRIES; i++) {
      const e = minFill(graph, { random, tickLimit: 3e7, late: LATE ? this.problem.shown : undefined });
      if (!best || e.cost < best.cost) best = e;
    }
    this.width = best!.width;
    const depths = depthsOf(best!);
    for (let v = 1; v <= this.problem.variables; v++) this.priorities[v] = -depths[v] * TD;
  }

  choose(component: Component): Variable {
    const { variables, demand } = this.splitter;
    const { priorities } = this;
    const { shown } = this.problem;
    const { activity, increment } = this.search.order;
    const weight = ACT / increment;
    let best = 0;
    let bestScore = -Infinity;
    for (let i = component.variablesBegin; i < component.variablesEnd; i++) {
      const variable = variables[i];
      if (!shown[variable]) continue;
      const score = priorities[variable] + demand[2 * variable] + demand[2 * variable + 1] +
        activity[variable] * weight;
      if (score > bestScore || (score === bestScore && variable < best)) {
        best = variable;
        bestScore = score;
      }
    }
    return best;
  }
}
