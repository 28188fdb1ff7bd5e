import { grown, type IntList } from "../../base/int_list.ts";
import { type NodeKind, SKOLEM, SUM } from "../formula/circuit.ts";
import { productOf } from "../formula/integers.ts";
import type { Problem } from "../formula/problem.ts";
import { Rational } from "../formula/rational.ts";
import { LongNumbers } from "./long_numbers.ts";

/** Keeps, by slot, the value of each living node of a decomposable and deterministic circuit. */
export interface Counter {
  add(slot: number, kind: NodeKind, operands: IntList): void;
  clear(slot: number): void;
  /** The count of an operand, or of 0 for false, with the problem's factor. */
  total(root: number): Rational;
}

/**
 * Counts without weights. A node's value is the share of all assignments that satisfy it, as `numerator / 2^exponent`.
 * So a literal is 1/2, products multiply, sums add, and the circuit need not be smooth.
 */
export class PlainCounter implements Counter {
  private readonly numerators: bigint[] = [];
  private exponents: Int32Array = new Int32Array(16);
  private readonly factors: bigint[] = [];
  private readonly long: LongNumbers;

  constructor(private readonly problem: Problem) {
    if (problem.weights.size > 0) throw new TypeError("Cannot count a problem with weights as a plain one");
    this.long = new LongNumbers(Math.min(problem.variables, problem.clauses.literals.length), 0);
  }

  add(slot: number, kind: NodeKind, { items, size }: IntList): void {
    if (kind === SUM) {
      const exponent = Math.max(this.exponentOf(items[0]), this.exponentOf(items[1]));
      return this.store(slot, this.scaled(items[0], exponent) + this.scaled(items[1], exponent), exponent);
    }
    let [factorCount, exponent] = [0, 0];
    for (let i = 0; kind !== SKOLEM && i < size; i++) {
      const numerator = this.numeratorOf(items[i]);
      if (numerator !== 1n) this.factors[factorCount++] = this.long.charged(numerator);
      exponent += this.exponentOf(items[i]);
    }
    this.store(slot, this.long.charged(productOf(this.factors, factorCount)), exponent);
  }

  clear(slot: number): void {
    this.numerators[slot] = 0n;
  }

  total(root: number): Rational {
    const { shown, factor } = this.problem;
    return root === 0
      ? Rational.ZERO
      : Rational.of(this.scaled(root, shown.reduce((sum, flag) => sum + flag))).times(factor);
  }

  private numeratorOf(operand: number): bigint {
    return operand > this.problem.variables ? this.numerators[operand - this.problem.variables - 1] : 1n;
  }

  private exponentOf(operand: number): number {
    return operand > this.problem.variables ? this.exponents[operand - this.problem.variables - 1] : 1;
  }

  /** The operand's value times 2^exponent. Pre: its own exponent is no larger. */
  private scaled(operand: number, exponent: number): bigint {
    const numerator = this.long.charged(this.numeratorOf(operand));
    const shift = exponent - this.exponentOf(operand);
    return shift === 0 ? numerator : numerator << BigInt(shift);
  }

  private store(slot: number, numerator: bigint, exponent: number): void {
    while (slot >= this.numerators.length) this.numerators.push(0n);
    if (slot >= this.exponents.length) this.exponents = grown(this.exponents, slot + 1);
    this.numerators[slot] = numerator;
    this.exponents[slot] = exponent;
  }
}
