import { inQuotes } from "../engines/query/names.ts";
import type { Term } from "../engines/query/terms.ts";
import type { UserFormula } from "../engines/query/user_formula.ts";
import { InputError } from "../trusted/base/errors.ts";
import { type Problem, weightOf } from "../trusted/kernel/formula/problem.ts";
import { Rational } from "../trusted/kernel/formula/rational.ts";
import { parseRational } from "../trusted/languages/shared/numbers.ts";

/** A decimal, a number in scientific notation, or `N/D`. A number stands for the decimal that it prints as. */
export type Weight = string | number | bigint;
export type Weights = Weight | readonly [Weight, Weight];

/** Which models a query is about, and what they weigh. */
export interface Conditions {
  /** Only models with all these literals count: numbers, or names as in `"TLS"`, `"-TLS"` and `"x=5"`. */
  readonly assume?: readonly Term[];
  /** Drops the formula's own weights, so that each literal not in `weights` weighs 1. */
  readonly uniform?: boolean;
  /** By number or name: the new weights of true and of false. One weight w in [0, 1] stands for w and 1 - w. */
  readonly weights?: Readonly<Record<Term, Weights>> | ReadonlyMap<Term, Weights>;
}

/** A query's conditions, in numbers and checked against the formula. */
export class Conditioned {
  /** The user's problem, with the query's weights. */
  readonly problem: Problem;
  readonly assumed: readonly number[];
  /** The variables whose weights come from the formula, because the query neither drops nor replaces them. */
  readonly inherited: ReadonlySet<number>;

  constructor(private readonly formula: UserFormula, { assume = [], uniform = false, weights = {} }: Conditions) {
    const all = new Map(uniform ? [] : formula.problem.weights);
    const inherited = this.inherited = new Set(Array.from(all.keys(), Math.abs));
    for (const [term, weight] of weights instanceof Map ? weights : Object.entries(weights)) {
      const key = `${term}`;
      if (isIdle(formula, key, weight)) continue;
      const variables = /^(-\d+|0)$/.test(key) ? [] : formula.selected([key]);
      if (variables.length !== 1) throw new InputError(`weights go by variable, and ${inQuotes(key)} is not one`);
      const [high, low] = parsePair(formula.names.describe(variables[0]), weight);
      all.set(variables[0], high).set(-variables[0], low);
      inherited.delete(variables[0]);
    }
    this.problem = { ...formula.problem, weights: all };
    this.assumed = formula.literals(assume);
  }

  /** The variables whose values the weight of a model depends on. */
  uneven(): number[] {
    const { problem } = this;
    return this.formula.shown.filter((variable) => !weightOf(problem, variable).equals(weightOf(problem, -variable)));
  }

  /** `action` is what the message says that one cannot do, as in "sample". */
  requireNoNegativeWeight(action: string): void {
    for (const [literal, weight] of this.problem.weights) {
      if (weight.numerator < 0n) {
        throw new InputError(`cannot ${action}: literal ${literal} has the negative weight ${weight}`);
      }
    }
  }
}

/** A hidden variable takes no weight, but a full list of weights gives it 1 and 1, which changes nothing. */
function isIdle({ problem, variables }: UserFormula, key: string, given: Weights): boolean {
  return /^[1-9]\d*$/.test(key) && +key <= variables && !problem.shown[+key] && `${given}` === "1,1";
}

function parsePair(variable: string, given: Weights): [Rational, Rational] {
  const error = (cause: string): InputError => new InputError(`the weight of ${variable}: ${cause}`);
  const parse = (weight: Weight): Rational => parseRational(`${weight}`, { error });
  if (typeof given === "object") return [parse(given[0]), parse(given[1])];
  const weight = parse(given);
  if (weight.numerator < 0n || weight.numerator > weight.denominator) {
    throw error(`${given} is outside [0, 1], so give the weights of both true and false`);
  }
  return [weight, Rational.ONE.minus(weight)];
}
