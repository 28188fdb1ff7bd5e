import { LimitError, type Place, placed } from "../../base/errors.ts";
import { ABSENT, TripleTable } from "../../base/triple_table.ts";
import { ClausesBuilder } from "../../kernel/formula/problem.ts";
import type { Budget } from "./budget.ts";
import { LIMITS } from "./limits.ts";

/** A DIMACS literal, `TRUE` or `FALSE`. Minus negates it. */
export type Bit = number;
export const TRUE: Bit = 2 ** 30 - 1;
export const FALSE: Bit = -TRUE;

/** The longest parity constraint that is written out directly, in 2^(n-1) clauses. */
const DIRECT_PARITY = 4;

/**
 * Builds clauses with helper variables. Each helper is defined in both directions as a function of earlier variables,
 * so none changes a count. Constants are folded, and a gate that exists already is used again.
 */
export class Gates {
  readonly clauses = new ClausesBuilder();
  private readonly firstHelper: number;
  private readonly ands = new TripleTable();
  private readonly xors = new TripleTable();
  private readonly choices = new TripleTable();
  private readonly majorities = new TripleTable();

  /** `place` is what a refusal names; a caller moves it along as it encodes. */
  constructor(public variables: number, public place: Place, readonly budget: Budget) {
    this.firstHelper = variables + 1;
  }

  /** Refuses the input unless its budget allows this many operations on bits, which need not make gates. */
  foresee(steps: number): void {
    this.budget.spend("steps", steps, this.place.line);
  }

  /** Requires that one of the bits is true. */
  require(clause: readonly Bit[]): void {
    if (clause.includes(TRUE)) return;
    this.budget.spend("literals", clause.length, this.place.line);
    for (const bit of clause) if (bit !== FALSE) this.clauses.literal(bit);
    this.clauses.end();
  }

  /** Requires that an odd number of the literals are true. */
  requireOdd(literals: Iterable<number>): void {
    let piece: number[] = [];
    for (const literal of literals) {
      if (piece.length === DIRECT_PARITY) {
        const sum = this.fresh();
        const last = piece.pop()!;
        this.forbidEven([...piece, -sum]);
        piece = [sum, last];
      }
      piece.push(literal);
    }
    this.forbidEven(piece);
  }

  and(a: Bit, b: Bit): Bit {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === -b) return FALSE;
    if (b === TRUE || a === b) return a;
    const known = this.ands.get(a, b, 0);
    return known !== ABSENT ? known : this.ands.add(a, b, 0, this.conjoin([a, b]));
  }

  or(a: Bit, b: Bit): Bit {
    return -this.and(-a, -b);
  }

  all(bits: readonly Bit[]): Bit {
    if (bits.includes(FALSE)) return FALSE;
    const open = bits.filter((bit) => bit !== TRUE);
    return open.length > 2 ? this.conjoin(open) : this.and(open[0] ?? TRUE, open[1] ?? TRUE);
  }

  any(bits: readonly Bit[]): Bit {
    return -this.all(bits.map((bit) => -bit));
  }

  xor(a: Bit, b: Bit): Bit {
    if (a > b) return this.xor(b, a);
    if (a < 0) return -this.xor(-a, b);
    if (a === b) return FALSE;
    if (b === TRUE) return -a;
    const known = this.xors.get(a, b, 0);
    if (known !== ABSENT) return known;
    const gate = this.fresh();
    this.forbidEven([a, b, -gate]);
    return this.xors.add(a, b, 0, gate);
  }

  ite(condition: Bit, then: Bit, otherwise: Bit): Bit {
    if (condition < 0) return this.ite(-condition, otherwise, then);
    if (condition === TRUE || then === otherwise) return then;
    if (then === TRUE || then === condition) return this.or(condition, otherwise);
    if (then === FALSE || then === -condition) return this.and(-condition, otherwise);
    if (otherwise === TRUE || otherwise === -condition) return this.or(-condition, then);
    if (otherwise === FALSE || otherwise === condition) return this.and(condition, then);
    if (then === -otherwise) return this.xor(condition, otherwise);
    const known = this.choices.get(condition, then, otherwise);
    if (known !== ABSENT) return known;
    const gate = this.fresh();
    for (const sign of [1, -1]) {
      this.require([-condition, -sign * then, sign * gate]);
      this.require([condition, -sign * otherwise, sign * gate]);
    }
    return this.choices.add(condition, then, otherwise, gate);
  }

  /** Whether at least two of the three are true. */
  majority(a: Bit, b: Bit, c: Bit): Bit {
    if (Math.abs(a) > Math.abs(b)) return this.majority(b, a, c);
    if (Math.abs(b) > Math.abs(c)) return this.majority(a, c, b);
    if (a === b || b === c) return b;
    if (a === -b) return c;
    if (b === -c) return a;
    if (Math.abs(c) === TRUE) return c === TRUE ? this.or(a, b) : this.and(a, b);
    const known = this.majorities.get(a, b, c);
    if (known !== ABSENT) return known;
    const gate = this.fresh();
    for (const sign of [1, -1]) {
      for (const [x, y] of [[a, b], [a, c], [b, c]]) this.require([-sign * x, -sign * y, sign * gate]);
    }
    return this.majorities.add(a, b, c, gate);
  }

  /** A new helper, which the caller must define. */
  fresh(): number {
    this.budget.spend("variables", 1, this.place.line);
    const fewGates = ++this.variables - this.firstHelper < LIMITS.gates;
    if (fewGates && this.variables <= LIMITS.variables) return this.variables;
    const limit = fewGates ? `${LIMITS.variables} variables` : `${LIMITS.gates} gates`;
    throw new LimitError(placed(`the encoding needs more than the limit of ${limit}`, this.place));
  }

  private conjoin(literals: readonly number[]): number {
    const gate = this.fresh();
    for (const literal of literals) this.require([-gate, literal]);
    this.require([gate, ...literals.map((literal) => -literal)]);
    return gate;
  }

  private forbidEven(literals: readonly number[]): void {
    for (let trueOnes = 0; trueOnes < 1 << literals.length; trueOnes++) {
      let odd = 0;
      for (let i = 0; i < literals.length; i++) odd ^= trueOnes >> i & 1;
      if (!odd) this.require(literals.map((literal, i) => trueOnes >> i & 1 ? -literal : literal));
    }
  }
}
