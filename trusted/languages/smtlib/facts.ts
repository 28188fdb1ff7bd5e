import type { Budget } from "../shared/budget.ts";
import { numberSteps } from "./ranges.ts";
import type { Term } from "./term.ts";

/** A Boolean term and the value it has. */
export type Fact = readonly [term: Term, holds: boolean];

/** The facts of which `fact` says that all hold (`conjunction`) or that one holds. */
export function partsOf([{ operator, operands }, holds]: Fact, conjunction: boolean): Fact[] | undefined {
  if (operator === "not") return [[operands[0], !holds]];
  if (!["and", "or", "=>"].includes(operator) || ((operator === "and") === holds) !== conjunction) return undefined;
  return operands.map((operand, i) => [operand, operator === "=>" && i === 0 ? !holds : holds]);
}

/** Splits facts for as long as they are conjunctions. */
export function conjuncts(facts: readonly Fact[], budget: Budget): Fact[] {
  const seen = new Map(facts.map((fact) => [2 * fact[0].id + Number(fact[1]), fact]));
  const found: Fact[] = [];
  for (const fact of seen.values()) {
    budget.spend("steps", numberSteps() * (1 + fact[0].operands.length), fact[0].line);
    const parts = partsOf(fact, true);
    if (parts === undefined) found.push(fact);
    else for (const part of parts) seen.set(2 * part[0].id + Number(part[1]), part);
  }
  return found;
}
