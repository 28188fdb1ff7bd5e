import type { Clauses, Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";

/** The shown variables, weights and factor of a problem, as preprocessing changes them. Callers justify each change. */
export class Weighting {
  /** By variable: 1 if shown. */
  readonly shown: Uint8Array;
  /**
   * By literal: the factors of its weight, which are multiplied only when it is needed. Has no entry for a hidden
   * variable, so one that is shown again weighs 1.
   */
  private readonly weights = new Map<number, Rational[]>();
  /** What has been moved into the factor. */
  private readonly moved: Rational[] = [];

  constructor(private readonly problem: Problem) {
    this.shown = problem.shown.slice();
    for (const [literal, weight] of problem.weights) this.weights.set(literal, [weight]);
  }

  /** Whether both literals of a variable weigh the same. */
  isEven(variable: number): boolean {
    return this.weights.size === 0 || this.weightOf(variable).equals(this.weightOf(-variable));
  }

  show(variable: number): void {
    this.shown[variable] = 1;
  }

  /** Hides a literal's variable, and moves that literal's weight into the factor. */
  hide(literal: number): void {
    if (this.weights.has(literal)) this.moved.push(this.weightOf(literal));
    this.drop(Math.abs(literal));
  }

  /** Hides a variable, and moves its weights onto an equal literal. */
  merge(variable: number, representative: number): void {
    for (const sign of [1, -1]) {
      const lists = [variable, representative].map((literal) => this.weights.get(sign * literal) ?? []);
      const [shorter, longer] = lists.sort((first, second) => first.length - second.length);
      for (const factor of shorter) longer.push(factor);
      if (longer.length > 0) this.weights.set(sign * representative, longer);
    }
    this.drop(variable);
  }

  problemWith(clauses: Clauses): Problem {
    const weights = new Map(this.weights.keys().map((literal) => [literal, this.weightOf(literal)]));
    const factor = this.problem.factor.times(Rational.product(this.moved));
    return { ...this.problem, clauses, shown: this.shown, weights, factor };
  }

  private weightOf(literal: number): Rational {
    const factors = this.weights.get(literal) ?? [Rational.ONE];
    if (factors.length > 1) factors.splice(0, factors.length, Rational.product(factors));
    return factors[0];
  }

  private drop(variable: number): void {
    this.shown[variable] = 0;
    this.weights.delete(variable);
    this.weights.delete(-variable);
  }
}
