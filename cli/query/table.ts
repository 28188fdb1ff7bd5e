/** The flags and questions of `query`. The main thread imports only these, so that it starts quickly. */
import { COMMON, OUTPUT } from "../../orchestrator/request/options.ts";
import type { RunOptions } from "../../orchestrator/request/request.ts";
import { digits, seed } from "../../questions/options.ts";
import type { FlagValues } from "../command.ts";

/** What the library asks for: the checked circuit itself, keeping the `variables`. Users may not rely on it. */
export const HAND_OVER = "hand-over";

/** The flags that every question takes. */
export const OPENING_FLAGS = {
  proof: { value: "FILE", help: "Ask this proof of the formula" },
  noCache: { help: "Neither read nor write the stage cache" },
  quiet: OUTPUT.quiet,
  ...COMMON,
} as const;

export const FLAGS = {
  assume: { value: "LITERALS", repeated: true, help: 'Only models with these literals, as "1 -2" or "TLS -HTTP3 x=5"' },
  weight: {
    value: "V=W[,W]",
    repeated: true,
    help: "A variable's new weights, for true and for false (default: 1 - W)",
  },
  weights: { value: "FILE", help: 'Take new weights from the "c p weight" lines of this file' },
  keepWeights: { help: "Keep the formula's weights for the variables that --weights leaves out" },
  uniform: { help: "Drop the formula's weights" },
  variables: { value: "LIST", repeated: true, help: "List only these variables; best sums the others out" },
  names: { help: "Print names in place of numbers, and words and integers as values" },
  digits: { ...digits, value: "N", help: "Print decimals with this many significant digits" },
  limit: { ...seed, value: "N", help: "How many models to print (default: 1 sample, or the whole enumeration)" },
  seed: { ...seed, value: "N", help: "Make samples repeatable" },
  module: { value: "FILE", help: "The module whose default export is the semiring" },
  format: { value: "c2d|d4|csv", help: "The format of the export, or csv for marginals" },
  unsmoothed: { help: "Export the circuit as it was compiled" },
  skolem: { help: "Keep Skolem literals in the export" },
  json: { help: "Print one JSON object a line" },
  ...OPENING_FLAGS,
} as const;

export type Flags = FlagValues<typeof FLAGS>;

const CONDITIONS = ["assume", "weight", "weights", "keepWeights", "uniform", "json", "names"] as const;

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
  [HAND_OVER]: ["json", "variables"],
} as const satisfies Record<string, readonly (keyof Flags)[]>;

export type Question = keyof typeof QUESTIONS;

export interface QueryTask {
  readonly kind: "query";
  readonly path: string;
  readonly question: Question;
  readonly flags: Flags;
  /** False if `path` is a formula without a proof. */
  readonly isCertified: boolean;
  /** Present if a formula may have to be certified: `path`, or the input of a folder of tables or cubes. */
  readonly options?: RunOptions;
}
