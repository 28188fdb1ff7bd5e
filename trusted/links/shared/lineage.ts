import type { Circuit } from "./circuit.ts";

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
 * A checked circuit, and the way back to the problem that its chain started from. The circuit has more variables than
 * the problem that was compiled: one that is true, and those that reductions left free. Its assignments to the shown
 * ones pair off with those of the first problem. Plain data, so that it can cross threads.
 */
export interface Lineage {
  readonly circuit: Circuit;
  /** By variable of the circuit: 1 if shown. */
  readonly shown: Uint8Array;
  /** By variable of the first problem: the literal of the circuit that has its value in each pair, or 0 if none has. */
  readonly images: Int32Array;
  /** One for each reduction, the last one first. */
  readonly undoings: readonly Undoing[];
}

/** Applies a map by variable to a literal. */
export function imageOf(images: Int32Array | Int8Array, literal: number): number {
  return literal < 0 ? 0 - images[-literal] : images[literal];
}
