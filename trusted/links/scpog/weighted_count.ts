import { grown, IntList } from "../../base/int_list.ts";
import { SetTable } from "../../base/set_table.ts";
import { type NodeKind, SKOLEM, SUM } from "../../kernel/formula/circuit.ts";
import { IntegerWeights } from "../shared/integer_weights.ts";
import { productOf } from "../../kernel/formula/integers.ts";
import { bottomUp, type Layout } from "../shared/layout.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import { shownVariables } from "../shared/shown_variables.ts";
import type { Rational } from "../../kernel/formula/rational.ts";
import type { Counter } from "../../kernel/scpog/count.ts";
import { FirstUse } from "../../kernel/scpog/first_use.ts";
import { LongNumbers } from "../../kernel/scpog/long_numbers.ts";
import { SubsetProducts } from "./subset_products.ts";

/** A kind of node that only the CPOG format has: its one argument, a node, is false. */
export const NEGATION = 3;

/** The first slots are the counter's own, for operands that are literals. A node's slot comes after them. */
const SPARE = 2;

/** Is told the numerators that each sum adds up. */
type SumWatcher = (first: bigint, second: bigint) => void;

/** The weighted count of a circuit that is decomposable and deterministic. */
export function countModels(problem: Problem, layout: Layout, onSum?: SumWatcher): Rational {
  const counter = new WeightedCounter(problem, onSum);
  return counter.total(bottomUp(layout, (slot, kind, operands, node) => {
    if (layout.reachable[node] === 1) counter.add(slot, kind, operands);
  }));
}

/**
 * By slot, the value of a decomposable and deterministic node, in integers and with no division.
 *
 * A node's value is `numerator / 2^exponent`. A variable whose literals weigh the same is a fair coin, which needs no
 * smoothing. The others are "uneven": a node's value sums over the uneven variables that it depends on, and a sum
 * multiplies each argument by w(x) + w(-x) for those that only the other has. That holds when w(x) + w(-x) is 0 too.
 */
export class WeightedCounter implements Counter {
  private readonly variables: number;
  /** Numbers the uneven variables again, for the sets. */
  private readonly members: FirstUse;
  private readonly weights: IntegerWeights;
  private readonly totals: SubsetProducts;
  private readonly long: LongNumbers;
  private readonly isWeighted: boolean;
  private readonly numerators: bigint[] = [0n, 0n];
  private exponents: Int32Array = new Int32Array(SPARE);
  /** By slot: the members that are the uneven variables that the node depends on. */
  private readonly uneven: SetTable;
  private readonly missing = new IntList();
  private readonly literal = new Int32Array(1);
  private readonly factors: bigint[] = [];

  constructor(private readonly problem: Problem, private readonly onSum?: SumWatcher) {
    this.variables = problem.variables;
    this.weights = new IntegerWeights(problem, shownVariables(problem));
    const { totals } = this.weights;
    this.members = new FirstUse(totals.length);
    this.totals = new SubsetProducts(totals);
    this.long = new LongNumbers(Math.min(problem.variables, problem.clauses.literals.length), totals.length);
    this.isWeighted = totals.length > 0;
    this.uneven = new SetTable(totals.length, SPARE);
  }

  add(slot: number, kind: NodeKind, { items, size }: IntList): void {
    if (kind === SUM) this.sum(SPARE + slot, items[0], items[1]);
    else if (kind as number === NEGATION) this.negation(SPARE + slot, items[0]);
    else this.product(SPARE + slot, items, kind === SKOLEM ? 0 : size);
  }

  clear(slot: number): void {
    this.numerators[SPARE + slot] = 0n;
    if (this.isWeighted) this.uneven.clear(SPARE + slot);
  }

  /** The count of an operand, or of 0 for false, with the problem's factor. */
  total(root: number): Rational {
    if (root === 0) return this.weights.unscaled(0n);
    const slot = this.slotOf(root, 0);
    for (let position = 0; position < this.weights.totals.length; position++) {
      this.uneven.add(this.members.positionOf(position));
    }
    this.store(1, 0n, 0);
    return this.weights.unscaled(this.smoothed(slot, 1, this.weights.evenCount)).times(this.problem.factor);
  }

  private product(slot: number, args: Int32Array, size: number): void {
    const { variables, weights, uneven, factors } = this;
    let factorCount = 0;
    let exponent = 0;
    for (let i = 0; i < size; i++) {
      const argument = args[i];
      if (argument > variables) continue;
      const position = weights.positions[Math.abs(argument)];
      if (position < 0) exponent++;
      else {
        factors[factorCount++] = argument > 0 ? weights.positive[position] : weights.negative[position];
        uneven.add(this.members.positionOf(position));
      }
    }
    const literalCount = factorCount;
    for (let i = 0; i < size; i++) {
      if (args[i] <= variables) continue;
      const child = SPARE + args[i] - variables - 1;
      if (this.numerators[child] !== 1n) factors[factorCount++] = this.numerators[child];
      exponent += this.exponents[child];
      if (this.isWeighted) uneven.addAll(child);
    }
    for (let i = 0; i < factorCount; i++) this.long.charged(factors[i]);
    if (literalCount > 1 && literalCount < factorCount) {
      // The small factors are joined first, so that a long number is multiplied once.
      factors[0] = productOf(factors, literalCount);
      factors.copyWithin(1, literalCount, factorCount);
      factorCount -= literalCount - 1;
    }
    this.store(slot, this.long.charged(productOf(factors, factorCount)), exponent);
  }

  private sum(slot: number, first: number, second: number): void {
    const left = this.slotOf(first, 0);
    const right = this.slotOf(second, 1);
    const exponent = Math.max(this.exponents[left], this.exponents[right]);
    const firstSide = this.smoothed(left, right, exponent);
    const secondSide = this.smoothed(right, left, exponent);
    this.onSum?.(firstSide, secondSide);
    if (this.isWeighted) {
      this.uneven.addAll(left);
      this.uneven.addAll(right);
    }
    this.store(slot, firstSide + secondSide, exponent);
  }

  private negation(slot: number, argument: number): void {
    const child = this.slotOf(argument, 0);
    const exponent = this.exponents[child];
    this.product(1, this.literal, 0);
    const numerator = this.smoothed(1, child, exponent) - this.numerators[child];
    this.uneven.addAll(child);
    this.store(slot, numerator, exponent);
  }

  private slotOf(argument: number, spare: number): number {
    if (argument > this.variables) return SPARE + argument - this.variables - 1;
    this.literal[0] = argument;
    this.product(spare, this.literal, 1);
    return spare;
  }

  /** The numerator of `slot` over 2^exponent, summed over the uneven variables of `other` as well. */
  private smoothed(slot: number, other: number, exponent: number): bigint {
    const { missing } = this;
    let numerator = this.long.charged(this.numerators[slot]);
    if (this.isWeighted) {
      this.uneven.select(other, slot, true);
      this.uneven.list(missing);
      for (let i = 0; i < missing.size; i++) missing.items[i] = this.members.order.items[missing.items[i]];
      if (missing.size > 0) numerator *= this.long.charged(this.totals.over(missing));
    }
    const shift = exponent - this.exponents[slot];
    return shift === 0 ? numerator : numerator << BigInt(shift);
  }

  /** Takes the slot's uneven variables from the draft. */
  private store(slot: number, numerator: bigint, exponent: number): void {
    while (slot >= this.numerators.length) this.numerators.push(0n);
    if (slot >= this.exponents.length) this.exponents = grown(this.exponents, slot + 1);
    this.numerators[slot] = numerator;
    this.exponents[slot] = exponent;
    if (!this.isWeighted) return;
    this.uneven.unite();
    this.uneven.store(slot);
  }
}
