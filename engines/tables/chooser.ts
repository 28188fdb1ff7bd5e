/** Plans tables beside a search, and says when they should take over. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { restriction } from "../../trusted/links/shared/restriction.ts";
import { independentPieces } from "../cubes/components.ts";
import { type FoundPlan, Planner, type PlannerOptions } from "./planner.ts";
import { CHOICE } from "./tuning.ts";

/** A guess at the time that a search has left. `explored` is its own guess at the share that it has done. */
function remainingSeconds(effort: number, explored: number): number {
  const searched = effort * CHOICE.effortSeconds;
  // A search that has just ended or started again has explored nothing.
  if (searched < CHOICE.leastSearch || !(explored > 0 && explored < 1)) return 0;
  return searched * Math.min(explored ** -CHOICE.progressExponent - 1, CHOICE.mostRemaining);
}

export class Chooser {
  private hasSeenComponents = false;
  private planner?: Planner;
  /** How many times longer than its order the last plan was to take, once it was sliced to fit in the memory. */
  private slicing = 1;

  constructor(private readonly problem: Problem, private readonly options: PlannerOptions) {}

  get plannedSeconds(): number {
    return this.planner?.spentSeconds ?? 0;
  }

  /**
   * True, at most once, if the formula should be split into its components: the search has long to go, tables would not
   * do for the whole, and yet they would for a component that is wide enough to be what holds the search up.
   */
  suitsComponents(effort: number, explored: number): boolean {
    const { problem, options } = this;
    const remaining = remainingSeconds(effort, explored);
    if (
      this.hasSeenComponents || remaining < CHOICE.splitting || effort * CHOICE.effortSeconds < CHOICE.searchBeforeSplit
    ) return false;
    this.hasSeenComponents = true;
    const pieces = independentPieces(problem, CHOICE.mostComponents);
    return pieces.length > 1 && pieces.some((piece) => {
      const planner = new Planner(restriction(problem, piece), options);
      planner.improve(CHOICE.firstLook / pieces.length);
      return planner.width >= CHOICE.hardWidth && planner.seconds < remaining / CHOICE.advantage;
    });
  }

  /** Returns a plan if that should take over. */
  consider(effort: number, explored: number): FoundPlan | undefined {
    const searched = effort * CHOICE.effortSeconds;
    const remaining = remainingSeconds(effort, explored);
    const worthwhile = remaining / CHOICE.advantage - CHOICE.switching;
    if (worthwhile < CHOICE.leastWorthwhile || searched < CHOICE.setupSeconds * this.problem.clauses.literals.length) {
      return undefined;
    }
    const planner = this.planner ??= new Planner(this.problem, this.options);
    const [first, share] = CHOICE.mostEager;
    const eager = Math.min(
      CHOICE.promisingShare * (searched + remaining),
      searched + CHOICE.headStart,
      first + share * searched,
    );
    planner.improve(CHOICE.usualShare * searched);
    if (planner.width <= CHOICE.promisingWidth) {
      planner.improve(Math.min(eager, CHOICE.glance));
      const isFarOff = planner.seconds < Infinity && planner.seconds > CHOICE.farFactor * remaining;
      if (!isFarOff) planner.improve(Math.min(eager, CHOICE.firstLook + CHOICE.usualShare * searched));
    }
    const isNear = planner.seconds < Infinity
      ? planner.seconds <= CHOICE.nearFactor * remaining
      : planner.width <= CHOICE.narrowWidth;
    if (isNear) planner.improve(eager);
    if (planner.seconds * this.slicing > worthwhile) return undefined;
    planner.improve(Infinity);
    const found = planner.finished();
    if (found !== undefined && found.seconds <= worthwhile) return found;
    this.slicing = (found?.seconds ?? 4 * worthwhile) / planner.seconds;
    return undefined;
  }
}
