import { z } from "zod";
import type { KeepingProblem } from "../engines/preprocess/kept.ts";
import { InputError } from "../trusted/base/errors.ts";
import type { Input } from "../trusted/kernel/formula/input.ts";
import { READING_FLAGS } from "../trusted/kernel/formula/reading.ts";
import { artifacts, defineStage, type StageReport, type StageServices } from "./api/stage.ts";

/** Lets a pipeline give the flags of a reading as options of its first stage. The planner passes them to the subject. */
export const readingOptions: z.ZodRawShape = Object.fromEntries(
  Object.entries(READING_FLAGS).map(([key, { help, rule: [wanted, holds] }]) => {
    // YAML takes the weight 1 for a number.
    const value = z.unknown().transform((given) => holds(given) ? given : `${given}`).refine(
      holds,
      `expected ${wanted}`,
    );
    return [key, value.optional().describe(help)];
  }),
);

/** Passes on what the reader has said of the user's file. */
export function announced(input: Input, { warn, note }: Pick<StageServices, "warn" | "note">): Input {
  for (const text of input.warnings) warn(text);
  for (const text of input.notes) note(text);
  return input;
}

/** The checker reads the file again for itself, so nothing rests on this copy. */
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
  async run({ subject, outputs, options, record, ...services }): Promise<StageReport> {
    const { problem, userVariables } = announced(await subject.asClauses(), services);
    const kept = options.keep === "all" ? Array.from({ length: userVariables }, (_, index) => index + 1) : options.keep;
    const stray = kept?.find((variable) => variable > userVariables);
    if (stray !== undefined) throw new InputError(`there is no variable ${stray} to keep`, { file: subject.name });
    const formula: KeepingProblem = { ...problem, kept };
    outputs.formula.writeProblem(formula);
    record({ variables: problem.variables, clauses: problem.clauses.count });
    return { type: problem.type };
  },
});
