/** What a step costs the checker, in time and memory, for one slice. */
import { DOUBLE_BITS, LIMB_BITS, PLAN_LIMITS } from "../../trusted/links/shared/table_plan.ts";
import { PRICES, TUNING } from "./tuning.ts";

/** A step as the planner expects it. */
export interface Outline {
  readonly variables: readonly number[];
  readonly kept: readonly number[];
  readonly children: readonly Priced[];
  /** Of the bag, of the new table, and on the way to the bag's in a sparse step. */
  readonly rows: number;
  readonly keptRows: number;
  readonly passing: number;
  /** Of the numbers of the new table, and of each variable's weights that are not 1. */
  readonly bits: number;
  readonly weightBits: readonly number[];
  /** If so, bits say how far apart the values lie. */
  readonly isBounded: boolean;
}

export interface Priced extends Outline {
  /** Nanoseconds for it and all below it, if it is dense and if it is sparse. */
  readonly dense: number;
  readonly sparse: number;
}

/** Bounds on bits are a little higher than the numbers need. */
const SPARE_BITS = 4;
/** The checker's bounded numbers get a second cell from a span of 1000 bits, which is about half of such a sum. */
const PLAIN_SPAN = 2000;
/** In variables. */
const SMALL_TABLE = 4;

function widthOf({ bits, isBounded, variables }: Outline): number {
  if (isBounded) return bits <= PLAIN_SPAN ? 1 : 2;
  const bound = bits + SPARE_BITS + variables.length / 2;
  return bound <= DOUBLE_BITS ? 1 : Math.ceil(bound / LIMB_BITS);
}

export function isSmall({ kept }: Outline): boolean {
  return kept.length <= SMALL_TABLE;
}

/** The checker multiplies weights and other small tables first. */
function factorBits({ weightBits, children }: Outline): number[] {
  const small = [...weightBits, ...children.filter(isSmall).map(({ bits }) => bits)];
  const large = children.filter((child) => !isSmall(child)).map(({ bits }) => bits);
  return small.length === 0 ? large : [small.reduce((sum, bits) => sum + bits), ...large];
}

function productPrice(step: Outline): number {
  const factors = factorBits(step).sort((left, right) => left - right);
  if (widthOf(step) === 1) return PRICES.product * Math.max(factors.length - 1, 1);
  if (step.isBounded) return PRICES.limbFactor * Math.max(factors.length, 2);
  const limbs = (bits: number): number => Math.ceil((bits + 1) / LIMB_BITS);
  let [price, bits] = [PRICES.limbFactor, factors.length < 2 ? 0 : factors.shift()!];
  for (const next of factors) {
    price += PRICES.limbFactor + PRICES.limbPass * Math.ceil(limbs(bits) / 4) * (limbs(next) + 2);
    bits += next;
  }
  return price;
}

/** The price of a child's subtree, and whether the child is dense, under a step of this kind. */
export function cheapestUnder(isDense: boolean, child: Priced): { price: number; isDense: boolean } {
  const conversion = PRICES.conversion * child.keptRows + PRICES.cell * widthOf(child) * 2 ** child.kept.length;
  const [dense, sparse] = [child.dense + (isDense ? 0 : conversion), child.sparse + (isDense ? conversion : 0)];
  return { price: Math.min(dense, sparse), isDense: dense <= sparse };
}

export function priced(step: Outline): Priced {
  const { variables, kept, children, rows, keptRows, passing } = step;
  const size = variables.length + kept.length;
  const width = widthOf(step);
  const [product, cells] = [productPrice(step), width === 1 ? PRICES.cell : PRICES.limbCell * width];
  // The bag's own clauses allow more rows than the tables do.
  const allowed = Math.sqrt(rows * 2 ** size);
  let dense = PRICES.denseStep + PRICES.assignment * 2 ** size + (PRICES.denseRow + product) * allowed +
    cells * 2 ** kept.length;
  const newVariables = size - new Set(children.flatMap((child) => child.kept)).size;
  const largest = children.reduce((most, child) => Math.max(most, child.keptRows), 0);
  const tables = factorBits(step).length;
  let sparse = PRICES.sparseStep + PRICES.pairing * (passing + Math.max(rows, largest) * Math.max(tables - 1, 0)) +
    PRICES.extension * (newVariables * Math.max(Math.sqrt(rows * largest), largest) + rows) +
    (PRICES.merging + product) * rows + (PRICES.sparseRow + cells) * keptRows;
  for (const child of children) {
    dense += cheapestUnder(true, child).price;
    sparse += cheapestUnder(false, child).price + (PRICES.bucketing + PRICES.cell * widthOf(child)) * child.keptRows;
  }
  if (size > PLAN_LIMITS.denseBag) dense = Infinity;
  if (children.length > PLAN_LIMITS.sparseTables) sparse = Infinity;
  return { ...step, dense, sparse };
}

/** The bytes of a step's table in one of the two forms. */
export function tableBytes(step: Outline, isDense: boolean): number {
  if (isDense) return 8 * widthOf(step) * 2 ** step.kept.length;
  return TUNING.memoryMargin * 8 * (widthOf(step) + Math.ceil((step.kept.length + 8) / 64)) * step.keptRows;
}
