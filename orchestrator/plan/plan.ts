/** The plan is all that may happen in a run. A pipeline's `stages`, `whenLinear` and `alternatives` become its routes. */
import type { ArtifactKind, Stage } from "../../stages/api/stage.ts";
import { readingOptions } from "../../stages/read.ts";
import { InputError } from "../../trusted/base/errors.ts";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { type ReadingFlags, readingIn } from "../../trusted/kernel/formula/reading.ts";
import type { Language } from "../../trusted/languages/language.ts";
import type { Request } from "../request/request.ts";
import type { Pipeline } from "./pipeline.ts";
import type { StageEntry } from "./pipeline_schema.ts";
import { type Entry, GIVEN_FLAGS, linkKinds, planSteps, type Step, type StepOptions } from "./steps.ts";
import type { YamlPath } from "./yaml_file.ts";

/** Stages that run one after another, from the user's file to an answer. */
export interface Route {
  /** That of the pipeline's alternative, if it has any. */
  readonly name?: string;
  readonly steps: readonly Step[];
  /** What its steps were planned with, if not the plan's options. */
  readonly options?: StepOptions;
  /** True if it is only for linear constraints that clauses suit badly. */
  readonly isLinear?: boolean;
  readonly accepts?: readonly ProblemType[];
  readonly leastJobs?: number;
  /** Seconds that the run must have lasted before a side route starts. */
  readonly after?: number;
  /** What runs if this route does not suit the formula, reaches a limit of its own, or gives way. */
  readonly fallback?: Route;
  /** What the user is told when it does. */
  readonly fallbackNote?: string;
  /** The effort of search after which it gives way. */
  readonly afterEffort?: number;
}

export interface Plan {
  readonly pipeline: Pipeline;
  /** Runs at once, in the command's own process. */
  readonly first: Route;
  /** Each runs beside the first, in a process. They are listed from the strongest to the weakest. */
  readonly side: readonly Route[];
  readonly reading: ReadingFlags;
  /** What its steps were planned with. */
  readonly options: StepOptions;
}

export interface PlanOptions extends Request {
  /** Stages that the pipeline's `use` may name besides the built-in ones. They are never cached. */
  readonly stages?: readonly Stage[];
}

/** Every route, in the order in which they may start. */
export function routesOf({ first, side }: Pick<Plan, "first" | "side">): Route[] {
  return [first, ...first.fallback ? routesOf({ first: first.fallback, side }) : side];
}

function hashes({ steps }: Route): boolean {
  return linkKinds(steps).includes("approx");
}

/** True if its count is certified only within an epsilon. */
export function estimates(route: Route): boolean {
  return hashes(route) || route.steps.some(({ stage, options }) => stage.link?.kind === "tables" && options.bounded);
}

function checkAlternatives({ alternatives = [], placeOf }: Pipeline, routes: readonly Route[]): void {
  const refuse = (index: number, key: string, cause: string): never => {
    throw new InputError(cause, placeOf(["alternatives", index, key]));
  };
  alternatives.forEach((alternative, index) => {
    const { name } = alternative;
    const earlier = routes.slice(0, index);
    const guard = (["accepts", "after", "leastJobs"] as const).find((key) => alternative[key] !== undefined);
    if (index === 0 && guard) refuse(0, guard, `the first alternative always runs, so it can have no ${guard}`);
    if (earlier.some((other) => other.name === name)) refuse(index, "name", `two alternatives are named "${name}"`);
    if (!hashes(routes[index])) return;
    if (index === 0) refuse(0, "name", "the first alternative always runs, so it cannot hash");
    if (earlier.some(hashes)) {
      refuse(index, "name", "only one alternative may hash: the quicker of two draws misses more often");
    }
  });
}

/** Refuses a flag that no route would use, since one that is silently ignored misleads. */
export function checkFlagsAreUsed(plan: Plan): void {
  const { pipeline, options } = plan;
  const steps = routesOf(plan).flatMap((route) => route.steps);
  const unused = (flag: string): InputError => new InputError(`the pipeline ${pipeline.name} has no use for ${flag}`);
  for (const option of ["epsilon", "delta"] as const) {
    if (options[option] !== undefined && !steps.some((step) => option in step.options)) throw unused(`--${option}`);
  }
  for (const source of options.given) {
    const flag = GIVEN_FLAGS[source.kind.name];
    if (flag && !steps.some(({ inputs }) => Object.values(inputs).includes(source))) throw unused(flag);
  }
  for (const target of Object.keys(options.set ?? {})) {
    if (steps.some(({ name }) => target.startsWith(`${name}.`))) continue;
    const names = [...new Set(steps.map(({ name }) => name))].join(", ");
    throw new InputError(`--set ${target}: write STAGE.OPTION=VALUE, where STAGE is one of ${names}`);
  }
}

/** The file is read once for all routes. A flag overrides what the pipeline's YAML says, as `--set` does. */
function readingOf(routes: readonly Route[], request: PlanOptions): ReadingFlags {
  const steps = routes.flatMap((route) => route.steps);
  const reading: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(readingOptions)) {
    // A user's stage may have an option of the same name that means something else.
    const readers = steps.filter(({ stage, options }) => stage.options?.shape[key] === schema && key in options);
    const set = readers.filter(({ name }) => Object.hasOwn(request.set ?? {}, `${name}.${key}`));
    const values = (chosen: readonly Step[]): unknown[] => chosen.map(({ options }) => options[key]);
    const given = [...values(set), request[key as keyof ReadingFlags] || undefined].filter((one) => one !== undefined);
    const distinct = [...new Set(given.length > 0 ? given : values(readers))];
    if (distinct.length > 1) throw new InputError(`${key} is given as both ${distinct.join(" and ")}: keep one`);
    reading[key] = distinct[0];
  }
  return readingIn(reading);
}

/** `given` are the kinds of the files from the command line. Without a `language`, no stage or route is left out. */
export async function planPipeline(
  pipeline: Pipeline,
  request: PlanOptions,
  { given, language }: { readonly given: readonly ArtifactKind[]; readonly language?: Language },
): Promise<Plan> {
  const options = { ...request, given: given.map((kind) => ({ kind })), folder: pipeline.folder };
  const entriesAt = (path: YamlPath, written: readonly StageEntry[]): Entry[] =>
    written.map((entry, index): Entry => ({
      ...entry,
      placeOf: (...rest) => pipeline.placeOf([...path, index, ...rest]),
    }))
      .filter(({ formats }) => !language || (formats?.includes(language.name) ?? true));
  const shared = entriesAt(["stages"], pipeline.stages).map((entry) => ({ ...entry, isShared: true }));
  const routes: Route[] = [];
  for (const [index, { stages, ...guards }] of (pipeline.alternatives ?? [{ stages: [] }]).entries()) {
    const entries = [...shared, ...entriesAt(["alternatives", index, "stages"], stages)];
    routes.push({ accepts: pipeline.accepts, ...guards, steps: await planSteps(entries, options) });
  }
  checkAlternatives(pipeline, routes);
  let [first, ...side] = routes;
  // The proved checker does not cover the link `linear`.
  if (pipeline.whenLinear && (!language || language.mayBeLinear) && !request.proved) {
    const steps = await planSteps(entriesAt(["whenLinear"], pipeline.whenLinear), options);
    const fallbackNote = "the linear route gave way to clauses";
    first = { ...first, name: first.name && "linear", steps, isLinear: true, fallback: first, fallbackNote };
  }
  return { pipeline, first, side, options, reading: readingOf(routesOf({ first, side }), request) };
}
