import { z } from "zod";
import { planText } from "../engines/tables/plan_text.ts";
import { type FoundPlan, Planner } from "../engines/tables/planner.ts";
import { PRICES } from "../engines/tables/tuning.ts";
import { LimitError } from "../trusted/base/errors.ts";
import { hasNegativeWeight } from "../trusted/links/shared/integer_weights.ts";
import type { Cost, TableParameters } from "../trusted/links/shared/table_plan.ts";
import { artifacts, defineArtifact, defineStage, type StageReport } from "./api/stage.ts";
import { bytesForTables, stagesFor } from "./tables/handover.ts";

/** Seconds of planning between two reports, and after which a formula without any plan is too wide. */
const REPORT_SECONDS = 0.25;
const HOPELESS_SECONDS = 3;

/** A plan that should need less than this share of the memory is not expected to outgrow it. */
const SAFE_SHARE = 1 / 16;

/** Any one kind of work may take all the time. */
function allowedCost(bytes: number, seconds: number = Infinity): Cost {
  const at = (price: number): number => Math.min(Math.ceil(1e9 * seconds / price), Number.MAX_SAFE_INTEGER);
  return {
    slices: at(PRICES.denseStep),
    rows: at(PRICES.assignment),
    probes: at(PRICES.probe),
    products: at(PRICES.product),
    bytes,
  };
}

function plannedFully(planner: Planner, progress: (text: string) => void): FoundPlan {
  while (!planner.isContent && (planner.seconds < Infinity || planner.spentSeconds < HOPELESS_SECONDS)) {
    planner.improve(planner.spentSeconds + REPORT_SECONDS);
    progress(
      planner.seconds < Infinity ? `the best plan should take ${+planner.seconds.toPrecision(2)} s` : "no plan yet",
    );
  }
  const found = planner.finished();
  if (found !== undefined) return found;
  if (planner.seconds < Infinity) throw new LimitError("no plan was found whose tables fit in the memory");
  throw new LimitError("the formula is too wide for tables: no plan was found that takes less than a day");
}

export const tables = defineStage({
  name: "tables",
  summary: "Plans an order of variable elimination, which the checker then counts by.",
  options: z.object({
    bounded: z.boolean().default(false)
      .describe("Count in doubles that round, within a tiny certified epsilon. No weight may be negative"),
    memoryShare: z.number().positive().max(1).default(1)
      .describe(
        "The share of the memory that a plan is sliced to fit in. It is halved if the tables outgrow all of it",
      ),
    plan: z.string().optional().describe("The text of a plan to use, in place of planning"),
    mostSeconds: z.number().positive().optional()
      .describe("End at a limit once the plan has cost about this many seconds of one thread"),
  }),
  inputs: { formula: artifacts.formula },
  outputs: { plan: defineArtifact({ name: "table-plan", file: "counted.plan" }) },
  link: { kind: "tables", files: { plan: "outputs.plan" } },
  // The plan depends on the memory and the threads.
  cached: false,
  run({ inputs, outputs, options, jobs, memoryBytes, progress, record }): StageReport {
    const { bounded, mostSeconds, memoryShare } = options;
    const bytes = bytesForTables(memoryBytes);
    const problem = inputs.formula.problem();
    if (bounded && hasNegativeWeight(problem)) {
      throw new LimitError("bounded numbers cannot have negative weights");
    }
    if (options.plan === undefined) {
      const planner = new Planner(problem, { isBounded: bounded, memoryBytes: memoryShare * bytes, jobs });
      const found = plannedFully(planner, progress);
      const mayOutgrow = found.bytes > SAFE_SHARE * bytes && mostSeconds === undefined;
      if (mayOutgrow || found.longest !== undefined) {
        const retreat = mayOutgrow ? { memoryShare: found.bytes / bytes / 2 } : undefined;
        return { detour: { replaceBy: stagesFor(found, options), retreat } };
      }
      record({ steps: found.plan.steps.length, slices: 2 ** found.plan.fixed.length, expectedSeconds: found.seconds });
      outputs.plan.write(planText(found.plan));
    } else outputs.plan.write(options.plan);
    const parameters: TableParameters = { cost: allowedCost(bytes, mostSeconds), bounded: bounded ? {} : undefined };
    return { parameters };
  },
});
