import { basename } from "node:path";
import type { CampaignOptions } from "../../campaign/campaign.ts";
import type { Spec } from "../../campaign/spec.ts";
import { COMMON } from "../../orchestrator/request/options.ts";
import { EXIT_CODES } from "../../orchestrator/request/result.ts";
import { oneOf } from "../../system/options.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { defineCommand } from "../command.ts";
import { print, printable } from "../terminal.ts";

const INTERRUPTED = 130;
const MOST_SEEDS = 1_000_000;

const FLAGS = {
  "out": { value: "DIR", help: "Where the results go (default: NAME-results for NAME.yaml)" },
  "corpus": { value: "FOLDER", help: "Where the spec's instances and expected counts are" },
  "tool": { value: "A,B", repeated: true, help: "Run only these tools now" },
  "instance": { value: "PATTERN", repeated: true, help: "Run only instances with this in their name, or this glob" },
  "seed": { value: "N,M-K", help: "These seeds in place of the spec's" },
  timeout: { ...COMMON.timeout, help: "This time limit in place of the spec's" },
  memory: { ...COMMON.memory, help: "This memory limit in place of the spec's" },
  jobs: { ...COMMON.jobs, help: "Runs at once" },
  executor: { value: "local|slurm", help: "Where the runs are made", rule: oneOf("local", "slurm") },
  noWait: { help: "Submit to Slurm, collect what has ended, and leave" },
  dryRun: { help: "List the runs that would be made, each with its reason" },
  noCache: { help: "Repeat runs that are done" },
  reportOnly: { help: "Make no runs; write the results again from the records" },
  "strict": { help: "Exit with 1 if any run has failed" },
  "quiet": { help: "No progress" },
} as const;

function parseSeeds(text: string): number[] {
  return text.split(",").flatMap((part) => {
    const [, first, last = first] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(part.trim()) ?? [];
    const length = +last - +first + 1;
    if (length >= 1 && length <= MOST_SEEDS) return Array.from({ length }, (_, offset) => +first + offset);
    throw new InputError(`--seed wants numbers or ranges, as 1,2 or 1-5, not "${text}"`);
  });
}

function printLines(lines: readonly string[]): void {
  print(lines.map(printable).join("\n"));
}

async function printPlan(spec: Spec, options: CampaignOptions): Promise<number> {
  const { planCampaign } = await import("../../campaign/campaign.ts");
  const { describeRun } = await import("../../campaign/plan.ts");
  const { due, summary } = await planCampaign(spec, options);
  printLines([...due.map((run) => `${describeRun(run)}: ${run.reason}`), summary]);
  return 0;
}

async function runAndPrint(spec: Spec, options: CampaignOptions, strict: boolean): Promise<number> {
  const { runCampaign } = await import("../../campaign/campaign.ts");
  const { summaryLines } = await import("../../campaign/report/summary.ts");
  const interruption = new AbortController();
  // A second Ctrl-C does not wait for the results to be written.
  const interrupt = (): void => interruption.signal.aborted ? Deno.exit(INTERRUPTED) : interruption.abort();
  for (const name of ["SIGINT", "SIGTERM"] as const) Deno.addSignalListener(name, interrupt);
  const { results, changes, lost, unfinished } = await runCampaign(spec, { ...options, signal: interruption.signal });
  printLines([
    ...summaryLines(results),
    "",
    ...changes.map((change) => `Changed: ${change}`),
    ...lost > 0 ? [`Runs lost: ${lost}. The same command makes them again.`] : [],
    ...unfinished > 0 ? [`Runs unfinished: ${unfinished}. The same command goes on from here.`] : [],
    `Report: ${options.out}/report.html`,
  ]);
  if (interruption.signal.aborted) return INTERRUPTED;
  const refuted = results.disagreements.some(({ certain }) => certain) ||
    results.runs.some(({ status }) => status === "rejected");
  const unmet = strict && (lost > 0 || results.tools.some(({ failures }) => failures > 0));
  return refuted || unmet ? EXIT_CODES.rejected : lost > 0 ? EXIT_CODES.failed : 0;
}

export const command = defineCommand({
  summary: "Runs pipelines and outside tools over many instances, and writes a table and a report.",
  operands: ["SPEC.yaml"],
  flags: FLAGS,
  async run([file], flags): Promise<number> {
    const { corpus, executor, seed, timeout: seconds, memory: memoryBytes, jobs } = flags;
    const overrides = {
      corpus,
      executor,
      seeds: seed === undefined ? undefined : parseSeeds(seed),
      seconds,
      memoryBytes,
      jobs,
    };
    const spec = await (await import("../../campaign/spec.ts")).loadSpec(file, overrides);
    if (flags.noWait && spec.executor !== "slurm") throw new InputError("--no-wait needs --executor slurm");
    const log = flags.quiet ? undefined : (line: string): void => console.error("%s", printable(line));
    const options = {
      out: flags.out ?? `${basename(file).replace(/\.ya?ml$/, "")}-results`,
      tools: flags.tool,
      instances: flags.instance,
      cache: !flags.noCache,
      reportOnly: flags.reportOnly,
      wait: !flags.noWait,
      log,
    };
    return flags.dryRun ? printPlan(spec, options) : runAndPrint(spec, options, flags.strict === true);
  },
});
