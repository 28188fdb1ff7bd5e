/**
 * The options of `certify`, `verify` and `query`, and what each value must be. The commands make their flags and their
 * help from these tables, and the library holds its callers to them: an ignored option would answer another question.
 */
import { InputError } from "../../trusted/base/errors.ts";
import { READING_FLAGS, type ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { parseSize } from "../system/sizes.ts";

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

const MOST_THREADS = 4096;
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
const TEXT: Rule = ["a string", (value) => typeof value === "string" && value !== ""];
/** The gate reads it as an exact number. */
const COUNT: Rule<string> = [
  "a number or its digits",
  (value) => ["string", "number", "bigint"].includes(typeof value),
];

/** For every command that reads a formula. */
export const COMMON = {
  timeout: { value: "SECONDS", help: "Stop after this much wall time", rule: POSITIVE },
  memory: {
    value: "SIZE",
    help: "Stop above this much resident memory (default: 4G)",
    rule: ["a number of bytes above 0", (value) => POSITIVE[1](value) || TEXT[1](value)] as Rule<number>,
    parse: parseSize,
  },
  jobs: { value: "N", help: "Threads to keep busy (default: the cores)", rule: wholeNumber(1, MOST_THREADS) },
  ...READING_FLAGS as { [Key in keyof Required<ReadingFlags>]: Option & { rule: Rule<ReadingFlags[Key]> } },
} as const;

/** What `certify` and `verify` demand of a result, and where they report it. */
export const GATE = {
  require: { value: "exact|count", help: "Exit with 1 unless an exact count, or any count, is certified beyond doubt" },
  expect: { value: "COUNT", help: "Exit with 1 unless this count is certified", rule: COUNT },
  tolerance: { value: "R", help: "Let the count differ from --expect by this share of it, as 1e-3", rule: COUNT },
  junit: { value: "FILE", help: "Write the outcome as JUnit XML" },
  summary: { value: "FILE", help: "Append the outcome as Markdown" },
} as const;

export const RUN = {
  pipeline: { value: "NAME|FILE.yaml", help: "The pipeline to run (default: exact)" },
  out: { value: "DIR", help: "Write the certificate to this folder" },
  proof: {
    value: "text|compact",
    help: "The form of its SCPOG proofs (default: text)",
    rule: oneOf("text", "compact"),
  },
  set: {
    value: "STAGE.OPTION=VALUE",
    help: "Set an option of a stage",
    repeated: true,
    rule: ["an object with keys such as compile.cacheMegabytes", isRecord],
  },
  seed: { value: "N", help: "Seed every stage that uses randomness", rule: wholeNumber(0) },
  epsilon: { value: "E", help: "The tolerance of an approximate count", rule: POSITIVE },
  delta: { value: "D", help: "The chance that an approximate count is outside its tolerance", rule: POSITIVE },
  randomBits: { value: "FILE", help: "Take the random bits of an approximate count from this file" },
  circuit: { value: "FILE", help: "Certify this circuit, made by another compiler" },
  proved: { help: "Pass only if the checker that is proved in Lean gives the same count" },
} as const;

export const VERIFY = {
  input: { value: "FILE", help: "Also check that the certificate is about this file" },
  hashed: { value: "FILE", help: "Also check that an approximate count hashes this hashed.cnf" },
  randomBits: { value: "FILE", help: "Also check that an approximate count uses these bits" },
  epsilon: { ...RUN.epsilon, help: "The most that an estimate may have (default for --require count: 0.8)" },
  delta: { ...RUN.delta, help: "The most that an estimate may have (default: 1e-12, or 0.2 for bits handed over)" },
  proved: RUN.proved,
} as const;

export const OUTPUT = {
  json: { help: "Print one JSON object" },
  quiet: { help: "No progress and no warnings" },
} as const;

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
