/** The largest input that is read. Each limit is checked before the memory it guards is taken. */
export const LIMITS = {
  /** Bytes of a file, packed or unpacked. */
  bytes: 2 ** 30,
  /** Variables of a problem, helper variables included. */
  variables: 50_000_000,
  /** Literals with a weight. A `Map` holds no more than 2^24 keys. */
  weights: 16_000_000,
  /** The size of the exponent in a weight such as `1e-200`. */
  exponent: 10_000,
} as const;

/** The flag that lets a file have fewer constraints or more variables than its header says. */
export const IGNORE_HEADER_FLAG = "--ignore-header";
