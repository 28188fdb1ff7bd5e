/** Numbers from a plan of tables: in bounded numbers where those settle every digit that is asked for, or else exactly. */
import { LimitError } from "../base/errors.ts";
import type { Problem } from "../kernel/formula/problem.ts";
import { Rational } from "../kernel/formula/rational.ts";
import { hasNegativeWeight } from "../links/shared/integer_weights.ts";
import type { PlanLineage } from "../links/shared/lineage.ts";
import { type Cost, COST_KINDS } from "../links/shared/table_plan.ts";
import { errorRatio } from "../links/tables/bound.ts";
import { Elimination } from "../links/tables/elimination.ts";
import { numberText } from "./number_text.ts";
import { reweighed } from "./reweigh.ts";
import { sharesOf } from "./table_marginals.ts";

/** Bounded numbers are not tried for more digits than this, since they would seldom settle them. */
export const MOST_BOUNDED_DIGITS = 10;

/** Other weights can give sparse tables more rows. A question may take this many times the probes of a count, and more. */
const PROBES_FACTOR = 16;
const SPARE_PROBES = 1e8;

export interface TableLimits {
  readonly bytes: number;
  readonly jobs: number;
}

/** The text of a value that may be off by this ratio either way, if that makes no difference to it. */
function settledText(value: Rational, ratio: Rational, digits?: number): string | undefined {
  if (ratio.equals(Rational.ONE)) return numberText(value, digits);
  const [low, high] = [value.dividedBy(ratio), value.times(ratio)].map((end) => numberText(end, digits));
  return low === high ? low : undefined;
}

/** Each `problem` is the first of the lineage, with a query's weights. */
export class TableAnswers {
  constructor(private readonly lineage: PlanLineage, private readonly limits: TableLimits) {}

  count(problem: Problem, digits?: number): string {
    return this.settled(problem, digits, (elimination, question) => {
      const { count, roundings } = elimination.total(question);
      return settledText(count, errorRatio(roundings), digits);
    });
  }

  /** By literal of the later problem: the share of the count that has it true. Null if the count is 0. */
  shares(problem: Problem, literals: ReadonlySet<number>, digits?: number): Map<number, string> | null {
    // Where a row adds up to 0, the rows below it would be lost.
    if (hasNegativeWeight(problem)) throw new LimitError("tables give no marginals under negative weights");
    return this.settled(problem, digits, (elimination, question) => {
      const { sides, roundings } = sharesOf(elimination, question);
      if (sides.size === 0) return null;
      const texts = new Map<number, string>();
      for (const literal of literals) {
        const both = sides.get(Math.abs(literal))!;
        const share = both[+(literal > 0)].dividedBy(both[0].plus(both[1]));
        // A side is 0 only if it truly is, and the share is then exact.
        const text = settledText(
          share,
          errorRatio(both.some(({ numerator }) => numerator === 0n) ? 0 : roundings),
          digits,
        );
        if (text === undefined) return undefined;
        texts.set(literal, text);
      }
      return texts;
    });
  }

  /** Its threads end when `work` returns. The library loads this file under Node 20, which has no `using`. */
  eliminating<Result>(problem: Problem, work: (elimination: Elimination) => Result): Result {
    const { lineage, lineage: { clauses, plan }, limits: { bytes, jobs } } = this;
    const probes = Math.min(
      PROBES_FACTOR * (lineage.probes + lineage.shown.length) + SPARE_PROBES,
      Number.MAX_SAFE_INTEGER,
    );
    const cost = {
      ...Object.fromEntries(COST_KINDS.map((kind) => [kind, Number.MAX_SAFE_INTEGER])),
      bytes,
      probes,
    } as Cost;
    const elimination = new Elimination({ ...reweighed(lineage, problem), clauses }, plan, { cost, jobs });
    try {
      return work(elimination);
    } finally {
      elimination[Symbol.dispose]();
    }
  }

  /** `answer` returns undefined where bounded numbers leave a digit open. */
  private settled<Answer>(
    problem: Problem,
    digits: number | undefined,
    answer: (elimination: Elimination, question: "exact" | "bounded") => Answer | undefined,
  ): Answer {
    const mayRound = digits !== undefined && digits <= MOST_BOUNDED_DIGITS && !hasNegativeWeight(problem);
    return this.eliminating(problem, (elimination) => {
      const rounded = mayRound ? answer(elimination, "bounded") : undefined;
      return rounded !== undefined ? rounded : answer(elimination, "exact") as Answer;
    });
  }
}
