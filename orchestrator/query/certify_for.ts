/** Certifies a formula so that its circuit can answer a question. */
import { UserFormula } from "../../engines/query/user_formula.ts";
import { loadPipeline } from "../plan/pipeline.ts";
import { planPipeline, type Route } from "../plan/plan.ts";
import { prepare, type Prepared } from "../plan/prepare.ts";
import { planSteps } from "../plan/steps.ts";
import type { RunOptions } from "../request/request.ts";
import { follow, type Host } from "../run/certify.ts";
import { dryRun } from "../run/dry_run.ts";
import { describeInput, type Opened } from "./opened.ts";

/** The compiler's effort, about two seconds, that a circuit with every variable is worth to a question that needs few. */
const GENERAL_EFFORT = 6e7;

export interface Needs {
  /** Those that the circuit must have, or `skolem` for all and the hidden ones too. */
  readonly variables: readonly number[] | "skolem";
  /** True if the same question must get the same circuit, whatever the cache holds. */
  readonly isRepeatable?: boolean;
  /** What can answer: only a circuit, or also tables in these numbers. */
  readonly question: NonNullable<Host["question"]>;
}

/**
 * The route over clauses. A circuit with every variable answers all later questions from the cache, so that is tried
 * first, and gives way to one with only the variables that are needed.
 */
async function routeFor(prepared: Prepared, { variables, isRepeatable }: Needs, shown: number): Promise<Route> {
  const { plan: { first, options } } = prepared;
  const entriesOf = ({ steps }: Route) => steps.map(({ entry }) => entry);
  if (variables === "skolem") {
    const direct = await planPipeline(await loadPipeline("direct"), {}, {
      given: options.given.map(({ kind }) => kind),
    });
    return { steps: await planSteps(entriesOf(direct.first), options) };
  }
  const keeping = async (keep?: "all" | number[]): Promise<Route> => {
    const own = { ...options, set: keep && { "read.keep": keep } };
    return { steps: await planSteps(entriesOf(first.fallback ?? first), own), options: own };
  };
  const keep = [...new Set(variables)].sort((a, b) => a - b);
  const general = await keeping("all");
  if (keep.length === shown) return general;
  const special = await keeping(keep.length > 0 ? keep : undefined);
  const cachedEffort = async (route: Route): Promise<number | undefined> =>
    (await dryRun(prepared, route)).find(({ name }) => name === "compile")!.counters?.effort;
  const effort = await cachedEffort(general);
  if (effort !== undefined) return isRepeatable && effort > GENERAL_EFFORT ? special : general;
  if (!isRepeatable && await cachedEffort(special) !== undefined) return special;
  return { ...general, afterEffort: GENERAL_EFFORT, fallback: special };
}

/** `needsOf` may refuse the question, before any search. */
export async function certifyFor(
  file: string,
  needsOf: (formula: UserFormula) => Needs,
  options: RunOptions,
  host: Host,
): Promise<Opened> {
  const prepared = await prepare(file, options);
  const { subject, route: first } = prepared;
  const readFor = async ({ isLinear }: Route): ReturnType<typeof describeInput> =>
    describeInput(subject.file.bytes, await (isLinear ? subject.asConstraints() : subject.asClauses()));
  const read = await readFor(first);
  const formula = new UserFormula(read);
  const needs = needsOf(formula);
  const overClauses = await routeFor(prepared, needs, formula.shown.length);
  const planned = first.isLinear ? { ...first, fallback: overClauses } : overClauses;
  const { route, lineage } = await follow({ ...prepared, route: planned }, {
    ...host,
    needsCircuit: true,
    question: needs.question,
  });
  const remedy = "leave out `keep`, or for Skolem literals ask a folder of the pipeline direct";
  return { ...route.isLinear === first.isLinear ? read : await readFor(route), lineage: lineage!, remedy };
}
