/** What the planner and the checker of the link `tables` agree on. docs/formats/tables.md has the format. */

export const PLAN_VERSION = 1;

export const PLAN_LIMITS = {
  fixedVariables: 30,
  denseBag: 40,
  sparseBag: 1024,
  sparseTables: 256,
  /** Of 4 KiB each, which a thread needs for the moves of one step. */
  sparseColumns: 2 ** 14,
  tableCells: 2 ** 30,
} as const;

/** An integer of up to this many bits is one double. A longer one is a list of limbs. */
export const DOUBLE_BITS = 53;
export const LIMB_BITS = 25;

export interface PlannedStep {
  readonly variables: readonly number[];
  readonly isDense: boolean;
}

export interface TablePlan {
  /** The shown variables whose assignments are the slices. */
  readonly fixed: readonly number[];
  readonly steps: readonly PlannedStep[];
}

export const COST_KINDS = ["slices", "rows", "probes", "products", "bytes"] as const;
export type CostKind = typeof COST_KINDS[number];
export type Cost = Readonly<Record<CostKind, number>>;

export function isCost(value: unknown): value is Cost {
  return COST_KINDS.every((kind) => Number.isSafeInteger((value as Cost)?.[kind]) && (value as Cost)[kind] >= 0);
}

/** The `parameters` of the link. A stage gives the cost that it allows, and the checker's outcome the true one. */
export type TableParameters = {
  readonly cost: Cost;
  /** Present if doubles may round. A stage leaves it empty, for the checker to fill. */
  readonly bounded?: { readonly count?: string; readonly epsilon?: number };
};
