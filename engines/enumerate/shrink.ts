import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { fromDimacs, type Literal } from "../sat/literal.ts";

/** Every assignment to the shown variables that has the decisions and `shown` becomes a model with `hidden`. */
export interface Shrunk {
  readonly shown: Literal[];
  readonly hidden: Literal[];
}

/** Drops the shown literals of a model that no clause needs (Aziz, Chu, Muise and Stuckey). */
export class Shrinker {
  private readonly literals: Int32Array;
  /** By literal: what it is worth to keep. Hidden ones cost nothing; of shown ones the frequent are best. */
  private readonly merits: Int32Array;
  /** By literal: 1 if it is kept. All 0 between calls. */
  private readonly kept: Uint8Array;

  constructor(private readonly problem: Problem) {
    const { variables, clauses, shown } = problem;
    this.literals = clauses.literals.subarray(0, clauses.starts[clauses.count]).map(fromDimacs);
    this.kept = new Uint8Array(2 * variables + 2);
    this.merits = new Int32Array(2 * variables + 2);
    for (const literal of this.literals) this.merits[literal] += shown[literal >> 1] ? 1 : clauses.count + 1;
  }

  /** `values` is the model, by literal. The result keeps a true literal of each of the `blocking` clauses too. */
  shrink(values: Int8Array, decisions: readonly Literal[], blocking: readonly Int32Array[]): Shrunk {
    const { kept, literals, problem: { clauses: { count, starts }, shown } } = this;
    const result: Shrunk = { shown: [], hidden: [] };
    for (const literal of decisions) kept[literal] = 1;
    const keep = (literal: Literal): void => {
      if (literal === 0) return;
      kept[literal] = 1;
      (shown[literal >> 1] ? result.shown : result.hidden).push(literal);
    };
    // Literals that are alone in making a clause true must stay, and may make a choice for other clauses needless.
    for (const choosing of [false, true]) {
      for (let i = 0; i < count; i++) keep(this.needed(literals, starts[i], starts[i + 1], values, choosing));
      for (const clause of blocking) keep(this.needed(clause, 0, clause.length, values, choosing));
    }
    for (const list of [decisions, result.shown, result.hidden]) for (const literal of list) kept[literal] = 0;
    return result;
  }

  /** The best true literal of a clause that has no kept one, or 0. Unless `choosing`, only if it is the one true. */
  private needed(literals: Int32Array, start: number, end: number, values: Int8Array, choosing: boolean): Literal {
    const { kept, merits } = this;
    let best = 0;
    for (let at = start; at < end; at++) {
      const literal = literals[at];
      if (values[literal] <= 0) continue;
      if (kept[literal] || (best !== 0 && !choosing)) return 0;
      if (best === 0 || merits[literal] > merits[best]) best = literal;
    }
    return best;
  }
}
