import { MAX_FILE_BYTES } from "../../base/files.ts";
import { MAX_VARIABLES, MAX_WEIGHTS } from "../../kernel/formula/problem.ts";
import { MAX_WORD_BYTES } from "../../kernel/formula/strict_dimacs.ts";

/** The largest input that is read. Each limit is checked before the memory it guards is taken. */
export const LIMITS = {
  /** Bytes of a file, packed or unpacked. */
  bytes: MAX_FILE_BYTES,
  /** Variables of a problem, helper variables included. */
  variables: MAX_VARIABLES,
  /** Literals with a weight. */
  weights: MAX_WEIGHTS,
  /** The size of the exponent in a weight such as `1e-200`. */
  exponent: 10_000,
  /** Bytes of one number or name. */
  word: MAX_WORD_BYTES,
  /** Gates in the encoding of an OPB or SMT-LIB file. */
  gates: 10_000_000,
  /** Open parentheses at one place of an SMT-LIB file. */
  nesting: 50_000,
  /** Bits of one bit-vector or integer. */
  width: 65_536,
  /** Bits of all terms together. */
  bits: 50_000_000,
} as const;

/** `free` and `perByte` for each byte of a file as saved, times the user's `expansion`, and never more than `most`. */
export interface Allowance {
  readonly free: number;
  readonly perByte: number;
  readonly most?: number;
  readonly unit: string;
}

/** What a file may expand to. Each `free` takes up to a second or two to reach. */
export const ALLOWANCES = {
  /** Published formulas pack up to 12 to 1, and all clauses of one parity 120 to 1. */
  unpacked: { free: 2 ** 22, perByte: 256, most: LIMITS.bytes, unit: "unpacked bytes" },
  /** The library takes 3.6 MB for each, however little it holds. */
  blocks: { free: 256, perByte: 1 / 256, unit: "bzip2 blocks" },
  digits: { free: 250_000, perByte: 0, unit: "digits in a row" },
  /** Bits of the count that a file calls for without writing them. */
  unwritten: { free: 2 ** 22, perByte: 1, unit: "bits called for by variables, exponents and factor" },
  halved: { free: 200_000, perByte: 1 / 4, unit: "variables that weigh 1/2 by default" },
  /** Each is an object, and so is each constraint, which counts as one more. */
  summands: { free: 250_000, perByte: 4, unit: "summands" },
  /** Of SMT-LIB, with every use of a defined function written out. */
  terms: { free: 250_000, perByte: 4, most: 2_000_000, unit: "terms" },
  /** A command of SMT-LIB is kept whole until it is read, so no size of file raises this. */
  tokens: { free: 8_000_000, perByte: 0, unit: "tokens in one command" },
  /** A step is an operation on one bit, whether or not it makes a gate, or other work of that size. */
  steps: { free: 16_000_000, perByte: 256, unit: "steps of translation" },
  /** The bits of SMT-LIB's constants, and gates. */
  variables: { free: 400_000, perByte: 4, most: LIMITS.variables, unit: "variables" },
  /** In the clauses of an encoding. A product and a quotient of 256 bits take 4,050,000. */
  literals: { free: 4_500_000, perByte: 48, unit: "literals" },
} as const satisfies Record<string, Allowance>;

/** The flag that lets a file have fewer constraints or more variables than its header says. */
export const IGNORE_HEADER_FLAG = "--ignore-header";
