import type { IntList } from "../../trusted/base/int_list.ts";
import { type Constraint, mirrored, totalOf } from "../../trusted/links/shared/constraint.ts";
import { TUNING } from "./tuning.ts";

const { fruitfulShare, stuckOnClauses, stuckOnSums } = TUNING;

function isClause({ terms, least, most }: Constraint): boolean {
  return least === 1n && most === totalOf(terms);
}

/** Watches a search from outside, to tell one that is slow from one that only runs into the same conflicts again. */
export class Progress {
  /** How many branches have had a model. */
  fruitful = 0;
  private decisions = 0;
  /** The open decisions, outermost first, and where each stands on the trail. */
  private readonly literals: number[] = [];
  private readonly positions: number[] = [];
  private readonly patience: typeof stuckOnSums;

  constructor(private readonly trail: IntList, constraints: readonly Constraint[]) {
    const clauses = constraints.filter((constraint) => isClause(constraint) || isClause(mirrored(constraint)));
    this.patience = 2 * clauses.length >= constraints.length ? stuckOnClauses : stuckOnSums;
  }

  /** Is told each decision just before it is made. */
  decide(literal: number): void {
    const { literals, positions, trail: { size } } = this;
    while (positions.length > 0 && positions[positions.length - 1] >= size) literals.pop(), positions.pop();
    literals.push(literal);
    positions.push(size);
    this.decisions++;
  }

  /** A guess at the share of the search that is done: a decision in its second branch has half of its own behind it. */
  explored(): number {
    const isSecond = (literal: number, depth: number): boolean =>
      this.positions[depth] < this.trail.size && this.trail.items[this.positions[depth]] === -literal;
    return this.literals.reduce((sum, literal, depth) => sum + +isSecond(literal, depth) / 2 ** (depth + 1), 0);
  }

  /** True if nearly every branch ends in a conflict, from which this search learns nothing, and the end is far off. */
  isStuck(steps: number): boolean {
    const { patience, fruitful, decisions } = this;
    return steps > patience.steps && fruitful < fruitfulShare * decisions && this.explored() < patience.share;
  }
}
