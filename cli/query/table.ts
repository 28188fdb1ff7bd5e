/** The flags and questions of `query`. The main thread imports only these, so that it starts quickly. */
import type { FlagValues } from "../command.ts";
import { SHARED_FLAGS } from "../outcome.ts";

/** The flags that every question takes. */
export const OPENING_FLAGS = {
  "proof": { value: "FILE", help: "Ask this proof of the formula" },
  "no-cache": { help: "Neither read nor write the stage cache" },
  "timeout": SHARED_FLAGS.timeout,
  "memory": SHARED_FLAGS.memory,
  "jobs": SHARED_FLAGS.jobs,
  "quiet": SHARED_FLAGS.quiet,
  "ignore-header": SHARED_FLAGS["ignore-header"],
  "default-weight": SHARED_FLAGS["default-weight"],
  "int-bits": SHARED_FLAGS["int-bits"],
} as const;

export const FLAGS = {
  assume: { value: "LITERALS", repeated: true, help: 'Only models with these literals, as "1 -2" or "TLS -HTTP3 x=5"' },
  weight: {
    value: "V=W[,W]",
    repeated: true,
    help: "A variable's new weights, for true and for false (default: 1 - W)",
  },
  weights: { value: "FILE", help: 'Take new weights from the "c p weight" lines of this file' },
  "keep-weights": { help: "Keep the formula's weights for the variables that --weights leaves out" },
  uniform: { help: "Drop the formula's weights" },
  variables: { value: "LIST", repeated: true, help: "List only these variables; best sums the others out" },
  names: { help: "Print names in place of numbers, and words and integers as values" },
  digits: { value: "N", help: "Print decimals with this many significant digits" },
  limit: { value: "N", help: "How many models to print (default: 1 sample, or the whole enumeration)" },
  seed: { value: "N", help: "Make samples repeatable" },
  module: { value: "FILE", help: "The module whose default export is the semiring" },
  format: { value: "c2d|d4|csv", help: "The format of the export, or csv for marginals" },
  unsmoothed: { help: "Export the circuit as it was compiled" },
  skolem: { help: "Keep Skolem literals in the export" },
  json: { help: "Print one JSON object a line" },
  ...OPENING_FLAGS,
} as const;

export type Flags = FlagValues<typeof FLAGS>;

const CONDITIONS = ["assume", "weight", "weights", "keep-weights", "uniform", "json", "names"] as const;

/** The flags that each question takes besides `OPENING_FLAGS`. */
export const QUESTIONS = {
  count: [...CONDITIONS, "digits"],
  marginals: [...CONDITIONS, "variables", "digits", "format"],
  backbone: ["assume", "variables", "json", "names"],
  sample: [...CONDITIONS, "variables", "limit", "seed"],
  enumerate: ["assume", "limit", "json", "names"],
  best: [...CONDITIONS, "variables", "digits"],
  witness: ["assume", "json", "names"],
  semiring: [...CONDITIONS, "module"],
  export: ["format", "unsmoothed", "skolem"],
  picture: ["names"],
} as const satisfies Record<string, readonly (keyof Flags)[]>;

export type Question = keyof typeof QUESTIONS;

/** What the thread is to do. Without a question, it writes out for the library a circuit that keeps the `variables`. */
export interface QueryTask {
  readonly kind: "query";
  readonly path: string;
  readonly question?: Question;
  readonly flags: Flags;
}
