import { InputError } from "../../trusted/base/errors.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { inQuotes, isVariable, type Listed, type Name, Names } from "./names.ts";
import { literalsIn, type Term, variablesIn } from "./terms.ts";

/** What a reader has made of the user's file. */
export interface NamedProblem {
  readonly problem: Problem;
  /** The problem's variables above this are helpers of the reader's, which answers leave out. */
  readonly userVariables: number;
  readonly named: readonly Name[];
}

/** The variables that a question may speak of. Its methods refuse any other, with the cause. */
export class UserFormula {
  readonly problem: Problem;
  /** How many are the user's own. */
  readonly variables: number;
  /** Those of them that are shown, ascending. */
  readonly shown: readonly number[];
  readonly names: Names;

  constructor({ problem, userVariables, named }: NamedProblem) {
    this.problem = problem;
    this.variables = userVariables;
    this.shown = [...shownVariables(problem)].filter((variable) => variable <= userVariables);
    this.names = new Names(named);
  }

  literals(terms: readonly Term[]): number[] {
    return terms.flatMap((term) => literalsIn(term, this.names)).flatMap((literal) => {
      if (isVariable(literal)) return this.requireShown(literal);
      // No model gives this constant the value, and any literal together with its negation says the same.
      if (this.shown.length > 0 && !literal.isHidden) return [this.shown[0], -this.shown[0]];
      throw new InputError(`${inQuotes(literal.name)} is 0 in every model`);
    });
  }

  /** What the terms list, in their order. Without terms, all that is shown. */
  listed(terms?: readonly Term[]): Listed[] {
    if (terms === undefined) return this.names.withBitless(this.shown, { hidden: false });
    return terms.flatMap((term) => variablesIn(term, this.names))
      .map((listed) => isVariable(listed) ? this.requireShown(listed) : listed);
  }

  /** The variables among what the terms list. */
  selected(terms?: readonly Term[]): readonly number[] {
    return terms === undefined ? this.shown : this.listed(terms).filter(isVariable);
  }

  /** As `selected`, for an answer with a row for each variable, from which a constant without bits would be missing. */
  selectedBits(terms?: readonly Term[]): readonly number[] {
    const bitless = terms && this.listed(terms).find((listed): listed is Name => !isVariable(listed));
    if (bitless) throw new InputError(`${inQuotes(bitless.name)} is 0 in every model, so it has no bits to list`);
    return this.selected(terms);
  }

  private requireShown(literal: number): number {
    const variable = Math.abs(literal);
    if (!Number.isInteger(variable) || variable < 1 || variable > this.variables) {
      throw new InputError(`the formula has no variable ${variable}; its variables are 1 to ${this.variables}`);
    }
    if (this.problem.shown[variable]) return literal;
    throw new InputError(`${this.names.describe(variable)} is hidden, so the count does not depend on it`);
  }
}
