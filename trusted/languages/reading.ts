/** What the reader of each format takes and gives. */
import type { LinearProblem } from "../kernel/formula/constraint.ts";
import type { Clauses } from "../kernel/formula/problem.ts";

/**
 * Which lines mean what. Reading 1 took some other counters' directives for comments, and readings 1 and 2 applied
 * lines that the `c t` line does not announce. Folders that rest on them still open.
 */
export type Reading = 1 | 2 | 3;
export const CURRENT_READING: Reading = 3;

export const DEFAULT_WEIGHTS = ["1/2", "1"] as const;
export type DefaultWeight = typeof DEFAULT_WEIGHTS[number];

const MOST_INT_BITS = 4096;

/** What a user may say about how a file is to be read. */
export type ReadingFlags = Pick<ReadOptions, "ignoreHeader" | "defaultWeight" | "intBits">;

/** An option of the library, which is also a flag of the commands: `intBits` is `--int-bits`. */
export interface Flag {
  /** What the help calls its value, as `SECONDS`. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
  /** What a value must be, in words for a message and as a test. */
  readonly rule: readonly [wanted: string, holds: (value: unknown) => boolean];
}

/** The commands, the library, the stages and the manifest all take these from this table. */
export const READING_FLAGS = {
  ignoreHeader: {
    help: "Accept fewer clauses or more variables than the header says",
    rule: ["true or false", (value) => typeof value === "boolean"],
  },
  defaultWeight: {
    value: "1/2|1",
    help: "What both literals of a variable without a Cachet w line weigh",
    rule: ['"1/2" or "1"', (value) => value === "1/2" || value === "1"],
  },
  intBits: {
    value: "N",
    help: "Give each unbounded integer of SMT-LIB the signed range of N bits",
    rule: [
      `a whole number from 1 to ${MOST_INT_BITS}`,
      (value) => typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= MOST_INT_BITS,
    ],
  },
} as const satisfies Record<keyof ReadingFlags, Flag>;

/** Those of an object's keys that are reading flags and are set. */
export function readingIn(options: object): ReadingFlags {
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => Object.hasOwn(READING_FLAGS, key) && value),
  );
}

export interface ReadOptions {
  /** What messages call the file. */
  readonly file: string;
  /** Accepts fewer constraints or more variables than the header says, with a warning. */
  readonly ignoreHeader?: boolean;
  /** What both literals of a variable weigh if others have a Cachet `w` line and it has none. */
  readonly defaultWeight?: DefaultWeight;
  /** Each integer for which no bounds are found gets the signed range of this many bits. */
  readonly intBits?: number;
  /** Keeps a file of linear constraints as those, for the link `linear`. */
  readonly linear?: boolean;
  /** The current one if absent. */
  readonly reading?: Reading;
  /** The size of the file before it was unpacked, with which some limits grow. `readInput` sets it. */
  readonly savedBytes?: number;
}

/** The constraints of a DIMACS file exactly as they stand. Unlike in a `Problem`, one may repeat a variable. */
export interface WrittenConstraints {
  /** The clauses, tautologies included and `x` lines left out. A proof about the file calls clause `i` `i + 1`. */
  readonly clauses: Clauses;
  /** The `x` lines. Each says that an odd number of its literals are true. */
  readonly xors: Clauses;
}

/** A name in a file, for a variable or for the bits of a number, from the lowest up. */
export interface Named {
  readonly name: string;
  readonly variables: readonly number[];
  /** A bit-vector, or an integer without a sign or in two's complement. Absent for a variable. */
  readonly sort?: "word" | "natural" | "signed";
  /** For SMT-LIB: true if the projection leaves it out. An integer that can only be 0 has no bits to tell that by. */
  readonly isHidden?: boolean;
}

/** A file that has been parsed. Each translation is made when it is asked for, and the two have the same count. */
export interface Parsed {
  asClauses(): Input;
  /** Undefined unless the file consists of linear constraints. */
  asConstraints?(): Input | undefined;
}

/** A user's file as a counting problem. The same bytes and options always give the same problem. */
export interface Input {
  /** The name of its language. */
  readonly format: string;
  readonly problem: LinearProblem;
  /** Variables 1 to this are the user's own. Those above are helpers, each a function of the user's. */
  readonly userVariables: number;
  /** Only where the format itself has names. */
  readonly named?: readonly Named[];
  /** For standard error, each as `file:line: cause`. */
  readonly warnings: readonly string[];
  /** To be printed with the count, one sentence each. */
  readonly notes: readonly string[];
  /** What a count of `problem` takes on trust in being a count of the file. */
  readonly trusted: readonly string[];
  /** The first few `c p` lines that were taken for comments and may not be, as `file:line: cause`. A note names them. */
  readonly doubts?: readonly string[];
  /** For DIMACS only, and absent if the file has cardinality lines. */
  readonly written?: WrittenConstraints;
}
