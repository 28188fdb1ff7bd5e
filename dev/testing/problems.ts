/** Small problems and their counts by exhaustive search: the truth that property tests compare with. */
import * as fc from "fast-check";
import {
  clauseAt,
  ClausesBuilder,
  type Problem,
  type ProblemType,
  problemType,
  weightOf,
} from "../../trusted/kernel/formula/problem.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";

export interface ProblemSketch {
  variables: number;
  clauses: readonly (readonly number[])[];
  shown?: readonly number[];
  weights?: readonly (readonly [literal: number, numerator: number, denominator: number])[];
}

export function problemOf({ variables, clauses, shown, weights }: ProblemSketch): Problem {
  const builder = new ClausesBuilder();
  for (const clause of clauses) builder.add(clause);
  const flags = new Uint8Array(variables + 1);
  if (shown === undefined) flags.fill(1, 1);
  for (const variable of shown ?? []) flags[variable] = 1;
  const kept = (weights ?? []).filter(([literal]) => flags[Math.abs(literal)]);
  return {
    type: problemType({ weighted: weights !== undefined, projected: shown !== undefined }),
    variables,
    clauses: builder.build(),
    shown: flags,
    weights: new Map(kept.map(([literal, top, bottom]) => [literal, Rational.of(BigInt(top), BigInt(bottom))])),
    factor: Rational.ONE,
  };
}

/** The assignments to the shown variables that extend to a model. Bit `v - 1` holds variable `v`. */
export function projectedModels(problem: Problem): Set<number> {
  const mask = (literals: Iterable<number>): number => [...literals].reduce((bits, v) => bits | (1 << (v - 1)), 0);
  const clauses = Array.from({ length: problem.clauses.count }, (_, index) => clauseAt(problem.clauses, index));
  const positive = clauses.map((clause) => mask(clause.filter((literal) => literal > 0)));
  const negative = clauses.map((clause) => mask(clause.filter((literal) => literal < 0).map(Math.abs)));
  const shown = mask(problem.shown.keys().filter((variable) => problem.shown[variable]));
  const models = new Set<number>();
  for (let bits = 0; bits < 2 ** problem.variables; bits++) {
    if (positive.every((_, i) => (bits & positive[i]) | (~bits & negative[i]))) models.add(bits & shown);
  }
  return models;
}

export function bruteForce(problem: Problem): { count: Rational; satisfiable: boolean } {
  const models = projectedModels(problem);
  let sum = Rational.ZERO;
  for (const bits of models) {
    let product = Rational.ONE;
    for (let variable = 1; problem.weights.size > 0 && variable <= problem.variables; variable++) {
      product = product.times(weightOf(problem, (bits >> (variable - 1)) & 1 ? variable : -variable));
    }
    sum = sum.plus(product);
  }
  return { count: sum.times(problem.factor), satisfiable: models.size > 0 };
}

/** Random problems of one type, from empty to unsatisfiable, with zero, negative and unequal weights. */
export function sketches(type: ProblemType, maxVariables: number = 10): fc.Arbitrary<ProblemSketch> {
  return fc.integer({ min: 1, max: maxVariables }).chain((variables) => {
    const variable = fc.noBias(fc.integer({ min: 1, max: variables }));
    const literal = fc.tuple(variable, fc.boolean()).map(([v, positive]) => positive ? v : -v);
    const width = fc.noBias(fc.constantFrom(1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 6));
    const clause = width.chain((length) => fc.array(literal, { minLength: length, maxLength: length }));
    const weight = fc.tuple(literal, fc.integer({ min: -2, max: 5 }), fc.integer({ min: 1, max: 4 }));
    const absent = fc.constant(undefined);
    return fc.record({
      variables: fc.constant(variables),
      clauses: fc.array(clause, { maxLength: 4 * variables, size: "max" }),
      shown: type.startsWith("p") ? fc.uniqueArray(variable, { maxLength: variables, size: "max" }) : absent,
      weights: type.includes("w") ? fc.array(weight, { maxLength: 2 * variables, size: "max" }) : absent,
    });
  });
}
