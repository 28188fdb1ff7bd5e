/** Checks what a program passes to the library. An option that was ignored would answer another question. */
import { InputError } from "../../trusted/base/errors.ts";
import { DEFAULT_WEIGHTS, READING_FLAGS } from "../../trusted/kernel/formula/reading.ts";
import { MOST_DIGITS } from "../../trusted/queries/number_text.ts";

/** What a value must be, in words for a message and as a test. */
export type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];

const MOST_THREADS = 4096;
const SHOWN_ITEMS = 5;

const isText = (value: unknown): boolean => typeof value === "string";
const isTerm = (value: unknown): boolean => isText(value) || Number.isInteger(value);
const isWeight = (value: unknown): boolean => isText(value) || typeof value === "bigint" || Number.isFinite(value);
const isAboveZero = (value: unknown): boolean => Number.isFinite(value) && value as number > 0;

/** False for an array, a Map, a Set and a promise, whose contents are not their keys. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function isListOf(holds: Rule[1], value: unknown): value is unknown[] {
  return Array.isArray(value) && Array.from(value).every(holds);
}

function areWeights(value: unknown): boolean {
  const entries = value instanceof Map ? [...value] : isRecord(value) ? Object.entries(value) : undefined;
  const isPair = (given: unknown): boolean => isListOf(isWeight, given) && given.length === 2;
  return entries?.every(([key, given]) => isTerm(key) && (isWeight(given) || isPair(given))) ?? false;
}

export function wholeNumber(least: number, most?: number): Rule {
  return [
    `a whole number from ${least}${most === undefined ? "" : ` to ${most}`}`,
    (value) => Number.isSafeInteger(value) && value as number >= least && value as number <= (most ?? Infinity),
  ];
}

function oneOf(words: readonly unknown[]): Rule {
  return [words.map((word) => `"${word}"`).join(" or "), (value) => words.includes(value)];
}

const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
const TERMS: Rule = ["an array of whole numbers and names", (value) => isListOf(isTerm, value)];

/** Every option of `query` and of the methods of its result. */
export const RULES = {
  assume: TERMS,
  uniform: SWITCH,
  weights: ["an object or a Map that gives each variable a weight or a pair of weights", areWeights],
  variables: TERMS,
  digits: wholeNumber(1, MOST_DIGITS),
  seed: wholeNumber(0),
  format: oneOf(["c2d", "d4"]),
  smooth: SWITCH,
  skolem: SWITCH,
  names: SWITCH,
  timeout: ["a number of seconds above 0", isAboveZero],
  // The command that keeps the limit checks a size in words.
  memory: ['a number of bytes above 0, or a size such as "4G"', (value) => isAboveZero(value) || isText(value)],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  jobs: wholeNumber(1, MOST_THREADS),
  cache: SWITCH,
  proof: ["the path of a file", (value) => isText(value) && value !== ""],
  keep: TERMS,
  ignoreHeader: SWITCH,
  defaultWeight: oneOf(DEFAULT_WEIGHTS),
  intBits: READING_FLAGS.intBits.rule,
} as const satisfies Record<string, Rule>;

/** A value for a message, with the first few items of an array or an object. */
function shown(value: unknown, depth: number = 2): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  const isArray = Array.isArray(value);
  if (depth === 0 || !(isArray || isRecord(value))) return Object.prototype.toString.call(value);
  const entries = Object.entries(value as object);
  const items = entries.slice(0, SHOWN_ITEMS)
    .map(([key, item]) => `${isArray ? "" : `${key}: `}${shown(item, depth - 1)}`)
    .concat(entries.length > SHOWN_ITEMS ? ["..."] : []).join(", ");
  return isArray ? `[${items}]` : `{ ${items} }`;
}

/** `subject` is what the message calls the value. */
export function requireValue(subject: string, value: unknown, [wanted, holds]: Rule): void {
  if (!holds(value)) throw new InputError(`${subject} must be ${wanted}, not ${shown(value)}`);
}

/** Refuses anything but an object with these options, each of the right type. An undefined value counts as absent. */
export function requireOptions(method: string, options: unknown, allowed: readonly (keyof typeof RULES)[]): void {
  const all = allowed.join(", ");
  requireValue(`the options of ${method}`, options, [`an object such as { ${allowed[0]}: ... }`, isRecord]);
  for (const [key, value] of Object.entries(options as object)) {
    if (value === undefined) continue;
    const option = allowed.find((name) => name === key);
    if (option === undefined) throw new InputError(`${method} has no option ${shown(key)}; it takes ${all}`);
    requireValue(`the option ${key} of ${method}`, value, RULES[option]);
  }
}
