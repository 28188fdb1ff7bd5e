/** Works out what each step takes and leaves, which is the same in every slice, before any table is filled. */
import { LimitError } from "../../base/errors.ts";
import { clauseAt, type Problem } from "../../kernel/formula/problem.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { PLAN_LIMITS, type PlannedStep, type TablePlan } from "../shared/table_plan.ts";
import type { Meter } from "./meter.ts";

export interface Step extends PlannedStep {
  readonly isHidden: boolean;
  /** The variables of its table, in the order in which they go. */
  readonly kept: readonly number[];
  /** The earlier steps whose tables it takes. */
  readonly inputs: readonly Step[];
  /** The clauses that its rows must satisfy. */
  readonly clauses: readonly Int32Array[];
}

export interface Bags {
  readonly fixed: readonly number[];
  /** The clauses that have only fixed variables, or none. */
  readonly settled: readonly Int32Array[];
  readonly steps: readonly Step[];
  /** By variable: its bit in the key of a row. The variables of a bag have different ones. */
  readonly keyBits: Int32Array;
  /** The 32-bit words of a key. */
  readonly words: number;
}

/** Going backwards, a step's kept variables have their bits already, and differ, since all are in one later bag. */
function assignKeyBits(steps: readonly Step[], variables: number): Int32Array {
  const keyBits = new Int32Array(variables + 1);
  for (const step of steps.toReversed()) {
    const taken = new Set(step.kept.map((variable) => keyBits[variable]));
    let bit = 0;
    for (const variable of step.variables) {
      while (taken.has(bit)) bit++;
      keyBits[variable] = bit++;
    }
  }
  return keyBits;
}

/** Rejects if a shown variable would go while a factor that has it also has a hidden one. */
export function bagsOf(problem: Problem, { fixed, steps: planned }: TablePlan, meter: Meter): Bags {
  const { shown } = problem;
  /** By variable: its place in the order of elimination. The fixed ones come last. */
  const places = new Int32Array(problem.variables + 1);
  const order = [...planned.flatMap(({ variables }) => variables), ...fixed];
  order.forEach((variable, place) => places[variable] = place);
  const end = order.length - fixed.length;
  // A factor waits at the place of its first variable, so the step that eliminates that one takes it.
  const clausesAt = Array.from({ length: end + 1 }, (): Int32Array[] => []);
  const tablesAt = Array.from({ length: end }, (): Step[] => []);
  for (let index = 0; index < problem.clauses.count; index++) {
    const clause = clauseAt(problem.clauses, index);
    clausesAt[clause.reduce((first, literal) => Math.min(first, places[Math.abs(literal)]), end)].push(clause);
  }

  function within(variables: Iterable<number>): (clause: Int32Array) => boolean {
    const members = new Set(variables);
    return (clause) => clause.every((literal) => members.has(Math.abs(literal)) || places[Math.abs(literal)] >= end);
  }

  const steps = planned.map(({ variables, isDense }, index): Step => {
    const inputs = variables.flatMap((variable) => tablesAt[places[variable]]);
    const members = new Set(variables);
    for (const { kept } of inputs) for (const variable of kept) members.add(variable);
    for (const clause of variables.flatMap((variable) => clausesAt[places[variable]])) {
      for (const literal of clause) if (places[Math.abs(literal)] < end) members.add(Math.abs(literal));
    }
    meter.spend("probes", inputs.reduce((sum, { kept }) => sum + kept.length, members.size));
    const bag = [...members].sort((left, right) => places[left] - places[right]);
    if (shown[variables[0]] && bag.some((variable) => !shown[variable])) {
      throw new Rejection(`step ${index + 1} sums over shown variables while its bag has a hidden one`);
    }
    const isTooWide = bag.length > (isDense ? PLAN_LIMITS.denseBag : PLAN_LIMITS.sparseBag);
    if (isTooWide || (!isDense && inputs.length > PLAN_LIMITS.sparseTables)) {
      throw new LimitError(`step ${index + 1} has ${bag.length} variables and ${inputs.length} tables: too many`);
    }
    const near = bag.flatMap((variable) => clausesAt[places[variable]]);
    meter.spendOnClauses(near);
    let clauses = near.filter(within(bag));
    // A sparse table has no row that falsifies a clause within it. A dense step saves time by skipping those rows.
    for (const { kept } of isDense ? [] : inputs) {
      const isApplied = within(kept);
      meter.spendOnClauses(clauses);
      clauses = clauses.filter((clause) => !isApplied(clause));
    }
    const step = {
      variables,
      isDense,
      isHidden: !shown[variables[0]],
      kept: bag.slice(variables.length),
      inputs,
      clauses,
    };
    if (step.kept.length > 0) tablesAt[places[step.kept[0]]].push(step);
    return step;
  });
  const keyBits = assignKeyBits(steps, problem.variables);
  const words = (keyBits.reduce((most, bit) => Math.max(most, bit), 0) >> 5) + 1;
  return { fixed, settled: clausesAt[end], steps, keyBits, words };
}
