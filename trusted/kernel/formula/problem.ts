import { IntList } from "../../base/int_list.ts";
import { Rational } from "./rational.ts";

export const MAX_VARIABLES = 50_000_000;
/** Literals with a weight. A `Map` holds no more than 2^24 keys. */
export const MAX_WEIGHTS = 16_000_000;

/** Plain, weighted, projected, or projected and weighted, as the Model Counting Competition names them. */
export type ProblemType = "mc" | "wmc" | "pmc" | "pwmc";

/**
 * Clauses as signed DIMACS literals, packed end to end: clause `i` is `literals[starts[i] .. starts[i + 1])`, and
 * proofs call it `i + 1`. No clause repeats a variable; `ClausesBuilder` sees to that.
 */
export interface Clauses {
  readonly count: number;
  readonly starts: Int32Array;
  readonly literals: Int32Array;
}

/**
 * A counting problem. Its count is `factor` times the sum, over the assignments to the shown variables that extend to
 * a model, of the product of their literals' weights.
 */
export interface Problem {
  readonly type: ProblemType;
  /** Variables are 1 to this, whether or not a clause mentions them. */
  readonly variables: number;
  readonly clauses: Clauses;
  /** By variable: 1 if shown, 0 if hidden. Index 0 is unused and 0. */
  readonly shown: Uint8Array;
  /** By signed literal, for shown variables only. A literal that is absent weighs 1. */
  readonly weights: ReadonlyMap<number, Rational>;
  readonly factor: Rational;
}

export function clauseAt(clauses: Clauses, index: number): Int32Array {
  return clauses.literals.subarray(clauses.starts[index], clauses.starts[index + 1]);
}

export function isTautology(clause: Int32Array): boolean {
  const literals = new Set(clause);
  return clause.some((literal) => literals.has(-literal));
}

export function weightOf(problem: Problem, literal: number): Rational {
  return problem.weights.get(literal) ?? Rational.ONE;
}

export function isWeighted(type: ProblemType): boolean {
  return type === "wmc" || type === "pwmc";
}

export function isProjected(type: ProblemType): boolean {
  return type === "pmc" || type === "pwmc";
}

export function problemType(traits: { weighted: boolean; projected: boolean }): ProblemType {
  return `${traits.projected ? "p" : ""}${traits.weighted ? "w" : ""}mc`;
}

/** The problem with more variables, which are hidden and in no clause. It has the same count. */
export function withHidden(problem: Problem, more: number): Problem {
  const shown = new Uint8Array(problem.variables + more + 1);
  shown.set(problem.shown);
  return { ...problem, variables: problem.variables + more, shown };
}

/** Collects clauses in order, dropping repeated literals and tautologies. */
export class ClausesBuilder {
  private readonly starts = IntList.from([0]);
  private readonly literals = new IntList();
  /** By variable: its sign in the open clause, or 0. */
  private signs = new Int8Array(1024);
  private tautology = false;

  /** Adds a literal to the open clause. */
  literal(literal: number): void {
    const variable = Math.abs(literal);
    if (variable >= this.signs.length) {
      const larger = new Int8Array(variable * 2);
      larger.set(this.signs);
      this.signs = larger;
    }
    const sign = Math.sign(literal);
    if (this.signs[variable] === 0) {
      this.signs[variable] = sign;
      this.literals.push(literal);
    } else if (this.signs[variable] !== sign) this.tautology = true;
  }

  /** Closes the open clause. */
  end(): void {
    const start = this.starts.items[this.starts.size - 1];
    for (let i = start; i < this.literals.size; i++) this.signs[Math.abs(this.literals.items[i])] = 0;
    if (this.tautology) this.literals.size = start;
    else this.starts.push(this.literals.size);
    this.tautology = false;
  }

  add(clause: ArrayLike<number>): void {
    for (let i = 0; i < clause.length; i++) this.literal(clause[i]);
    this.end();
  }

  build(): Clauses {
    return { count: this.starts.size - 1, starts: this.starts.view(), literals: this.literals.view() };
  }
}

/** The clauses without repeated literals and tautologies. If they have none, the result is the same object. */
export function normalClauses(written: Clauses, variables: number): Clauses {
  const { count, starts, literals } = written;
  const lastClause = new Int32Array(variables + 1);
  let repeats = false;
  for (let clause = 1, i = 0; clause <= count; clause++) {
    for (; i < starts[clause]; i++) {
      repeats ||= lastClause[Math.abs(literals[i])] === clause;
      lastClause[Math.abs(literals[i])] = clause;
    }
  }
  if (!repeats) return written;
  const builder = new ClausesBuilder();
  for (let index = 0; index < count; index++) builder.add(clauseAt(written, index));
  return builder.build();
}
