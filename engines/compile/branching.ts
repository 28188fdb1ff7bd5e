import { lowestBit } from "../../trusted/base/bits.ts";
import type { IntList } from "../../trusted/base/int_list.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import type { Component } from "./component.ts";
import type { ComponentAnalyzer } from "./component_analyzer.ts";
import type { Strategy } from "./strategy.ts";
import { STRICT, TUNING } from "./tuning.ts";

const { longestWeighed, rareConflicts } = TUNING;
const WHOLE_BINARY = 4;

/** Chooses a shown variable as SharpSAT-TD does: by occurrences and activity (VSADS), and place in a decomposition. */
export class Branching {
  ticks = 0;
  /** By twice a clause's unassigned literals, plus one if it has lost some: what it counts as. A whole ternary is 1. */
  private readonly weights = new Float64Array(2 * longestWeighed + 2);
  /** By variable: the most that its clauses can count as, which spares counting those that cannot win. */
  private readonly bounds: Float64Array;
  /** By literal: what the obstacles add. 0 between calls. */
  private readonly bonuses: Float64Array;
  /** By a clause's position: its index in `weights`, under the bits of the `round` in which that was found. */
  private readonly kinds: Int32Array;
  private round = 0;
  private choices = 0;
  private adopted: Strategy | undefined;

  constructor(private readonly analyzer: ComponentAnalyzer, private readonly cdcl: Cdcl) {
    this.bounds = new Float64Array(analyzer.shown.length);
    this.bonuses = new Float64Array(2 * analyzer.shown.length);
    this.kinds = new Int32Array(analyzer.incidence.members.length);
  }

  /** Sets the strategy. It must be called before `choose` and `rank`. */
  adopt(strategy: Strategy): void {
    if (strategy === this.adopted) return;
    const { shortWeight, reducedWeight } = this.adopted = strategy;
    const { weights, bounds, analyzer: { incidence: { longClauses, partners, words } } } = this;
    weights.forEach((_, index) => {
      // Multiples of a power of two add up to the same in any order, and equal components should be cut alike.
      weights[index] = Math.ceil(64 * shortWeight ** (3 - (index >> 1)) * (index & 1 ? reducedWeight : 1)) / 64;
    });
    const heaviest = Math.max(...weights.subarray(WHOLE_BINARY));
    const all = new Int32Array(words).fill(-1);
    bounds.fill(0);
    for (let literal = 2; literal < 2 * bounds.length; literal++) {
      bounds[literal >> 1] += weights[WHOLE_BINARY] * partners.countIn(literal, all) +
        heaviest * longClauses.countIn(literal, all);
    }
  }

  /** `obstacles` are the clauses that stood in the way of an autarky. */
  choose(component: Component, strategy: Strategy, obstacles: IntList): Variable {
    const { bounds, bonuses, analyzer, analyzer: { variables, shown }, cdcl: { conflicts, order } } = this;
    const { places, orderWeight } = strategy;
    const { variablesBegin, variablesEnd } = component;
    const { activity } = order;
    this.begin(component);
    this.addBonuses(obstacles, strategy.obstacleWeight);
    // A stray conflict says little, but would change the order for good, and with it every key in the cache.
    const activityScale = conflicts * rareConflicts > ++this.choices ? strategy.activityWeight / order.increment : 0;
    let first = 0;
    for (let i = variablesBegin, least = 0x3fffffff; i < variablesEnd; i++) {
      const variable = variables[i];
      if (places[variable] < least && shown[variable]) least = places[first = variable];
    }
    const lastPlace = orderWeight === STRICT ? places[first] : 0x3fffffff;
    let best = first;
    let bestScore = this.occurrencesOf(first, strategy) +
      (activityScale * activity[first] - orderWeight * places[first]);
    for (let i = variablesBegin; i < variablesEnd; i++) {
      const variable = variables[i];
      if (places[variable] > lastPlace) continue;
      const base = activityScale * activity[variable] - orderWeight * places[variable];
      const bound = bounds[variable] + bonuses[2 * variable] + bonuses[2 * variable + 1];
      if (bound + base < bestScore || !shown[variable] || variable === first) continue;
      const score = this.occurrencesOf(variable, strategy) + base;
      if (score > bestScore || (score === bestScore && variable < best)) {
        best = variable;
        bestScore = score;
      }
    }
    this.ticks += (variablesEnd - variablesBegin) >> 1;
    this.addBonuses(obstacles, -strategy.obstacleWeight);
    analyzer.unload(component);
    return best;
  }

  /** A component's shown variables, best first, as if there had been no conflict. */
  rank(component: Component, strategy: Strategy): Variable[] {
    const { variables, shown } = this.analyzer;
    this.begin(component);
    const scored = Array.from(variables.subarray(component.variablesBegin, component.variablesEnd))
      .filter((variable) => shown[variable])
      .map((variable) => ({
        variable,
        score: this.occurrencesOf(variable, strategy) - strategy.orderWeight * strategy.places[variable],
      }));
    this.analyzer.unload(component);
    return scored.sort((a, b) => b.score - a.score || a.variable - b.variable).map(({ variable }) => variable);
  }

  private begin(component: Component): void {
    this.analyzer.load(component);
    if (++this.round < 1 << 26) return;
    this.kinds.fill(0);
    this.round = 1;
  }

  private addBonuses({ items, size }: IntList, weight: number): void {
    const { starts, literals } = this.analyzer.incidence;
    for (let i = 0; i < size; i++) {
      for (let at = starts[items[i]]; at < starts[items[i] + 1]; at++) this.bonuses[literals[at]] += weight;
    }
  }

  private occurrencesOf(variable: Variable, { balanceWeight }: Strategy): number {
    const positive = this.countOf(2 * variable);
    const negative = this.countOf(2 * variable + 1);
    if (balanceWeight === 0) return positive + negative;
    return (positive + negative + balanceWeight * Math.sqrt(positive * negative)) / (1 + balanceWeight / 2);
  }

  /** The weight of the loaded clauses that hold a literal. */
  private countOf(literal: Literal): number {
    const { weights, kinds, round, analyzer: { left, incidence: { partners, longClauses: { starts, pairs } } } } = this;
    let count = this.bonuses[literal] + weights[WHOLE_BINARY] * partners.countIn(literal, left);
    let visits = 2 + partners.length(literal);
    for (let i = starts[literal], end = starts[literal + 1]; i < end; i += 2) {
      for (let bits = pairs[i + 1] & left[pairs[i]]; bits !== 0; bits &= bits - 1) {
        const position = pairs[i] << 5 | lowestBit(bits);
        if (kinds[position] >> 5 !== round) kinds[position] = round << 5 | this.kindOf(position);
        count += weights[kinds[position] & 31];
        visits += 2;
      }
    }
    this.ticks += visits >> 2;
    return count;
  }

  private kindOf(position: number): number {
    const { analyzer: { incidence: { members, starts, literals } }, cdcl: { propagator: { values } } } = this;
    const begin = starts[members[position]];
    const end = starts[members[position] + 1];
    let lost = 0;
    for (let i = begin; i < end; i++) lost -= values[literals[i]];
    this.ticks += (end - begin) >> 3;
    return 2 * Math.min(end - begin - lost, longestWeighed) + (-lost >>> 31);
  }
}
