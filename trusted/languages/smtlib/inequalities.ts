/** Facts about integers as sums of multiples. */
import type { Budget } from "../shared/budget.ts";
import type { Fact } from "./facts.ts";
import { numberSteps } from "./ranges.ts";
import { type Term, termsBelow } from "./term.ts";

export type Multiples = readonly (readonly [Term, bigint])[];

/** The sum of the multiples is at most the bound. */
export interface Inequality {
  readonly multiples: Multiples;
  readonly bound: bigint;
}

/** Those that together say the same as a fact. None if it is no comparison of integers, or says that two differ. */
export function inequalitiesOf([{ operator, operands: [a, b] }, holds]: Fact): Inequality[] {
  const below = (sign: bigint, bound: bigint): Inequality => ({ multiples: [[a, sign], [b, -sign]], bound });
  if (a?.sort !== "Int") return [];
  if (operator === (holds ? "=" : "distinct")) return [below(1n, 0n), below(-1n, 0n)];
  if (!/^[<>]/.test(operator)) return [];
  return [below(operator.startsWith("<") === holds ? 1n : -1n, operator.endsWith("=") === holds ? 0n : -1n)];
}

/** The coefficients of a sum of multiples of terms, over the terms that are not themselves sums or multiples. */
export function linearForm(multiples: Multiples, budget: Budget): Map<Term, bigint> {
  const form = new Map<Term, bigint>();
  const add = (term: Term, multiple: bigint): void => {
    const sum = (form.get(term) ?? 0n) + multiple;
    budget.spend("steps", 2 * numberSteps(sum) + numberSteps(multiple), term.line);
    form.set(term, sum);
  };
  const isLinear = ({ operator }: Term): boolean => operator === "+" || operator === "-" || operator === "*";
  for (const [term, multiple] of multiples) add(term, multiple);
  for (const term of termsBelow(multiples.map(([term]) => term), isLinear).filter(isLinear).reverse()) {
    const multiple = form.get(term) ?? 0n;
    const [a, b] = term.operands;
    form.delete(term);
    if (term.operator !== "*") {
      add(a, multiple);
      add(b, term.operator === "+" ? multiple : -multiple);
    } else if (a.value !== undefined) add(b, multiple * a.value);
    else add(a, multiple * b.value!);
  }
  return new Map(form.entries().filter(([, multiple]) => multiple !== 0n));
}

/** The same inequality over terms that are neither sums, multiples nor numbers, each once. */
export function flattened({ multiples, bound }: Inequality, budget: Budget): Inequality {
  const form = [...linearForm(multiples, budget)];
  return {
    multiples: form.filter(([{ value }]) => value === undefined),
    bound: form.reduce((rest, [{ value = 0n }, multiple]) => rest - value * multiple, bound),
  };
}
