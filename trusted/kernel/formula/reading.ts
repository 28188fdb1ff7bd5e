/** What decides, beside its bytes, which problem a file states. */

/** A version of the rules for which lines mean what. Only stored folders use an earlier one. */
export type Reading = 1 | 2 | 3;
export const CURRENT_READING: Reading = 3;

export const DEFAULT_WEIGHTS = ["1/2", "1"] as const;
export type DefaultWeight = typeof DEFAULT_WEIGHTS[number];

const MOST_INT_BITS = 4096;

/** What a user may say about how a file is to be read. */
export interface ReadingFlags {
  readonly ignoreHeader?: boolean;
  readonly defaultWeight?: DefaultWeight;
  readonly intBits?: number;
}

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
