/** How a plan that one stage has found reaches the stage `tables`. */
import { planText } from "../../engines/tables/plan_text.ts";
import type { FoundPlan } from "../../engines/tables/planner.ts";
import type { Substitute } from "../api/detour.ts";

/** What a run takes besides its tables. */
const BASE_BYTES = 200 * 2 ** 20;
/** The tables' share of the rest, which leaves room for what each thread holds of the table that it fills. */
const TABLE_SHARE = 0.8;
const LEAST_SHARE = 1 / 8;

export function bytesForTables(memoryBytes: number): number {
  return Math.floor(Math.max(TABLE_SHARE * (memoryBytes - BASE_BYTES), LEAST_SHARE * memoryBytes));
}

/** The stages that carry out a plan. `options` are further ones for `tables`. */
export function stagesFor({ plan, longest }: FoundPlan, options: Substitute["options"]): Substitute[] {
  const tables = { use: "tables", options: { ...options, plan: planText(plan) } };
  return longest === undefined ? [tables] : [{ use: "cut-clauses", options: { longest } }, tables];
}
