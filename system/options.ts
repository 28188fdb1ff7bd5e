/** Tables of options, which serve both as the flags of a command and as the checks on a call of the library. */
import { InputError } from "../trusted/base/errors.ts";

/** What a value must be, in words for a message and as a test. The last place only carries the value's type. */
export type Rule<Value = unknown> = readonly [wanted: string, holds: (value: unknown) => boolean, type?: Value];

export interface Option<Value = unknown> {
  /** What the help calls its value, as `SECONDS`. An option without one is a switch. */
  readonly value?: string;
  readonly help?: string;
  /** If absent, a switch is true or false, and any other value is text. */
  readonly rule?: Rule<Value>;
  /** Reads a flag's text, where that is neither the value itself nor a number. */
  readonly parse?: (text: string, flag: string) => Value;
  /** True if the flag may be given several times, which makes a list of texts. */
  readonly repeated?: boolean;
}

export type Options = Readonly<Record<string, Option>>;

const SHOWN_ITEMS = 5;

/** False for an array, a Map, a Set and a promise, whose contents are not their keys. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function wholeNumber(least: number, most?: number): Rule<number> {
  return [
    `a whole number from ${least}${most === undefined ? "" : ` to ${most}`}`,
    (value) => Number.isSafeInteger(value) && value as number >= least && value as number <= (most ?? Infinity),
  ];
}

export function oneOf<const Word extends string>(...words: Word[]): Rule<Word> {
  return [words.map((word) => `"${word}"`).join(" or "), (value) => words.includes(value as Word)];
}

export const POSITIVE: Rule<number> = ["a number above 0", (value) => Number.isFinite(value) && value as number > 0];
const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: Rule = ["a string", (value) => typeof value === "string" && value !== ""];

/** `randomBits` as `random-bits`. */
export function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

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
export function requireOptions(method: string, options: unknown, table: Options): void {
  const keys = Object.keys(table);
  requireValue(`the options of ${method}`, options, [`an object such as { ${keys[0]}: ... }`, isRecord]);
  for (const [key, given] of Object.entries(options as object)) {
    if (given === undefined) continue;
    if (!keys.includes(key)) throw new InputError(`${method} has no option ${shown(key)}; it takes ${keys.join(", ")}`);
    const { value, rule = value === undefined ? SWITCH : TEXT } = table[key];
    requireValue(`the option ${key} of ${method}`, given, rule);
  }
}
