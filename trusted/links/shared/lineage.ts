import type { Clauses } from "../../kernel/formula/problem.ts";
import type { Circuit } from "./circuit.ts";
import type { TablePlan } from "./table_plan.ts";

/** What leads from a model of a reduced problem back to one of the problem before it. */
export interface Undoing {
  /** How many variables the earlier problem has, with those that the reduction added. */
  readonly variables: number;
  /** By variable of the reduced problem: its earlier number. */
  readonly earlier: Int32Array;
  /** The earlier variables that were left shown and without clauses. In the circuit they count up from `firstFree`. */
  readonly free: Int32Array;
  readonly firstFree: number;
  /** The clauses that were deleted as blocked, in that order. Each is its literals, their number and its pivot. */
  readonly blocked: Int32Array;
}

/**
 * The way back from the problem that was counted to the one that its chain started from. The later one is given more
 * variables: one that is true, and those that reductions left free. Its assignments to the shown ones then pair off
 * with those of the first problem. Plain data, so that it can cross threads.
 */
export interface Ancestry {
  /** By later variable: 1 if shown. */
  readonly shown: Uint8Array;
  /** By variable of the first problem: the later literal that has its value in each pair, or 0 if none has. */
  readonly images: Int32Array;
  /** One for each reduction, the last one first. */
  readonly undoings: readonly Undoing[];
}

export interface CircuitLineage extends Ancestry {
  /** It has been checked. */
  readonly circuit: Circuit;
}

export interface PlanLineage extends Ancestry {
  /** The later problem's clauses, and a plan of tables that has each of its variables once. */
  readonly clauses: Clauses;
  readonly plan: TablePlan;
  /** Those that its link states or allows for one count. */
  readonly probes: number;
}

export type Lineage = CircuitLineage | PlanLineage;

/** Applies a map by variable to a literal. */
export function imageOf(images: Int32Array | Int8Array, literal: number): number {
  return literal < 0 ? 0 - images[-literal] : images[literal];
}
