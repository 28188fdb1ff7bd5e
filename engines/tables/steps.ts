/** Turns a tree of bags into a plan: which variables go together, which steps are dense, and in which order they run. */
import type { PlannedStep, TablePlan } from "../../trusted/links/shared/table_plan.ts";
import { bitLength } from "../../trusted/kernel/formula/integers.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { IntegerWeights } from "../../trusted/links/shared/integer_weights.ts";
import { shownVariables } from "../../trusted/links/shared/shown_variables.ts";
import { cheapestUnder, isSmall, type Priced, priced, tableBytes } from "./prices.ts";
import type { Bag } from "./tree.ts";
import { PRICES, TUNING } from "./tuning.ts";

/** What the numbers of a plan depend on. */
export interface Arithmetic {
  readonly shown: Uint8Array;
  /**
   * By variable, or 0 if its weights are equal. For exact numbers: the bits of the greater integer weight. For bounded
   * ones: how many bits the two lie apart.
   */
  readonly weightBits: Float64Array;
  readonly isBounded: boolean;
}

export function arithmeticOf(problem: Problem, isBounded: boolean): Arithmetic {
  const { positions, positive, negative } = new IntegerWeights(problem, shownVariables(problem));
  const weightBits = Float64Array.from(positions, (position) => {
    if (position < 0) return 0;
    const lengths = [bitLength(positive[position]), bitLength(negative[position])];
    return isBounded ? 1 + Math.abs(lengths[0] - lengths[1]) : Math.max(...lengths);
  });
  return { shown: problem.shown, weightBits, isBounded };
}

export interface Estimate {
  readonly plan: TablePlan;
  /** On one thread. */
  readonly nanoseconds: number;
  readonly bytes: number;
  /** The tables that need most memory, with their bytes. */
  readonly largest: readonly (readonly [variables: readonly number[], bytes: number])[];
}

function leastOf({ dense, sparse }: Priced): number {
  return Math.min(dense, sparse);
}

/** The step that eliminates a bag's variable, either alone or in one pass with its costliest child. */
function stepFor(bag: Bag, children: Priced[], slices: number, { shown, weightBits, isBounded }: Arithmetic): Priced {
  const { variable, kept } = bag;
  const rows = bag.rows[0];
  const own = weightBits[variable];
  const bits = children.reduce((sum, child) => sum + child.bits, own + Math.log2(rows / bag.rows[1]));
  const alone = priced({
    ...{ variables: [variable], kept, children, weightBits: own > 0 ? [own] : [] },
    ...{ rows: rows / slices, keptRows: bag.rows[1] / slices, passing: bag.passing / slices },
    bits: shown[variable] ? bits : 0,
    isBounded,
  });
  const [child, ...others] = children.toSorted((left, right) => right.rows - left.rows);
  const mayJoin = child && child.variables.length < TUNING.mostVariablesPerStep &&
    shown[child.variables[0]] === shown[variable];
  if (!mayJoin) return alone;
  const excess = child.rows / child.keptRows;
  const together = priced({
    ...alone,
    variables: [...child.variables, variable],
    children: [...child.children, ...others],
    weightBits: [...child.weightBits, ...alone.weightBits],
    rows: Math.max(alone.rows * excess, child.rows),
    // A sparse step pairs its tables before it adds the variables that tie them together.
    passing: others.every(isSmall) ? child.passing + alone.passing * excess : Infinity,
  });
  return leastOf(together) < leastOf(alone) ? together : alone;
}

export function estimateOf(bags: readonly Bag[], fixed: readonly number[], arithmetic: Arithmetic): Estimate {
  const slices = 2 ** fixed.length;
  const stepOf = new Map<Bag, Priced>();
  for (const bag of bags) {
    stepOf.set(
      bag,
      stepFor(bag, bag.children.map((one) => stepOf.get(one)!), slices, arithmetic),
    );
  }
  const roots = bags.filter(({ kept }) => kept.length === 0).map((bag) => stepOf.get(bag)!);
  const steps: PlannedStep[] = [];
  const tables: [readonly number[], number][] = [];
  const skew = fixed.length > 0 ? TUNING.sliceSkew : 1;
  const bytesOf = (step: Priced, isDense: boolean): number => tableBytes(step, isDense) * (isDense ? 1 : skew);
  let bytes = 0;
  // From the roots down, so the steps come out backwards. `held` are the bytes of the tables that wait meanwhile.
  const work = roots.map((step) => ({ step, isDense: step.dense <= step.sparse, held: 0 }));
  while (work.length > 0) {
    const { step, isDense, held } = work.pop()!;
    steps.push({ variables: step.variables, isDense });
    tables.push([step.kept, bytesOf(step, isDense)]);
    let [waiting, copies] = [held, 0];
    // The costliest child goes first, while nothing else is held.
    const children = step.children.toSorted((left, right) => leastOf(right) - leastOf(left));
    const most = children.reduce((rows, child) => Math.max(rows, child.keptRows), 0);
    for (const child of children) {
      const below = cheapestUnder(isDense, child).isDense;
      work.push({ step: child, isDense: below, held: waiting });
      waiting += bytesOf(child, below);
      // A table of the other kind is converted, and a sparse step sorts a copy of all but its largest.
      copies += (Number(below !== isDense) + Number(!isDense && child.keptRows < most)) * bytesOf(child, isDense);
    }
    bytes = Math.max(bytes, waiting + copies + bytesOf(step, isDense));
  }
  return {
    plan: { fixed, steps: steps.reverse() },
    nanoseconds: slices * roots.reduce((sum, root) => sum + leastOf(root), 0) + PRICES.byte * bytes,
    bytes,
    largest: tables.filter(([, size]) => 64 * size > bytes),
  };
}
