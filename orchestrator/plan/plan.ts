import { type ArtifactKind, artifacts, type Stage } from "../../stages/api/stage.ts";
import { check } from "../../stages/check.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { hasChecker } from "../../trusted/kernel/chain.ts";
import type { Pipeline } from "./pipeline.ts";
import type { StageEntry } from "./pipeline_schema.ts";
import { builtInStage, type LoadedStage, loadStage } from "./stage_loader.ts";
import { type Options, type Overrides, resolveOptions } from "./stage_options.ts";
import type { YamlPath } from "./yaml_file.ts";

/** One artifact of a run. Each has one such object, so it can be a key. */
export interface Source {
  readonly kind: ArtifactKind;
  /** The stage that makes it, and as which output. Absent for a file from the command line. */
  readonly maker?: { readonly step: Step; readonly port: string };
}

/** A stage in its place in a pipeline. */
export interface Step extends LoadedStage {
  readonly name: string;
  /** Of its entry among the pipeline's stages. */
  readonly index: number;
  readonly options: Options;
  /** An optional input that nothing supplies is absent. */
  readonly inputs: Readonly<Record<string, Source>>;
  readonly outputs: Readonly<Record<string, Source>>;
  /** The steps whose links lead from the user's file to this step's outputs, itself included if it has a link. */
  readonly chain: readonly Step[];
}

export interface Plan {
  readonly pipeline: Pipeline;
  /** The files from the command line. */
  readonly given: readonly Source[];
  readonly steps: readonly Step[];
}

export interface PlanOptions extends Overrides {
  /** The kinds that the command line supplies. */
  readonly given: readonly ArtifactKind[];
  /** If absent, no stage is left out. */
  readonly format?: string;
  /** Stages that `use` may name besides the built-in ones. */
  readonly stages?: readonly Stage[];
}

const GIVEN_FLAGS: Readonly<Record<string, string>> = {
  [artifacts.givenCircuit.name]: "--circuit",
  [artifacts.givenBits.name]: "--random-bits",
};

type PlaceOf = (...path: YamlPath) => Place;

function namedSource(reference: string, kind: ArtifactKind, steps: readonly Step[], place: Place): Source {
  const [name, port] = reference.split(/\.(.*)/s);
  const step = steps.find((earlier) => earlier.name === name);
  if (step === undefined) throw new InputError(`no earlier stage is named "${name}"`, place);
  const source = Object.values(step.outputs)
    .find(({ maker, kind: made }) => port === undefined ? made.name === kind.name : maker!.port === port);
  if (source === undefined) {
    const outputs = Object.keys(step.outputs).join(", ") || "none";
    throw new InputError(`${name} has no output "${port ?? kind.name}"; it has ${outputs}`, place);
  }
  if (source.kind.name === kind.name) return source;
  throw new InputError(`${reference} is of the kind ${source.kind.name}, but ${kind.name} is wanted`, place);
}

function wire(stage: Stage, entry: StageEntry, { given, steps }: Plan, placeOf: PlaceOf): Step["inputs"] {
  const ports = stage === check ? ["chain"] : Object.keys(stage.inputs);
  for (const port of Object.keys(entry.inputs ?? {})) {
    if (ports.includes(port)) continue;
    const cause = `${stage.name} has no input "${port}"; it has ${ports.join(", ") || "none"}`;
    throw new InputError(cause, placeOf("inputs", port));
  }
  const available = [...given, ...steps.flatMap((step) => Object.values(step.outputs))];
  const inputs: Record<string, Source> = {};
  for (const [port, kind] of Object.entries(stage.inputs)) {
    const reference = entry.inputs?.[port];
    const source = reference === undefined
      ? available.findLast((candidate) => candidate.kind.name === kind.name)
      : namedSource(reference, kind, steps, placeOf("inputs", port));
    if (source !== undefined) inputs[port] = source;
    else if (!("optional" in kind)) {
      const flag = GIVEN_FLAGS[kind.name];
      const need = flag ? `${flag} FILE` : `an artifact of the kind ${kind.name}, which no earlier stage makes`;
      throw new InputError(`${stage.name} needs ${need}`, placeOf());
    }
  }
  return inputs;
}

function chainToCheck(entry: StageEntry, steps: readonly Step[], placeOf: PlaceOf): readonly Step[] {
  if (steps.some(({ stage }) => stage === check)) throw new InputError("a pipeline has only one check", placeOf());
  const name = entry.inputs?.chain;
  if (name === undefined) return steps.findLast(({ stage }) => stage.link !== undefined)?.chain ?? [];
  const step = steps.find((earlier) => earlier.name === name);
  if (step === undefined) throw new InputError(`no earlier stage is named "${name}"`, placeOf("inputs", "chain"));
  return step.chain;
}

function checkLinkDeclaration(step: Step, place: Place): void {
  const { name, link } = step.stage;
  if (link === undefined) return;
  if (!hasChecker(link.kind)) {
    throw new InputError(`${name} declares a link of the kind "${link.kind}", for which there is no checker`, place);
  }
  for (const reference of Object.values(link.files)) {
    const [side, port] = reference.split(".") as ["inputs" | "outputs", string];
    if (!step.stage[side]?.[port]) {
      throw new InputError(`the link of ${name} names ${reference}, which it lacks`, place);
    }
  }
}

/** By role, the artifacts that form a step's link. */
export function linkSources(step: Step): [role: string, source: Source][] {
  return Object.entries(step.stage.link?.files ?? {}).flatMap(([role, reference]) => {
    const [side, port] = reference.split(".") as ["inputs" | "outputs", string];
    return step[side][port] === undefined ? [] : [[role, step[side][port]]];
  });
}

async function planStep(plan: Plan, index: number, options: PlanOptions): Promise<Step> {
  const { pipeline, steps } = plan;
  const entry = pipeline.stages[index];
  const placeOf: PlaceOf = (...path) => pipeline.placeOf(["stages", index, ...path]);
  const own = options.stages?.find((stage) => stage.name === entry.use);
  const loaded = own ? { stage: own } : await loadStage(entry.use, pipeline.folder, placeOf("use"));
  const { stage } = loaded;
  const name = entry.name ?? stage.name;
  if (!/^\w[\w-]*$/.test(name)) throw new InputError(`give the stage "${name}" a plain name`, placeOf());
  if (steps.some((step) => step.name === name)) {
    throw new InputError(`two stages are named "${name}": give one another name`, placeOf());
  }
  const inputs = wire(stage, entry, plan, placeOf);
  const sources = Object.values(inputs);
  const about = sources.find(({ kind }) => kind.name === artifacts.formula.name) ?? sources[0];
  const chain = [...stage === check ? chainToCheck(entry, steps, placeOf) : about?.maker?.step.chain ?? []];
  const site = { name, written: entry.options, placeOf: (path: YamlPath) => placeOf("options", ...path) };
  const outputs: Record<string, Source> = {};
  const step: Step = { ...loaded, name, index, options: resolveOptions(stage, site, options), inputs, outputs, chain };
  for (const [port, kind] of Object.entries(stage.outputs)) outputs[port] = { kind, maker: { step, port } };
  checkLinkDeclaration(step, placeOf());
  if (stage.link !== undefined) chain.push(step);
  return step;
}

/** Refuses what the command line says in vain, since a flag that is silently ignored misleads. */
export function checkFlagsAreUsed(plans: readonly Plan[], options: Overrides): void {
  const [{ pipeline, given }] = plans;
  const steps = plans.flatMap((plan) => plan.steps);
  const unused = (flag: string): InputError => new InputError(`the pipeline ${pipeline.name} has no use for ${flag}`);
  for (const option of ["epsilon", "delta"] as const) {
    if (options[option] !== undefined && !steps.some((step) => option in step.options)) throw unused(`--${option}`);
  }
  const taken = steps.flatMap(({ inputs }) => Object.values(inputs)).filter(({ maker }) => maker === undefined);
  for (const { kind } of given) {
    const flag = GIVEN_FLAGS[kind.name];
    if (flag && !taken.some((source) => source.kind === kind)) throw unused(flag);
  }
  for (const target of Object.keys(options.set ?? {})) {
    if (steps.some(({ name }) => target.startsWith(`${name}.`))) continue;
    const names = [...new Set(steps.map(({ name }) => name))].join(", ");
    throw new InputError(`--set ${target}: write STAGE.OPTION=VALUE, where STAGE is one of ${names}`);
  }
}

/** Loads a pipeline's stages, settles their options and wires them. Any fault shows here, before anything runs. */
export async function planPipeline(pipeline: Pipeline, options: PlanOptions): Promise<Plan> {
  const steps: Step[] = [];
  const plan = { pipeline, given: options.given.map((kind) => ({ kind })), steps };
  // Modules load faster together than one by one. A fault shows below, in its place.
  await Promise.allSettled(pipeline.stages.map(({ use }) => builtInStage(use)));
  for (const [index, { formats }] of pipeline.stages.entries()) {
    if (options.format && formats && !formats.includes(options.format as "opb")) continue;
    steps.push(await planStep(plan, index, options));
  }
  return plan;
}
