import { type Problem, weightOf } from "../kernel/formula/problem.ts";
import { Rational } from "../kernel/formula/rational.ts";
import { type Ancestry, imageOf } from "../links/shared/lineage.ts";

/**
 * Moves weights from the first problem of a lineage to the later one, so that each pair of assignments weighs the same.
 * A variable without an image must weigh the same either way, and goes into the factor. The clauses stay as they are:
 * counting a circuit looks only at their size.
 */
export function reweighed({ shown, images }: Ancestry, problem: Problem): Problem {
  const factors = new Map<number, Rational[]>();
  const constants = [problem.factor];
  for (const [literal, weight] of problem.weights) {
    const image = imageOf(images, literal);
    if (image !== 0) (factors.get(image) ?? factors.set(image, []).get(image)!).push(weight);
    else if (!weight.equals(weightOf(problem, -literal))) throw new RangeError(`Cannot weigh the lost ${literal}`);
    else if (literal > 0) constants.push(weight);
  }
  const weights = new Map(Array.from(factors, ([literal, own]) => [literal, Rational.product(own)]));
  return { ...problem, variables: shown.length - 1, shown, weights, factor: Rational.product(constants) };
}

/** The problem in which only the assignments with all these shown literals have weight. */
export function assuming(problem: Problem, literals: Iterable<number>): Problem {
  const weights = new Map(problem.weights);
  for (const literal of literals) weights.set(-literal, Rational.ZERO);
  return { ...problem, weights };
}
