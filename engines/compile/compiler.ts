import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type ProofForm, stepWriter } from "../scpog/forms.ts";
import { Portfolio } from "./portfolio.ts";
import { Race } from "./race.ts";
import { ScpogWriter } from "./scpog_writer.ts";
import type { Advice, Strategy } from "./strategy.ts";
import { TopDown, type TopDownOptions } from "./top_down.ts";
import { STRICT, TUNING } from "./tuning.ts";

const { intervalEffort, intervalGrowth, intervalPerItem, progressEffort, raceShare, racesSkipped } = TUNING;
const { decompositionShare, secondShare, strictPatience, trustedGain } = TUNING;
const { hardDecision, leastRaceShare, leastRemaining, longRemaining, restartMargin, trialCacheShare } = TUNING;

export interface CompileOptions extends Partial<Omit<TopDownOptions, "onStall">> {
  /** How much the search does before its first race of strategies, in clauses visited. */
  readonly firstInterval?: number;
  /** The strategy to start with. */
  readonly advice?: Advice;
  readonly form?: ProofForm;
  /** How many numbers the proof leaves out before its first clause and its first node. */
  readonly skipped?: number;
  /** Called now and then, and at the end. `explored` is a rough guess at the share of the search that is done. */
  readonly onProgress?: (statistics: CompileStatistics, explored: number) => void;
  /** Asked at each report of progress. The cache shrinks each time that it is true. */
  readonly isShortOfMemory?: () => boolean;
  /** Called with the effort of an interval that has ended, if most of the search seems to lie ahead. */
  readonly onLongSearch?: (effort: number) => void;
}

export type CompileStatistics = {
  readonly decisions: number;
  readonly conflicts: number;
  /** The work of the search, in the unit of its budgets. */
  readonly effort: number;
  readonly autarkies: number;
  /** How often component analysis was skipped. */
  readonly skippedSplits: number;
  readonly nodes: number;
  readonly cacheHits: number;
  /** How often the cache had a component whose lemma did not apply. */
  readonly cacheRefusals: number;
  readonly cacheEvictions: number;
  /** Of the best tree decomposition found. */
  readonly width: number;
  /** How often the search started again with a better strategy. */
  readonly restarts: number;
};

/** Compiles a problem to a Skolem circuit, writing the SCPOG proof that the two agree as it goes. */
export function compile(problem: Problem, proof: ByteSink, options: CompileOptions = {}): CompileStatistics {
  const { cacheBytes = 2 ** 29, reduceInterval, schedule, epoch, advice } = options;
  const firstInterval = options.firstInterval ??
    intervalEffort + intervalPerItem * (problem.variables + problem.clauses.count);
  const steps = stepWriter(proof, options.form);
  steps.expectDeaths();
  const writer = new ScpogWriter(problem, steps, options.skipped);
  const settings = { cacheBytes, reduceInterval, schedule, epoch, onStall: report };
  const main = new TopDown(problem, writer, settings);
  let portfolio: Portfolio | undefined;
  let race: Race | undefined;
  let restarts = 0;

  function report(): CompileStatistics {
    const statistics = {
      decisions: main.decisions,
      conflicts: main.cdcl.conflicts,
      autarkies: main.autarkies,
      skippedSplits: main.analyzer.skipped,
      nodes: writer.nodes,
      cacheHits: main.cache.hits,
      cacheRefusals: main.cache.refusals,
      cacheEvictions: main.cache.evictions,
      width: portfolio?.width ?? 0,
      restarts,
      effort: main.effort,
    };
    options.onProgress?.(statistics, main.stack.explored());
    if (options.isShortOfMemory?.()) main.cache.shrink();
    return statistics;
  }

  /** Spends this much effort on finding a better strategy, and returns it if it is worth a restart. */
  function reconsider(
    portfolio: Portfolio,
    incumbent: Strategy,
    effort: number,
    explored: number,
  ): Strategy | undefined {
    // Samples are too small to show what a decomposition saves, so a much cheaper one is taken on trust.
    if (portfolio.improve(decompositionShare * effort) * (1 - explored) >= trustedGain) {
      const guess = portfolio.first();
      if (guess.orderWeight === STRICT && (race === undefined || incumbent.orderWeight === STRICT)) return guess;
    }
    race ??= new Race(problem, portfolio, { ...settings, cacheBytes: trialCacheShare * cacheBytes }, report);
    const { winner, advantage } = race.run(incumbent, effort);
    return advantage * (1 - explored) > restartMargin ? winner : undefined;
  }

  if (main.start()) {
    portfolio = new Portfolio(problem, main);
    const skipped = advice?.raced ? racesSkipped : 0;
    let strategy = advice === undefined ? portfolio.first() : portfolio.adapted(advice);
    let effortAtStart = 0;
    const restart = (better: Strategy): void => {
      strategy = better;
      restarts++;
      effortAtStart = main.effort;
      main.start();
    };
    const mayImprove = advice === undefined || strategy.orderWeight === STRICT;
    if (mayImprove && !main.advance(strategy, main.effort + secondShare * firstInterval)) {
      const better = portfolio.second(main.stack.explored());
      if (better !== undefined) restart(better);
    }
    const patience = options.firstInterval === undefined && strategy.orderWeight === STRICT ? strictPatience : 1;
    let interval = patience * firstInterval * intervalGrowth ** skipped;
    let intervalEnd = main.effort + interval;
    let effort = raceShare * firstInterval * 2 ** skipped;
    let decisionsBefore = 0;
    while (!main.advance(strategy, Math.min(intervalEnd, main.effort + progressEffort))) {
      report();
      if (main.effort < intervalEnd) continue;
      effort = Math.max(effort, leastRaceShare * interval);
      const explored = main.stack.explored();
      const remaining = (main.effort - effortAtStart) * (1 - explored) / explored;
      if (remaining > longRemaining * main.effort) options.onLongSearch?.(interval);
      // A race does nothing for a search that is nearly done, or whose time goes into a few hard calls.
      if (remaining > leastRemaining * effort && (main.decisions - decisionsBefore) * hardDecision > interval) {
        const better = reconsider(portfolio, strategy, effort, explored);
        if (better !== undefined) {
          restart(better);
          effort *= 2;
        }
        effort *= 2;
      }
      decisionsBefore = main.decisions;
      intervalEnd = main.effort + (interval *= intervalGrowth);
    }
    main.finish();
  }
  writer.end();
  return report();
}
