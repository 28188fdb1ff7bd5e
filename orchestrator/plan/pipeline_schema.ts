import { z } from "zod";
import { LANGUAGES } from "../../trusted/languages/table.ts";

const problemTypes = z.array(z.enum(["mc", "wmc", "pmc", "pwmc"]));

const plainName = z.string().regex(/^\w[\w-]*$/, "use letters, digits, - and _");

const stageEntry = z.strictObject({
  use: z.string().describe(
    "A built-in stage, or the path of a module from this file, as ./mine.ts or ./mine.ts#export",
  ),
  name: plainName.optional()
    .describe("What --set, inputs and the result call it; the stage's own name if absent"),
  options: z.record(z.string(), z.unknown()).optional(),
  inputs: z.record(z.string(), z.string()).optional()
    .describe("By input, STAGE.OUTPUT; the latest earlier output of the right kind if absent"),
  formats: z.array(z.enum(LANGUAGES.map(({ name }) => name).sort())).optional()
    .describe("The stage is left out for an input of another format"),
}, { error: ({ code }) => code === "invalid_type" ? "write each as { use: NAME }" : undefined });

const alternative = z.strictObject({
  name: plainName,
  accepts: problemTypes.optional().describe("It is left out for problems of other types"),
  after: z.number().min(0).optional().describe("Seconds that the run must have lasted before it starts"),
  leastJobs: z.int().min(1).optional().describe("It is left out if --jobs is less"),
  stages: z.array(stageEntry).min(1),
});

export const pipelineSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1),
  description: z.string().optional(),
  accepts: problemTypes.optional().describe("Problems of other types are refused"),
  limitHint: z.strictObject({ types: problemTypes.optional(), text: z.string() }).optional()
    .describe("Added to the message when a limit is reached on a problem of one of these types"),
  stages: z.array(stageEntry).min(1),
  whenLinear: z.array(stageEntry).min(1).optional()
    .describe(
      "Tried before the other stages on linear constraints that clauses suit badly; gives way if it makes no progress",
    ),
  alternatives: z.array(alternative).min(2).optional().describe("Ways to go on after the stages, side by side"),
});

export type PipelineSpec = z.output<typeof pipelineSchema>;
export type StageEntry = z.output<typeof stageEntry>;
