import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { PILOT, unlessStalled } from "../compile/pilot.ts";
import { Portfolio } from "../compile/portfolio.ts";
import { Race } from "../compile/race.ts";
import type { Strategy } from "../compile/strategy.ts";
import { trialRun } from "../compile/top_down.ts";
import { STRICT, TUNING as COMPILER_TUNING } from "../compile/tuning.ts";
import { Lookahead } from "./lookahead.ts";
import { TUNING } from "./tuning.ts";

const { doublings, leastDecisions, leastDoublings, winMargin } = TUNING;

/** What a pilot run predicts about the whole search. */
export interface Estimate {
  /** The logarithm of the whole search's effort. Too high where `independence` is low. */
  readonly logEffort: number;
  /**
   * The effort grows with this power of the share of the tree that is searched. Near 1 branches have little in common;
   * near 0 the first fills the cache for the rest, and each cube would do that again. Also 0 where it is unknown.
   */
  readonly independence: number;
}

/** Estimates the size of a search tree from a short pilot run, and picks the strategy for its cubes. */
export class Estimator {
  strategy: Strategy;
  /** Whether the strategy has come through a race. */
  raced = false;
  estimate: Estimate;
  /** Whether the pilot run made enough decisions for a race to tell strategies apart. */
  private canRace = false;
  private readonly portfolio: Portfolio;

  constructor(readonly problem: Problem, pilotEffort: number) {
    this.portfolio = new Portfolio(problem, new Lookahead(problem));
    this.strategy = this.portfolio.first();
    this.estimate = this.pilot(pilotEffort);
  }

  /** Runs a race of this much effort. */
  improve(effort: number): void {
    if (!this.canRace) return;
    const strategy = this.strategy = this.portfolio.second(0) ?? this.strategy;
    // Samples understate what a narrow decomposition saves.
    if (strategy.orderWeight === STRICT) return;
    const outcome = unlessStalled(() => new Race(this.problem, this.portfolio, PILOT).run(strategy, effort));
    if (outcome === undefined) return;
    this.raced = true;
    if (outcome.advantage <= winMargin) return;
    this.strategy = outcome.winner;
    this.estimate = { ...this.estimate, logEffort: this.estimate.logEffort - Math.log2(outcome.advantage) };
  }

  private pilot(pilotEffort: number): Estimate {
    const { portfolio, strategy } = this;
    // If the pilot run gives no estimate, the effort is guessed from the width.
    const unknown = { logEffort: Math.log2(pilotEffort) + portfolio.width / 2, independence: 0 };
    if (this.problem.clauses.count * leastDecisions > pilotEffort) return unknown;
    const trial = trialRun(this.problem, PILOT);
    return unlessStalled(() => {
      const finished = (): Estimate => ({ logEffort: Math.log2(1 + trial.effort), independence: 1 });
      if (!trial.start()) return finished();
      const before = trial.effort;
      /** The logarithms of the effort and of the explored share, from the first branch that is finished. */
      const marks: { effort: number; share: number }[] = [];
      for (let left = doublings; left >= 0; left--) {
        if (trial.advance(strategy, before + pilotEffort / 2 ** left)) return finished();
        const share = Math.log2(trial.stack.explored());
        if (share > -Infinity) marks.push({ effort: Math.log2(trial.effort - before), share });
      }
      this.canRace = trial.decisions * COMPILER_TUNING.hardDecision > pilotEffort;
      if (marks.length === 0) return unknown;
      const [first, last] = [marks[0], marks.at(-1)!];
      const span = last.effort - first.effort;
      const trend = span < leastDoublings ? 0 : span / Math.max(last.share - first.share, span);
      // Where the work goes into conflicts and the cache is hardly used, there is little for cubes to repeat.
      const { cdcl: { conflicts }, cache: { hits } } = trial;
      return { logEffort: last.effort - last.share, independence: Math.max(trend, conflicts / (1 + conflicts + hits)) };
    }) ?? unknown;
  }
}
