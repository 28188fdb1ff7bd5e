/** From a request to its subject and its plan, and the choice among the plan's routes. */
import { type ArtifactKind, artifacts } from "../../stages/api/stage.ts";
import { type GivenFile, givenFile, Subject } from "../../stages/api/subject.ts";
import { givenAdvice } from "../../stages/cubes/advice.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { loadPipeline } from "./pipeline.ts";
import { checkFlagsAreUsed, estimates, type Plan, type PlanOptions, planPipeline, type Route } from "./plan.ts";
import { linkKinds, readerOf, type Source } from "./steps.ts";

export interface Prepared {
  readonly request: PlanOptions;
  readonly subject: Subject;
  readonly plan: Plan;
  /** The files from the command line, the subject's among them. */
  readonly files: ReadonlyMap<Source, GivenFile>;
  /** The route to begin with. */
  readonly route: Route;
  /** The problem's type, if the choice of that route has shown it. */
  readonly type?: ProblemType;
}

async function loadFiles(file: string, request: PlanOptions): Promise<Map<ArtifactKind, GivenFile>> {
  const { circuit, randomBits, advice, takeover } = request;
  const paths = new Map([
    [artifacts.input, file],
    [artifacts.givenCircuit, circuit],
    [artifacts.givenBits, randomBits],
    [givenAdvice, advice],
  ]);
  if (paths.values().filter((path) => path === "-").toArray().length > 1) {
    throw new InputError("only one file can come from standard input");
  }
  const files = new Map<ArtifactKind, GivenFile>();
  for (const [kind, path] of paths) {
    if (path === undefined) continue;
    const name = (kind === artifacts.input && takeover?.formula.name) || (path === "-" ? "standard input" : path);
    files.set(kind, await givenFile(name, await loadBytes(path, name)));
  }
  if (takeover === undefined || takeover.formula.digest === files.get(artifacts.input)!.digest) return files;
  throw new Rejection("a stage has changed its copy of the input");
}

/** The first route, or its fallback if the first is for linear constraints and the formula's do not suit it. */
async function chooseRoute({ first }: Plan, subject: Subject): Promise<Pick<Prepared, "route" | "type">> {
  if (!first.isLinear) return { route: first };
  const { suitsLinear } = await import("../../engines/linear/suits.ts");
  const { constraints, type } = (await subject.asConstraints()).problem;
  return { route: constraints !== undefined && suitsLinear(constraints) ? first : first.fallback!, type };
}

/** The side routes whose guards hold. */
export function sideRoutes({ plan, request }: Prepared, type?: ProblemType): Route[] {
  const { takeover, needsExact, proved, jobs = navigator.hardwareConcurrency } = request;
  return plan.side.filter((route) =>
    takeover === undefined && jobs >= (route.leastJobs ?? 1) && !((needsExact || proved) && estimates(route)) &&
    (type === undefined || (route.accepts?.includes(type) ?? true))
  );
}

async function requireRunnable({ steps }: Route, { proved, proof }: PlanOptions): Promise<void> {
  if (proved) {
    (await import("../proved/proofs.ts")).requireCovered(linkKinds(steps));
    (await import("../proved/program.ts")).provedProgram();
  }
  const reader = readerOf(artifacts.certificate, steps);
  if (proof !== "compact" || reader === undefined) return;
  throw new InputError(`the stage ${reader.name} reads the certificate as text, so it cannot go with --proof compact`);
}

/** Reads the user's files, plans the run, holds the flags against the plan and chooses the route to begin with. */
export async function prepare(file: string, request: PlanOptions): Promise<Prepared> {
  const pipeline = await loadPipeline(request.pipeline ?? (request.circuit === undefined ? "exact" : "circuit"));
  const loaded = await loadFiles(file, request);
  const unread = await Subject.of(loaded.get(artifacts.input)!);
  const plan = await planPipeline(pipeline, request, { given: [...loaded.keys()], language: unread.source.language });
  checkFlagsAreUsed(plan);
  const subject = unread.readAs(plan.reading);
  const taken = plan.side.find(({ name }) => name === request.takeover?.route);
  const chosen = taken ? { route: taken } : await chooseRoute(plan, subject);
  await requireRunnable(chosen.route, request);
  const files = new Map(plan.options.given.map((source) => [source, loaded.get(source.kind)!]));
  return { request, subject, plan, files, ...chosen };
}

/** Plans a pipeline without a formula, as if the command line gave each file that the pipeline can take. */
export async function planAlone(name: string): Promise<Plan> {
  const given = [artifacts.input, artifacts.givenCircuit, artifacts.givenBits];
  return planPipeline(await loadPipeline(name), {}, { given });
}
