/** The campaign file: its schema, and what it says once its paths and sizes are worked out. */
import { basename, dirname, resolve } from "node:path";
import { z } from "zod";
import type { Limits } from "../orchestrator/jobs/pool.ts";
import { readYaml, validate, type YamlPath } from "../orchestrator/plan/yaml_file.ts";
import { parseSize } from "../system/sizes.ts";
import { InputError, type Place } from "../trusted/base/errors.ts";
import { isCount } from "./report/counts.ts";

const COMMAND_KEYS = ["answer", "exitCodes", "tolerance", "programs"] as const;
const PIPELINE_KEYS = ["set", "delta"] as const;

function demandGroup(pattern: string, context: z.RefinementCtx): void {
  try {
    // With an empty alternative it matches anything, and the match has a place for each group.
    if (new RegExp(`${pattern}|`).exec("")!.length < 2) context.addIssue("put the count in a group, as in (\\d+)");
  } catch (error) {
    context.addIssue((error as SyntaxError).message);
  }
}

const size = z.union([z.string(), z.int().nonnegative()]);
const positive = z.int().positive();

const toolSchema = z.strictObject({
  pipeline: z.string().optional().describe("A built-in pipeline, or a YAML file"),
  set: z.record(z.string(), z.unknown()).optional().describe("Options of the pipeline, by STAGE.OPTION"),
  epsilon: z.number().positive().max(1e9).optional().describe("The count is within a factor of 1 + epsilon"),
  delta: z.number().positive().optional().describe("The chance that the pipeline's count is not"),
  command: z.array(z.union([z.string(), z.number()], 'put each word in quotes, as "{instance}"')).min(1).optional()
    .describe("A program and its arguments, with {instance}, {out}, {seed}, {seconds} and {cores} filled in"),
  answer: z.string().superRefine(demandGroup).optional().describe("A regular expression whose group is the count"),
  exitCodes: z.array(z.int()).optional().describe("The exit codes after which an answer is believed"),
  tolerance: z.number().nonnegative().max(1).optional().describe("The relative error of a floating-point count"),
  programs: z.array(z.string()).optional().describe("Other programs that the command calls"),
}).superRefine((tool, context) => {
  const refuse = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", message, path });
  if ((tool.pipeline === undefined) === (!tool.command)) return refuse("give either a pipeline or a command");
  for (const key of tool.command ? PIPELINE_KEYS : COMMAND_KEYS) {
    if (key in tool) refuse(`only a ${tool.command ? "pipeline" : "command"} has this key`, key);
  }
  if (tool.command?.join().includes("{instance}") === false) refuse(`give it the file, as "{instance}"`, "command");
});

export const campaignSchema = z.strictObject({
  version: z.literal(1).optional(),
  name: z.string().optional().describe("The report's title"),
  corpus: z.string().optional().describe("The folder where instances and expected start"),
  instances: z.array(z.union([
    z.string(),
    z.strictObject({ file: z.string(), expected: z.union([z.string(), z.number()]).optional() }),
  ], "write a file, a glob, or { file, expected }")).min(1).describe("Files or globs"),
  expected: z.string().optional().describe("A TSV or CSV file with the columns file and count"),
  tools: z.record(z.string(), toolSchema).refine((tools) => Object.keys(tools).length > 0, "name at least one"),
  seeds: z.array(z.int().nonnegative()).min(1).optional().describe("Each tool runs once for each"),
  limits: z.strictObject({
    seconds: z.number().positive().describe("Wall time of a run"),
    memory: size.optional().describe("Resident memory of all its processes, as 8G"),
    cores: positive.optional(),
    output: size.optional().describe("What it may print"),
  }),
  jobs: positive.optional().describe("Local runs at once"),
  keep: size.optional().describe("Larger proofs are dropped once they are measured"),
  executor: z.enum(["local", "slurm"]).optional(),
  slurm: z.strictObject({
    options: z.array(z.string()).optional().describe("Added to sbatch"),
    maxTasks: positive.optional().describe("The most tasks at once, queued ones included"),
    jobs: positive.optional().describe("The most tasks that run at once"),
  }).optional(),
});

type Written = z.output<typeof campaignSchema>;
export type ToolDefinition = z.output<typeof toolSchema>;

export interface Spec extends Pick<Written, "tools" | "expected" | "seeds" | "jobs" | "slurm"> {
  readonly name: string;
  /** The spec's folder and the instances', as absolute paths. */
  readonly directory: string;
  readonly corpus: string;
  readonly instances: readonly { readonly file: string; readonly expected?: string; readonly place: Place }[];
  readonly limits: Limits & { readonly seconds: number };
  readonly keepBytes?: number;
  readonly executor: "local" | "slurm";
  placeOf(path: YamlPath): Place;
}

/** What the command line says in place of the spec. */
export type Overrides = Partial<
  Pick<Spec, "corpus" | "seeds" | "jobs" | "executor"> & Pick<Limits, "seconds" | "memoryBytes">
>;

function expectedCount(written: string | number | undefined, place: Place): string | undefined {
  if (typeof written === "number" && !Number.isSafeInteger(written)) {
    throw new InputError("expected: put the count in quotes, or YAML rounds it", place);
  }
  if (written === undefined || isCount(`${written}`)) return written?.toString();
  throw new InputError(`expected: "${written}" is not a count such as 18 or 13/25`, place);
}

export async function loadSpec(path: string, overrides: Overrides = {}): Promise<Spec> {
  const file = await readYaml(path, "command");
  const { name, corpus = ".", instances, limits, keep, ...written } = validate(file, campaignSchema);
  const { placeOf } = file;
  // A tool's name is also a folder's.
  const odd = Object.keys(written.tools).find((tool) => !/^\w[\w.+-]{0,63}$/.test(tool));
  if (odd !== undefined) {
    throw new InputError(
      `a tool's name is made of letters, digits and . + - _, unlike "${odd}"`,
      placeOf(["tools", odd]),
    );
  }
  const bytes = (text: string | number | undefined, ...where: string[]): number | undefined => {
    try {
      return text === undefined ? undefined : parseSize(`${text}`, where.at(-1)!);
    } catch (error) {
      throw new InputError((error as InputError).message, placeOf(where));
    }
  };
  const directory = dirname(resolve(path));
  const seeds = overrides.seeds ?? written.seeds;
  return {
    ...written,
    name: name ?? basename(path),
    directory,
    corpus: overrides.corpus === undefined ? resolve(directory, corpus) : resolve(overrides.corpus),
    instances: instances.map((entry, index) => {
      const place = placeOf(["instances", index]);
      if (typeof entry === "string") return { file: entry, place };
      return { file: entry.file, expected: expectedCount(entry.expected, place), place };
    }),
    seeds: seeds && [...new Set(seeds)],
    limits: {
      seconds: overrides.seconds ?? limits.seconds,
      memoryBytes: overrides.memoryBytes ?? bytes(limits.memory, "limits", "memory"),
      cores: limits.cores,
      outputBytes: bytes(limits.output, "limits", "output"),
    },
    keepBytes: bytes(keep, "keep"),
    jobs: overrides.jobs ?? written.jobs,
    executor: overrides.executor ?? written.executor ?? "local",
    slurm: { ...written.slurm, jobs: overrides.jobs ?? written.slurm?.jobs },
    placeOf,
  };
}
