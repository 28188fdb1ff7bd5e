import type { Named } from "../../kernel/formula/input.ts";
import { type Range, widthOf } from "./ranges.ts";
import type { Script, Term } from "./term.ts";

/** The variables of the declared constants, which are the first. */
export interface ConstantBits {
  /** From the lowest bit up. An integer that is never negative has no sign. */
  readonly variablesOf: ReadonlyMap<Term, readonly number[]>;
  readonly userVariables: number;
  readonly named: readonly Named[];
}

export function constantBits({ constants, shown, budget }: Script, ranges: ReadonlyMap<Term, Range>): ConstantBits {
  const variablesOf = new Map<Term, number[]>();
  let userVariables = 0;
  const named = Array.from(constants, ([name, constant]): Named => {
    const integer = constant.sort === "Int" && (ranges.get(constant)!.low >= 0n ? "natural" : "signed");
    const length = widthOf(constant, ranges) - +(integer === "natural");
    budget.spend("variables", length, constant.line);
    const variables = Array.from({ length }, () => ++userVariables);
    variablesOf.set(constant, variables);
    const sort = integer || (constant.sort === "Bool" ? undefined : "word");
    return { name, variables, sort, isHidden: !shown.has(constant) };
  });
  return { variablesOf, userVariables, named };
}
