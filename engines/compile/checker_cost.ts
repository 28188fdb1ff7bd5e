import { bitLength } from "../../trusted/kernel/formula/integers.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Component } from "./component.ts";
import { TUNING } from "./tuning.ts";

const { bytesPerContextLiteral, bytesPerMember, bytesPerNode } = TUNING;

/** A set takes a key and a word of bits for every 32 possible members at most. */
const DENSE_BYTES = 8 / 32;

/** Estimates what the checker holds for a cached component: its node, its lemma, its sets and its value. */
export class CheckerCost {
  private readonly variableSets: number;
  private readonly variables: number;
  private readonly clauses: number;
  /** What a shown variable adds to a value, on average. */
  private readonly valueBytes: number;

  constructor({ variables, clauses, shown, weights }: Problem) {
    let bits = 0;
    for (const { numerator, denominator } of weights.values()) {
      bits += Math.max(bitLength(numerator), bitLength(denominator)) / 2;
    }
    this.valueBytes = (1 + bits / Math.max(shown.reduce((sum, flag) => sum + flag, 0), 1)) / 8;
    this.variableSets = weights.size > 0 ? 2 : 1;
    this.variables = variables;
    this.clauses = clauses.count;
  }

  of(component: Component, contextSize: number): number {
    const variables = Math.min(
      bytesPerMember * (component.variablesEnd - component.variablesBegin),
      DENSE_BYTES * this.variables,
    );
    const clauses = Math.min(bytesPerMember * component.clauses, DENSE_BYTES * this.clauses);
    const sets = this.variableSets * variables + clauses;
    return Math.ceil(bytesPerNode + bytesPerContextLiteral * contextSize + sets + this.valueBytes * component.shown);
  }
}
