import { type Clauses, ClausesBuilder, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { Connections } from "../../trusted/links/shared/residual.ts";
import { gateOrderOf } from "../compile/gate_order.ts";
import { Decomposer } from "../decompose/decomposer.ts";
import { primalGraph } from "../decompose/graph.ts";
import type { Variable } from "../sat/literal.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { branchTicks, decomposableLiterals, minFillTicks, widest } = TUNING;

/** The ticks to try every assignment to so many variables, if each needs a model of a formula of so many literals. */
export function enumerationTicks(variables: number, literals: number): number {
  return 2 ** Math.min(variables, widest) * (branchTicks + literals / 4);
}

/**
 * A rough guess at a compiler's work, to decide how much preprocessing is worth. It enumerates the values of
 * separators, which must be shown; where hidden variables are left, each branch also searches for a model.
 */
export function predictTicks(formula: WorkingFormula): number {
  if (formula.refuted) return 0;
  if (formula.literalCount > decomposableLiterals) return enumerationTicks(widest, 0);
  const groups = hiddenComponents(formula);
  // A group of hidden variables ties together all the shown ones around it, as a clause over them would.
  const around = new Map<Variable, Set<Variable>>();
  const builder = new ClausesBuilder();
  let hiddenLiterals = 0;
  for (const clause of formula.all()) {
    const end = formula.end(clause);
    let group = 0;
    for (let i = clause; i < end; i++) group ||= groups[formula.literals[i] >> 1];
    if (group !== 0) hiddenLiterals += end - clause;
    if (group !== 0 && !around.has(group)) around.set(group, new Set());
    for (let i = clause; i < end; i++) {
      const variable = formula.literals[i] >> 1;
      if (group === 0) builder.literal(variable);
      else if (formula.shown[variable]) around.get(group)!.add(variable);
    }
    if (group === 0) builder.end();
  }
  let width = 0;
  for (const shown of around.values()) {
    builder.add([...shown]);
    width = Math.max(width, shown.size);
  }
  const clauses = builder.build();
  if (clauses.count > 1 && width < widest) {
    width = Math.max(width, quickWidth(clauses, formula.variables, minFillTicks, widest));
  }
  const shown = formula.activeVariables().filter((variable) => formula.shown[variable]).length;
  return enumerationTicks(Math.min(width, shown), hiddenLiterals);
}

/** The least width among the orders that the compiler starts with. Above `most` it is only an upper bound. */
function quickWidth(clauses: Clauses, variables: number, tickLimit: number, most: number): number {
  const { best } = new Decomposer(primalGraph(clauses, variables), () => 0, { tickLimit, widest: most });
  return Math.min(best.width, gateOrderOf(clauses, variables).width);
}

export function widthOf({ clauses, variables }: Problem, ticks: number): number {
  return quickWidth(clauses, variables, ticks, Infinity);
}

/** By variable: 0 if it is shown, and else the leader of the hidden variables that clauses connect it with. */
function hiddenComponents(formula: WorkingFormula): Int32Array {
  const connections = new Connections(formula.variables);
  for (let variable = 1; variable <= formula.variables; variable++) connections.isolate(variable);
  for (const clause of formula.all()) {
    for (let i = clause, end = formula.end(clause), first = 0; i < end; i++) {
      const variable = formula.literals[i] >> 1;
      if (!formula.shown[variable]) connections.link(variable, first ||= variable);
    }
  }
  return new Int32Array(formula.variables + 1).map((_, index) =>
    formula.shown[index] ? 0 : connections.leaderOf(index)
  );
}
