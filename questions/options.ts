/** The options of the methods of `Queries`. */
import { isRecord, oneOf, type Option, type Rule, wholeNumber } from "../system/options.ts";
import { MOST_DIGITS } from "../trusted/queries/number_text.ts";

const isTerm = (value: unknown): boolean => typeof value === "string" || Number.isInteger(value);
const isWeight = (value: unknown): boolean => ["string", "bigint"].includes(typeof value) || Number.isFinite(value);

export function isListOf(holds: Rule[1], value: unknown): value is unknown[] {
  return Array.isArray(value) && Array.from(value).every(holds);
}

function areWeights(value: unknown): boolean {
  const entries = value instanceof Map ? [...value] : isRecord(value) ? Object.entries(value) : undefined;
  const isPair = (given: unknown): boolean => isListOf(isWeight, given) && given.length === 2;
  return entries?.every(([key, given]) => isTerm(key) && (isWeight(given) || isPair(given))) ?? false;
}

export const terms: Option = { rule: ["an array of whole numbers and names", (value) => isListOf(isTerm, value)] };
export const digits = { rule: wholeNumber(1, MOST_DIGITS) };
export const seed = { rule: wholeNumber(0) };
export const format = { rule: oneOf("c2d", "d4") };
export const CONDITIONS = {
  assume: terms,
  uniform: {},
  weights: { rule: ["an object or a Map that gives each variable a weight or a pair of weights", areWeights] },
} as const;
