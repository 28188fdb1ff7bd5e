import { z } from "zod";
import type { KeepingProblem } from "../engines/preprocess/kept.ts";
import { InputError } from "../trusted/base/errors.ts";
import { readInput } from "../trusted/languages/input.ts";
import { DEFAULT_WEIGHTS, READING_FLAGS } from "../trusted/kernel/formula/reading.ts";
import { artifacts, defineStage, type StageReport } from "./api/stage.ts";

/** The options of each stage that reads the user's file. */
export const readingOptions = {
  intBits: z.int().refine(READING_FLAGS.intBits.rule[1]).optional()
    .describe("Gives each unbounded integer of SMT-LIB the signed range of this many bits"),
  ignoreHeader: z.boolean().default(false).describe("Accept fewer clauses or more variables than the header says"),
  defaultWeight: z.literal([...DEFAULT_WEIGHTS, 1]).transform((value) => value === 1 ? "1" : value).optional()
    .describe("What both literals of a variable weigh if others have a w line and it has none"),
};

/** Reads the user's file. The checker reads it again for itself, so nothing rests on this copy. */
export const read = defineStage({
  name: "read",
  summary: "Reads the user's file, whatever its format, as a formula.",
  options: z.object({
    ...readingOptions,
    keep: z.union([z.literal("all"), z.array(z.int().positive())]).optional()
      .describe("The variables that preprocessing must keep for queries: all, or a list of numbers"),
  }),
  inputs: { input: artifacts.input },
  outputs: { formula: artifacts.formula },
  async run({ inputs: { input }, outputs, options, warn, note, record }): Promise<StageReport> {
    const { problem, userVariables, warnings, notes } = await readInput(input.bytes(), {
      file: input.name,
      ...options,
    });
    for (const text of warnings) warn(text);
    for (const text of notes) note(text);
    const kept = options.keep === "all" ? Array.from({ length: userVariables }, (_, index) => index + 1) : options.keep;
    const stray = kept?.find((variable) => variable > userVariables);
    if (stray !== undefined) throw new InputError(`there is no variable ${stray} to keep`, { file: input.name });
    const formula: KeepingProblem = { ...problem, kept };
    outputs.formula.writeProblem(formula);
    record({ variables: problem.variables, clauses: problem.clauses.count });
    return { type: problem.type };
  },
});
