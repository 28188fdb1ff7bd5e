import { type ArtifactKind, artifacts, type Stage } from "../../stages/api/stage.ts";
import { givenAdvice } from "../../stages/cubes/advice.ts";
import { sha256 } from "../../trusted/base/digest.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { sourceOf } from "../../trusted/languages/input.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import { hashes, linearVariantOf, linkKinds, planAlternatives, variantsOf } from "./alternatives.ts";
import { loadPipeline, type Pipeline } from "./pipeline.ts";
import { checkFlagsAreUsed, type Plan, planPipeline } from "./plan.ts";
import type { Overrides } from "./stage_options.ts";

/** How to run a pipeline. Each key is the flag of `certify` with that name. */
export interface RunOptions extends Overrides {
  /** A built-in name or the path of a YAML file. */
  readonly pipeline?: string;
  /** The folder to write the certificate to. */
  readonly out?: string;
  /** The form of the certificate's SCPOG proofs; text if absent. */
  readonly proof?: "text" | "compact";
  /** True if the proved checker must give the same count. */
  readonly proved?: boolean;
  readonly jobs?: number;
  /** In bytes. Stages size their tables by it. */
  readonly memory?: number;
  /** False to neither read nor write the stage cache. */
  readonly cache?: boolean;
  readonly randomBits?: string;
  readonly circuit?: string;
}

/** What only our own commands and jobs ask for. */
export interface JobOptions {
  /** The path of the part's advice. */
  readonly advice?: string;
  /** True if an estimate would fail `--require`. */
  readonly needsExact?: boolean;
  /** The one of the pipeline's alternatives to run. If absent, the first, which the others may join. */
  readonly alternative?: string;
  /** Where the first alternative leaves the shared stages' outputs. */
  readonly sharedFolder?: string;
}

export interface GivenFile {
  readonly kind: ArtifactKind;
  /** As the user named it. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The SHA-256 of the bytes. */
  readonly digest: string;
}

export type Request = RunOptions & JobOptions & {
  readonly stages?: readonly Stage[];
  /** The bytes of the formula, if they have been loaded. */
  readonly saved?: Uint8Array;
};

export interface Prepared {
  readonly plan: Plan;
  /** Those of the other alternatives that the flags allow. */
  readonly rivals: readonly Plan[];
  /** In the order of `plan.given`. */
  readonly files: readonly GivenFile[];
}

export function nameOfFile(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Plans a run and reads the user's files. */
export async function prepare(file: string, options: Request): Promise<Prepared> {
  const pipeline = await loadPipeline(options.pipeline ?? (options.circuit === undefined ? "exact" : "circuit"));
  const paths = new Map([[artifacts.input, file]]);
  if (options.circuit !== undefined) paths.set(artifacts.givenCircuit, options.circuit);
  if (options.randomBits !== undefined) paths.set(artifacts.givenBits, options.randomBits);
  if (options.advice !== undefined) paths.set(givenAdvice, options.advice);
  if ([...paths.values()].filter((path) => path === "-").length > 1) {
    throw new InputError("only one file can come from standard input");
  }
  const files: GivenFile[] = [];
  for (const [kind, path] of paths) {
    const name = nameOfFile(path);
    const bytes = (kind === artifacts.input ? options.saved : undefined) ?? await loadBytes(path, name);
    files.push({ kind, name, bytes, digest: await sha256(bytes) });
  }
  const mayRoute = pipeline.whenLinear !== undefined && !options.proved && options.alternative === undefined;
  const format = mayRoute ? await formatOfFile(files[0]) : undefined;
  let plans: readonly Plan[] = await plansFor(pipeline, files, options, format);
  checkFlagsAreUsed(plans, options);
  if (mayRoute && format !== "dimacs") {
    plans = await (await import("./linear_route.ts")).routed(plans, files[0], options);
  }
  const { alternative, needsExact, proved, jobs = navigator.hardwareConcurrency } = options;
  const plan = plans.find(({ pipeline }) => pipeline.alternative?.name === alternative) ?? plans[0];
  await requireRunnable(plan, options);
  const rivals = plans.slice(alternative === undefined ? 1 : plans.length)
    .filter((rival) => jobs >= rival.pipeline.alternative!.leastJobs && !((needsExact || proved) && hashes(rival)));
  return { plan, rivals, files };
}

/** It unpacks the whole file, so ask once. */
async function formatOfFile({ bytes, name }: GivenFile): Promise<string> {
  return (await sourceOf(bytes, name)).language.name;
}

export async function plansFor(
  pipeline: Pipeline,
  files: readonly GivenFile[],
  options: Request,
  known?: string,
): Promise<Plan[]> {
  const byFormat = variantsOf(pipeline).some(({ stages }) => stages.some(({ formats }) => formats !== undefined));
  const format = byFormat ? known ?? await formatOfFile(files[0]) : undefined;
  return planAlternatives(pipeline, { ...options, given: files.map(({ kind }) => kind), format });
}

async function requireRunnable(plan: Plan, options: Request): Promise<void> {
  if (options.proved) {
    (await import("../proved/proofs.ts")).requireCovered(linkKinds(plan));
    (await import("../proved/program.ts")).provedProgram();
  }
  const reader = plan.steps.find(({ inputs }) =>
    Object.values(inputs).some(({ kind }) => kind.name === artifacts.certificate.name)
  );
  if (options.proof === "compact" && reader !== undefined) {
    throw new InputError(
      `the stage ${reader.name} reads the certificate as text, so it cannot go with --proof compact`,
    );
  }
}

/** Plans a pipeline without a formula, as if the command line gave each file that the pipeline can take. */
export async function planAlone(name: string): Promise<Plan[]> {
  const given = [artifacts.input, artifacts.givenCircuit, artifacts.givenBits];
  const pipeline = await loadPipeline(name);
  const plans = await planAlternatives(pipeline, { given });
  if (pipeline.whenLinear !== undefined) await planPipeline(linearVariantOf(plans[0].pipeline), { given });
  return plans;
}
