import type { Variable } from "../sat/literal.ts";
import type { VariableOrder } from "../sat/variable_order.ts";
import type { Component } from "./component.ts";
import type { Splitter } from "./splitter.ts";
import { CLAUSE_WEIGHT, type Strategy } from "./strategy.ts";

/** The shown variable of a component with the best mix of place in the decomposition, occurrences and activity. */
export function chooseVariable(
  component: Component,
  strategy: Strategy,
  splitter: Splitter,
  { activity, increment }: VariableOrder,
): Variable {
  const { variables, demand, shown } = splitter;
  const { places, balance } = strategy;
  const scale = CLAUSE_WEIGHT * (1 + balance / 2);
  const pull = scale * strategy.pull;
  const heat = scale * strategy.activity / increment;
  let best = 0;
  let bestScore = -Infinity;
  for (let i = component.variablesBegin; i < component.variablesEnd; i++) {
    const variable = variables[i];
    if (!shown[variable]) continue;
    const positive = demand[2 * variable];
    const negative = demand[2 * variable + 1];
    let score = positive + negative + heat * activity[variable] - pull * places[variable];
    if (balance !== 0) score += balance * Math.sqrt((positive + 0.5) * negative);
    // Splitting permutes the variables, and equal components should be cut alike.
    if (score > bestScore || (score === bestScore && variable < best)) {
      best = variable;
      bestScore = score;
    }
  }
  return best;
}
