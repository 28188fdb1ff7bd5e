/** Looks for the order of elimination whose tables are quickest to fill, for as long as it is asked to. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { fixedRandom } from "../compile/random.ts";
import type { Elimination } from "../decompose/elimination.ts";
import { Orders } from "./orders.ts";
import { type Arithmetic, arithmeticOf, type Estimate, estimateOf } from "./steps.ts";
import { type Bag, TreeEstimator } from "./tree.ts";
import { PRICES, TUNING } from "./tuning.ts";

const { confirmingBatches, leastGain, leastSampledBag, longestPlan, mostFixed, slicingExponent, unsampledShare } =
  TUNING;

export interface PlanningOptions {
  readonly isBounded: boolean;
  /** For the tables alone. */
  readonly memoryBytes: number;
}

interface Candidate {
  readonly elimination: Elimination;
  readonly bags: readonly Bag[];
  readonly estimate: Estimate;
  /** Its nanoseconds, with a guess at what slices would add. */
  readonly score: number;
}

/** A way to propose an order. They take turns, so that each gets its share of the ticks. */
interface Move {
  readonly share: number;
  propose(): Elimination | undefined;
  ticks?: number;
}

export class OrderSearch {
  private readonly orders: Orders;
  private readonly estimator: TreeEstimator;
  private readonly arithmetic: Arithmetic;
  private best?: Candidate;
  /** The cheapest by the sizes of its bags, for while no order has few enough rows. */
  private narrowest?: Elimination;
  /** An order whose sampling the ticks did not last for, and the move that has proposed it. */
  private pending?: [Elimination | undefined, Move];
  /** The ticks that the last whole estimate took. */
  private estimateTicks = 0;
  private readonly starts: Move[];
  private readonly changes: Move[];

  constructor(private readonly problem: Problem, private readonly options: PlanningOptions) {
    const random = fixedRandom();
    const orders = this.orders = new Orders(problem, random);
    this.estimator = new TreeEstimator(problem, random);
    this.arithmetic = arithmeticOf(problem, options.isBounded);
    const annealed = (start?: Elimination): Elimination | undefined =>
      start && orders.annealed(start, Math.max(this.estimateTicks / 2, TUNING.annealingShare * this.ticks));
    const first = (start?: Elimination): Elimination | undefined =>
      (start && start.width > TUNING.easyWidth ? annealed(start) : undefined) ?? start;
    this.starts = [
      { share: 0.3, propose: () => this.narrowest ? orders.byMinFill(true) : first(orders.byMinFill(false)) },
      { share: 3, propose: () => orders.byDissection() },
      { share: 0.5, propose: () => orders.inKingOrder() },
      { share: 0.5, propose: () => annealed(this.narrowest) },
      { share: 1, propose: () => annealed(random() < 0.5 ? orders.byDissection() : orders.byMinFill(true)) },
    ];
    this.changes = [
      { share: 2, propose: () => annealed(this.best!.elimination) },
      { share: 0.7, propose: () => orders.rerooted(this.best!.elimination, this.best!.bags) },
      { share: 1.5, propose: () => orders.shifted(this.best!.elimination, this.best!.bags) },
    ];
  }

  get ticks(): number {
    return this.orders.ticks + this.estimator.ticks;
  }

  /** What the best order so far should take on one thread. */
  get nanoseconds(): number {
    return this.best?.score ?? Infinity;
  }

  /** The least width that it has seen. */
  get width(): number {
    return this.narrowest?.width ?? Infinity;
  }

  /** Tries one more order, or goes on with the last, for about this many ticks at most. */
  advance(ticks: number): void {
    const before = this.ticks;
    const least = TUNING.startTicks * (this.problem.variables + this.problem.clauses.literals.length);
    this.orders.allowance = Math.max(before / 3, least, TUNING.leastProposalTicks);
    const [elimination, move] = this.pending ?? this.nextProposal();
    const tickLimit = this.estimator.ticks + ticks;
    if (elimination !== undefined && elimination.cost < (this.narrowest?.cost ?? Infinity)) {
      this.narrowest = elimination;
    }
    // An estimate that looks good is often a lucky one, so more samples must confirm it.
    const isBetter = (found?: Candidate): found is Candidate =>
      found !== undefined && found.score < leastGain * this.nanoseconds;
    const isPromising = elimination !== undefined && isBetter(this.estimated(elimination, { batches: 1, tickLimit }));
    const confirmed = isPromising ? this.estimated(elimination, { batches: confirmingBatches, tickLimit }) : undefined;
    if (isBetter(confirmed)) this.best = confirmed;
    this.pending = !confirmed && this.estimator.ticks > tickLimit ? [elimination, move] : undefined;
    move.ticks = (move.ticks ?? 0) + this.ticks - before + TUNING.ticksPerVariable;
  }

  /** The plan of the best order, with as many slices as the memory asks for. */
  finished(): Estimate | undefined {
    if (this.best === undefined) return undefined;
    const { elimination } = this.best;
    const settings = { batches: confirmingBatches, tickLimit: Infinity, mostRows: Infinity };
    for (const fixed: number[] = []; fixed.length <= mostFixed;) {
      const { estimate } = this.estimated(this.orders.withFixed(elimination, fixed), { ...settings, fixed })!;
      if (estimate.bytes <= this.options.memoryBytes) return estimate;
      const next = this.worthFixing(estimate);
      if (next === undefined) break;
      fixed.push(next);
    }
    return undefined;
  }

  private nextProposal(): [Elimination | undefined, Move] {
    const moves = this.best === undefined ? this.starts : [...this.starts, ...this.changes];
    const used = ({ ticks = 0, share }: Move): number => ticks / share;
    const move = moves.reduce((least, other) => used(other) < used(least) ? other : least);
    return [move.propose(), move];
  }

  private estimated(
    elimination: Elimination,
    settings: { batches: number; tickLimit: number; fixed?: readonly number[]; mostRows?: number },
  ): Candidate | undefined {
    const bound = Math.min(this.nanoseconds, longestPlan);
    const { fixed = [], mostRows = bound / PRICES.leastRow } = settings;
    const cheap = Math.min(bound, 2 ** elimination.width) * unsampledShare / elimination.order.length;
    const leastSampled = Math.max(leastSampledBag, Math.log2(cheap) - fixed.length);
    const before = this.estimator.ticks;
    const bags = this.estimator.bagsOf(elimination, { ...settings, fixed, mostRows, leastSampled });
    if (bags === undefined) return undefined;
    if (settings.batches === 1) this.estimateTicks = this.estimator.ticks - before;
    const estimate = estimateOf(bags, fixed, this.arithmetic);
    const score = estimate.nanoseconds * Math.max(estimate.bytes / this.options.memoryBytes, 1) ** slicingExponent;
    return { elimination, bags, estimate, score };
  }

  /** The shown variable that is in most of the large tables, unless its clauses favour one value much more. */
  private worthFixing({ largest }: Estimate): number | undefined {
    const { shown, clauses: { count, starts, literals } } = this.problem;
    const leanings = new Float64Array(shown.length);
    for (let clause = 0; clause < count; clause++) {
      const share = 2 ** (starts[clause] - starts[clause + 1]);
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        leanings[Math.abs(literals[i])] += Math.sign(literals[i]) * share;
      }
    }
    const scores = new Float64Array(shown.length);
    for (const [variables, bytes] of largest) {
      for (const variable of variables) {
        scores[variable] += shown[variable] * bytes ** 2 / (2 + Math.abs(leanings[variable]));
      }
    }
    return scores.reduce((best, score, variable) => score > scores[best] ? variable : best, 0) || undefined;
  }
}
