/** Turns a list of entries from a pipeline's YAML into steps: stages with their options, wired to each other. */
import { type ArtifactKind, artifacts, type Stage } from "../../stages/api/stage.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { hasChecker } from "../../trusted/kernel/chain.ts";
import type { RunOptions } from "../request/request.ts";
import type { StageEntry } from "./pipeline_schema.ts";
import { builtInStage, type LoadedStage, loadStage } from "./stage_loader.ts";
import { type Options, resolveOptions } from "./stage_options.ts";
import type { YamlPath } from "./yaml_file.ts";

export interface Entry extends StageEntry {
  /** True if all alternatives have it. */
  readonly isShared?: boolean;
  placeOf(...path: YamlPath): Place;
}

/** One artifact of a run. Each has one such object, so it can be a key. */
export interface Source {
  readonly kind: ArtifactKind;
  /** The stage that makes it, and as which output. Absent for a file from the command line. */
  readonly maker?: { readonly step: Step; readonly port: string };
}

/** A stage in its place in a pipeline. */
export interface Step extends LoadedStage {
  readonly name: string;
  readonly entry: Entry;
  readonly options: Options;
  /** An optional input that nothing supplies is absent. */
  readonly inputs: Readonly<Record<string, Source>>;
  readonly outputs: Readonly<Record<string, Source>>;
  /** The steps whose links lead from the user's file to this step's outputs, itself included if it has a link. */
  readonly chain: readonly Step[];
}

export interface StepOptions extends RunOptions {
  /** The files from the command line. */
  readonly given: readonly Source[];
  /** Where the paths of the user's own stage modules start. */
  readonly folder: string;
  /** Stages that `use` may name besides the built-in ones. */
  readonly stages?: readonly Stage[];
}

export const GIVEN_FLAGS: Readonly<Record<string, string>> = {
  [artifacts.givenCircuit.name]: "--circuit",
  [artifacts.givenBits.name]: "--random-bits",
};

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

function wire(stage: Stage, entry: Entry, given: readonly Source[], steps: readonly Step[]): Step["inputs"] {
  const { placeOf } = entry;
  const ports = stage.checks ? ["chain"] : Object.keys(stage.inputs);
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

function chainToCheck({ inputs, placeOf }: Entry, steps: readonly Step[]): readonly Step[] {
  if (checkedChain(steps)) throw new InputError("a pipeline has only one check", placeOf());
  const name = inputs?.chain;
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

/** The steps whose links the checker is given, or undefined if nothing is checked. */
export function checkedChain(steps: readonly Step[]): readonly Step[] | undefined {
  return steps.find(({ stage }) => stage.checks)?.chain;
}

export function linkKinds(steps: readonly Step[]): string[] {
  return checkedChain(steps)?.map(({ stage }) => stage.link!.kind) ?? [];
}

/** The first step that reads an artifact of this kind. */
export function readerOf(kind: ArtifactKind, steps: readonly Step[]): Step | undefined {
  return steps.find(({ inputs }) => Object.values(inputs).some((source) => source.kind.name === kind.name));
}

async function planStep(entry: Entry, steps: readonly Step[], options: StepOptions): Promise<Step> {
  const { placeOf } = entry;
  const own = options.stages?.find((stage) => stage.name === entry.use);
  const loaded = own ? { stage: own } : await loadStage(entry.use, options.folder, placeOf("use"));
  const { stage } = loaded;
  const name = entry.name ?? stage.name;
  if (!/^\w[\w-]*$/.test(name)) throw new InputError(`give the stage "${name}" a plain name`, placeOf());
  if (steps.some((step) => step.name === name)) {
    throw new InputError(`two stages are named "${name}": give one another name`, placeOf());
  }
  const inputs = wire(stage, entry, options.given, steps);
  const sources = Object.values(inputs);
  const about = sources.find(({ kind }) => kind.name === artifacts.formula.name) ?? sources[0];
  const chain = [...stage.checks ? chainToCheck(entry, steps) : about?.maker?.step.chain ?? []];
  const site = { name, written: entry.options, placeOf: (path: YamlPath) => placeOf("options", ...path) };
  const outputs: Record<string, Source> = {};
  const step: Step = { ...loaded, name, entry, options: resolveOptions(stage, site, options), inputs, outputs, chain };
  for (const [port, kind] of Object.entries(stage.outputs)) outputs[port] = { kind, maker: { step, port } };
  checkLinkDeclaration(step, placeOf());
  if (stage.link !== undefined) chain.push(step);
  return step;
}

/** Any fault in the entries shows here, before anything runs. */
export async function planSteps(entries: readonly Entry[], options: StepOptions): Promise<Step[]> {
  const steps: Step[] = [];
  // Modules load faster together than one by one. One that fails to load is reported below, with its line.
  await Promise.allSettled(entries.map(({ use }) => builtInStage(use)));
  for (const entry of entries) steps.push(await planStep(entry, steps, options));
  return steps;
}
