import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Literal } from "../sat/literal.ts";
import type { Portfolio } from "./portfolio.ts";
import { fixedRandom } from "./random.ts";
import type { Strategy } from "./strategy.ts";
import { type TopDown, type TopDownOptions, trialRun } from "./top_down.ts";
import { TUNING } from "./tuning.ts";

const { capFactor, incumbentSlack, mostSamples, rounds, sampleSlack } = TUNING;

export interface Outcome {
  readonly winner: Strategy;
  /** How many times more effort the incumbent took than the winner. */
  readonly advantage: number;
}

/**
 * Racing with adaptive capping, as in algorithm configuration: compares strategies in rounds that fewer and fewer
 * survive. A sample is the problem under a random cube, long enough to make it quick.
 *
 * No one strategy is best. On the same formula they differ by a factor of fifty, and nothing cheap to compute from the
 * formula says which will win, whereas a sample mostly does. Trials have a search of their own, whose proof is dropped.
 */
export class Race {
  private readonly trials: TopDown;
  private readonly random = fixedRandom();

  constructor(
    problem: Problem,
    private readonly portfolio: Portfolio,
    options: TopDownOptions,
    private readonly onTrial?: () => void,
  ) {
    this.trials = trialRun(problem, options);
  }

  /** Runs a race of about this much effort. The incumbent takes part in every round. */
  run(incumbent: Strategy, effort: number): Outcome {
    let candidates = this.portfolio.challengers(incumbent);
    let leader = incumbent;
    /** By strategy: the logarithm of its effort against the incumbent's, later and larger samples counting more. */
    const scores = new Map<Strategy, number>();
    for (const { survivors, mutants, share } of rounds) {
      for (let i = 0; i < mutants; i++) candidates.push(this.portfolio.mutate(leader));
      const { cubes, cost } = this.samples(leader, effort * share);
      const costs = new Map([[leader, cost]]);
      for (const strategy of [incumbent, ...candidates]) {
        const limit = (strategy === incumbent ? incumbentSlack : 1) * capFactor * Math.min(...costs.values());
        if (!costs.has(strategy)) costs.set(strategy, this.costOf(strategy, cubes, limit));
      }
      const leaderBefore = scores.get(leader);
      for (const [strategy, own] of costs) {
        const score = Math.log(own / costs.get(incumbent)!);
        scores.set(strategy, (2 * score + (scores.get(strategy) ?? leaderBefore ?? score)) / 3);
      }
      scores.set(incumbent, 0);
      candidates = [...costs.keys()].sort((a, b) => scores.get(a)! - scores.get(b)!).slice(0, survivors);
      leader = candidates[0];
    }
    return { winner: leader, advantage: Math.exp(-scores.get(leader)!) };
  }

  /** Cubes on which the strategy takes about the wanted effort in all. Effort can leap with one literal fewer. */
  private samples(strategy: Strategy, wanted: number): { cubes: Literal[][]; cost: number } {
    const cubes: Literal[][] = [];
    let total = 0;
    while (total < wanted / 2 && cubes.length < mostSamples) {
      const { cube, cost } = this.sample(strategy, wanted);
      cubes.push(cube);
      total += cost;
    }
    return { cubes, cost: total };
  }

  /** A cube on which the strategy takes about the wanted effort, found by bisection along a random model. */
  private sample(strategy: Strategy, wanted: number): { cube: Literal[]; cost: number } {
    const model = this.randomModel();
    let found = { cube: model, cost: 1 };
    for (let low = 0, high = model.length; low < high && found.cost < wanted / 2;) {
      const cube = model.slice(0, (low + high) >> 1);
      const cost = this.trial(strategy, cube, sampleSlack * wanted);
      if (this.trials.stack.size > 0) low = cube.length + 1;
      else {
        high = cube.length;
        found = { cube, cost };
      }
    }
    return found;
  }

  /** The shown literals of a model of the open components, in random order. */
  private randomModel(): Literal[] {
    const { trials, random } = this;
    const { cdcl: { phases }, analyzer: { variables, shown } } = trials;
    for (let variable = 1; variable < phases.length; variable++) phases[variable] = random() < 0.5 ? 1 : 0;
    trials.forget();
    trials.start();
    return trials.stack.view()
      .flatMap(({ variablesBegin, variablesEnd }) => [...variables.subarray(variablesBegin, variablesEnd)])
      .filter((variable) => shown[variable])
      .map((variable) => ({ literal: trials.models.literalOf(variable), place: random() }))
      .sort((a, b) => a.place - b.place).map(({ literal }) => literal);
  }

  private costOf(strategy: Strategy, cubes: readonly Literal[][], limit: number): number {
    return cubes.reduce((cost, cube) => cost < limit ? cost + this.trial(strategy, cube, limit - cost) : cost, 0);
  }

  private trial(strategy: Strategy, cube: readonly Literal[], limit: number): number {
    const { trials } = this;
    trials.forget();
    const before = trials.effort;
    trials.start(cube);
    trials.advance(strategy, before + limit);
    this.onTrial?.();
    return 1 + trials.effort - before;
  }
}
