import { PLAN_VERSION, type TablePlan } from "../../trusted/links/shared/table_plan.ts";

export function planText({ fixed, steps }: TablePlan): string {
  const lines = steps.map(({ isDense, variables }) => `${isDense ? "d" : "s"} ${variables.join(" ")} 0\n`);
  return `p tables ${PLAN_VERSION}\n${fixed.length > 0 ? `f ${fixed.join(" ")} 0\n` : ""}${lines.join("")}`;
}
