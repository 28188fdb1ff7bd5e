import { InputError } from "../../base/errors.ts";
import { IntList } from "../../base/int_list.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import type { Scanner } from "../../kernel/scanner.ts";
import { PLAN_LIMITS, PLAN_VERSION, type PlannedStep, type TablePlan } from "../shared/table_plan.ts";

/** Reads a plan. Rejects unless it has each variable once, fixes only shown ones, and keeps the two kinds apart. */
export function readPlan({ variables: count, shown }: Problem, scanner: Scanner): TablePlan {
  const isListed = new Uint8Array(count + 1);
  const list = new IntList();
  function readVariables(): number[] {
    scanner.list(list);
    for (const variable of list.view()) {
      if (variable < 1 || variable > count) scanner.reject(`there is no variable ${variable}`);
      if (isListed[variable]++) scanner.reject(`the variable ${variable} is in the plan twice`);
    }
    return [...list.view()];
  }
  function nextLine(): boolean {
    while (scanner.nextLine()) {
      if (!scanner.accept("c")) return true;
      scanner.skipLine();
    }
    return false;
  }

  if (!scanner.nextLine() || !scanner.accept("p") || !scanner.accept("tables")) scanner.expected('"p tables 1"');
  const version = scanner.int();
  if (version !== PLAN_VERSION) {
    throw new InputError(`the plan has version ${version}, and this release reads ${PLAN_VERSION}`, scanner.place());
  }
  let fixed: number[] | undefined;
  const steps: PlannedStep[] = [];
  while (nextLine()) {
    if (fixed === undefined && steps.length === 0 && scanner.accept("f")) {
      fixed = readVariables();
      if (fixed.some((variable) => !shown[variable])) scanner.reject("a hidden variable cannot be fixed");
      if (fixed.length > PLAN_LIMITS.fixedVariables) scanner.reject("too many variables are fixed");
      continue;
    }
    const isDense = scanner.accept("d");
    if (!isDense && !scanner.accept("s")) scanner.expected("a step, which starts with d or s");
    const variables = readVariables();
    if (new Set(variables.map((variable) => shown[variable])).size !== 1) {
      scanner.reject("a step must have either shown or hidden variables");
    }
    steps.push({ variables, isDense });
  }
  if (isListed.includes(0, 1)) scanner.reject(`the variable ${isListed.indexOf(0, 1)} is not in the plan`);
  return { fixed: fixed ?? [], steps };
}
