/**
 * The options of `certify`, `verify` and `query`, and what each value must be. The commands make their flags and their
 * help from these tables, and the library holds its callers to them: an ignored option would answer another question.
 */
import { isRecord, oneOf, type Option, POSITIVE, type Rule, TEXT, wholeNumber } from "../../system/options.ts";
import { READING_FLAGS, type ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { parseSize } from "../../system/sizes.ts";

const MOST_THREADS = 4096;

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
