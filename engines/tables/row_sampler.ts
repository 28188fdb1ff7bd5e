/**
 * Estimates how many assignments to a bag survive, with a particle filter: samples assign the variables one by one at
 * random, and each stands for all the assignments that it passed over. Most rows lie where few values are forced, so
 * the samples are drawn towards those.
 */
import { lowestBit } from "../../trusted/base/bits.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Lanes, type ScopesOf } from "./lanes.ts";
import { TUNING } from "./tuning.ts";

const SAMPLES = 32;
const { effectiveShare, widestBag, mostFixed } = TUNING;
/** By number of variables that a sample has assigned: the share of its promise that is left. */
const PROMISE = Float64Array.from(
  { length: 2 * widestBag + mostFixed + 2 },
  (_, count) => 2 ** (-TUNING.openBits * count),
);

export interface Sampling {
  /** The variables of the bag. Those of the tail are assigned last, in this order. */
  readonly head: readonly number[];
  readonly tail: readonly number[];
  readonly scopesOf: ScopesOf;
  readonly batches: number;
}

export class RowSampler {
  private readonly lanes: Lanes;
  private readonly isInBag: Uint8Array;
  /** By sample: the assignments that it stands for, 0 if it has failed, and how many of the bag's variables it has. */
  private readonly weights = new Float64Array(SAMPLES);
  private readonly assigned = new Int32Array(SAMPLES);
  private alive = 0;
  /** By value of the next variable, and by sample: how many of the bag's variables that value would assign. */
  private readonly forced = [new Int32Array(SAMPLES), new Int32Array(SAMPLES)];
  private ownTicks = 0;

  constructor(problem: Problem, private readonly random: () => number) {
    this.lanes = new Lanes(problem);
    this.isInBag = new Uint8Array(problem.variables + 1);
  }

  get ticks(): number {
    return this.ownTicks + this.lanes.ticks;
  }

  /**
   * Each batch adds to `sums[i]` its estimate of the rows over all variables but the last i of the tail. A row is an
   * assignment that extends to a model of the clauses that count.
   */
  addRows(sums: number[], { head, tail, scopesOf, batches }: Sampling): void {
    const { weights, lanes } = this;
    lanes.confine(scopesOf);
    // Samples fail less often if the variables with the most clauses come first.
    const activities = new Map(head.map((variable) => [variable, lanes.activityOf(variable)]));
    const bag = [...head.toSorted((left, right) => activities.get(right)! - activities.get(left)!), ...tail];
    for (const variable of bag) this.isInBag[variable] = 1;
    for (let batch = 0; batch < batches; batch++) {
      let total = 1;
      weights.fill(1 / SAMPLES);
      this.assigned.fill(0);
      this.alive = -1;
      const totals = bag.map((variable) => {
        if (this.alive === 0) return total *= 2 ** TUNING.openBits;
        // If all samples fail, fewer than one in 32 would have lived.
        return this.decide(variable) ? total = this.balance() || total / SAMPLES : total;
      });
      for (let i = 0; i < sums.length; i++) sums[i] += total = Math.min(total, totals[bag.length - 1 - i]);
      lanes.clear();
    }
    for (const variable of bag) this.isInBag[variable] = 0;
  }

  /** Gives the variable a value in every living sample. False if all had one. */
  private decide(variable: number): boolean {
    const { lanes, weights, assigned, forced } = this;
    const open = this.alive & lanes.withoutValue(variable);
    if (open === 0) return false;
    const start = lanes.mark;
    const failsClear = lanes.probe(variable, 0, open);
    const middle = lanes.mark;
    const failsSet = lanes.probe(variable, 1, open);
    lanes.countValues(start, middle, this.isInBag, forced[0]);
    lanes.countValues(middle, lanes.mark, this.isInBag, forced[1]);
    this.alive &= ~(failsClear & failsSet);
    let set = 0;
    for (let rest = open; rest !== 0; rest &= rest - 1) {
      const sample = lowestBit(rest);
      const ifClear = failsClear >>> sample & 1 ? 0 : PROMISE[forced[0][sample]];
      const ifSet = failsSet >>> sample & 1 ? 0 : PROMISE[forced[1][sample]];
      const value = ifClear === 0 || (ifSet > 0 && this.random() * (ifClear + ifSet) < ifSet) ? 1 : 0;
      weights[sample] *= ifClear + ifSet === 0 ? 0 : (ifClear + ifSet) / (value ? ifSet : ifClear);
      assigned[sample] += forced[value][sample];
      set |= value << sample;
    }
    lanes.commit(start, middle, this.alive & ~set);
    lanes.commit(middle, lanes.mark, this.alive & set);
    this.ownTicks += 4 * SAMPLES;
    return true;
  }

  /** Draws the samples again if too few hold most of the promise. Returns the sum of their weights. */
  private balance(): number {
    const { weights, assigned } = this;
    let [total, promise, squares] = [0, 0, 0];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const own = weights[sample] * PROMISE[assigned[sample]];
      total += weights[sample];
      promise += own;
      squares += own * own;
    }
    if (promise * promise >= effectiveShare * SAMPLES * squares) return total;
    const copies: number[] = [];
    let spare = 0;
    for (let sample = 0, reached = this.random(); sample < SAMPLES; sample++) {
      copies[sample] = Math.floor(reached += SAMPLES * weights[sample] * PROMISE[assigned[sample]] / promise);
      reached -= copies[sample];
      if (copies[sample] === 0) spare |= 1 << sample;
    }
    for (let sample = 0; sample < SAMPLES; sample++) {
      const before = spare;
      for (let left = copies[sample]; left > 1 && spare !== 0; left--, spare &= spare - 1) {
        assigned[lowestBit(spare)] = assigned[sample];
      }
      if (before !== spare) this.lanes.copy(sample, before ^ spare);
    }
    this.alive = ~spare;
    for (let sample = 0; sample < SAMPLES; sample++) {
      weights[sample] = spare >>> sample & 1 ? 0 : promise / SAMPLES / PROMISE[assigned[sample]];
    }
    return total;
  }
}
