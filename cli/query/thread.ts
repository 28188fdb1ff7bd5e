/** The thread of `query`. It opens a circuit and prints the answer, both within the limits. */
import type { UserFormula } from "../../engines/query/user_formula.ts";
import type { Needs } from "../../orchestrator/query/certify_for.ts";
import { NoCircuit, openCertificate } from "../../orchestrator/query/open.ts";
import { circuitOf, libraryRemedy, type Opened } from "../../orchestrator/query/opened.ts";
import { Journal, type Listener, secondsSince } from "../../orchestrator/request/journal.ts";
import type { Answer } from "../../orchestrator/request/result.ts";
import { serve } from "../../orchestrator/schedule/serve.ts";
import { Conditioned } from "../../questions/conditions.ts";
import { Queries } from "../../questions/queries.ts";
import { bytesForTables } from "../../stages/tables/handover.ts";
import { fileSink } from "../../system/files.ts";
import { serialise } from "../../system/serialise.ts";
import { DEFAULT_MEMORY } from "../../system/sizes.ts";
import { LimitError } from "../../trusted/base/errors.ts";
import { INPUT_FILE } from "../../trusted/kernel/manifest.ts";
import { CostExceeded } from "../../trusted/links/tables/meter.ts";
import { MOST_BOUNDED_DIGITS } from "../../trusted/queries/table_answers.ts";
import { printable } from "../terminal.ts";
import { printAnswer, type Request } from "./answers.ts";
import { loadSemiring, requireWeightsSettled, weightFlags, weightsFile } from "./flag_readers.ts";
import { commandFor } from "./remedy.ts";
import { HAND_OVER, type QueryTask } from "./table.ts";

/** Runs before the circuit is opened, so that a mistake in a flag is reported without a wait. */
async function readRequest({ question, flags }: QueryTask, warn: (text: string) => void): Promise<Request> {
  const inFile = flags.weights === undefined ? [] : await weightsFile(flags.weights, warn);
  const weights = new Map(inFile);
  for (const [variable, weight] of weightFlags(flags.weight)) {
    // The last flag wins, however an earlier one spells the variable.
    weights.delete(variable);
    weights.set(variable, weight);
  }
  return {
    flags,
    options: {
      assume: flags.assume,
      variables: question === HAND_OVER ? flags.variables?.flatMap((list) => JSON.parse(list)) : flags.variables,
      uniform: flags.uniform,
      weights: weights.size > 0 ? weights : undefined,
      seed: flags.seed,
      digits: flags.digits,
    },
    limit: flags.limit,
    semiring: question === "semiring" ? await loadSemiring(flags.module) : undefined,
  };
}

/** Refuses what does not fit the formula. For a formula, this comes before the search for its circuit. */
function conditionedFor({ question, flags }: QueryTask, { options }: Request, formula: UserFormula): Conditioned {
  const ignoresWeights = question === "backbone" || question === "enumerate" || question === "witness";
  const conditioned = new Conditioned(formula, { ...options, uniform: ignoresWeights || options.uniform });
  requireWeightsSettled(flags, conditioned, formula);
  const printsNames = flags.format === "csv" || (flags.names && question !== "count" && question !== "semiring");
  // Laying out the columns refuses a name that cannot be read.
  if (printsNames) formula.names.columns(formula.listed(options.variables));
  return conditioned;
}

/**
 * The variables that preprocessing must keep. One that is only printed in a model need not be kept, since its
 * definition gives its value back. `best` needs those of `--variables`, since it compares the totals of their values.
 */
function needsOf(task: QueryTask, request: Request, formula: UserFormula): Omit<Needs, "question"> {
  const [{ question, flags }, { options }] = [task, request];
  const conditioned = conditionedFor(task, request, formula);
  const listed = formula.selected(options.variables);
  if (flags.skolem) return { variables: "skolem" };
  const givesModels = question === "sample" || question === "enumerate" || question === "best" ||
    question === "witness";
  const needsListed = question === "best" ? options.variables !== undefined : !givesModels && question !== "count";
  return {
    variables: [
      ...conditioned.assumed.map(Math.abs),
      ...conditioned.uneven(),
      ...needsListed ? listed : [],
    ],
    isRepeatable: givesModels && (question !== "sample" || options.seed !== undefined),
  };
}

/** What can answer a question: only a circuit, or also tables in these numbers. */
function answererOf({ question, flags }: QueryTask): Needs["question"] {
  if (question === "backbone" || question === "sample") return "exact";
  if (question !== "count" && question !== "marginals") return "circuit";
  const mayRound = (flags.digits ?? Infinity) <= MOST_BOUNDED_DIGITS && !(question === "count" && flags.json);
  return mayRound ? "bounded" : "exact";
}

async function openFolder(task: QueryTask, listener: Listener): Promise<Opened> {
  const { path, question, flags } = task;
  const start = performance.now();
  listener({ kind: "started", stage: "check" });
  const opened = await openCertificate(path, {
    jobs: navigator.hardwareConcurrency,
    ...flags,
    remedyFor: question === HAND_OVER
      ? libraryRemedy
      : (formula) => `ask the formula itself: ${commandFor(task, formula)}`,
  });
  for (const text of opened.warnings) listener({ kind: "warning", text });
  listener({ kind: "finished", stage: { name: "check", seconds: secondsSince(start), cached: false } });
  return opened;
}

/** The library gets, beside the reader's remarks, all that the run has said, such as a warning about the cache. */
function withRemarksOf(journal: Journal, opened: Opened): Opened {
  const { notes, warnings } = journal.result({ status: "certified" });
  return { ...opened, notes: [...new Set([...opened.notes, ...notes])], warnings };
}

/** On standard error, which leaves standard output valid as an export, as CSV or as JSON. */
function printNotes({ notes, trusted }: Opened): void {
  for (const text of notes) console.error("note: %s", printable(text));
  for (const text of trusted) console.error("trusted: %s", printable(text));
}

async function answer(task: QueryTask, request: Request, opened: Opened): Promise<void> {
  const output = fileSink(Deno.stdout);
  if (task.question === HAND_OVER) return serialise(opened, output);
  const circuit = circuitOf(opened);
  const { formula } = circuit;
  conditionedFor(task, request, formula);
  const { memory = DEFAULT_MEMORY, jobs = navigator.hardwareConcurrency } = task.flags;
  const queries = new Queries(circuit, opened, { bytes: bytesForTables(memory), jobs });
  await printAnswer(task.question, { ...request, circuit: queries, formula, output });
}

serve(async (task: QueryTask, scheduler, site): Promise<Answer> => {
  const journal = new Journal();
  const listener: Listener = (event) => {
    journal.add(event);
    scheduler(event);
  };
  const request = await readRequest(task, (text) => listener({ kind: "warning", text }));
  async function certified(question: Needs["question"]): Promise<Opened> {
    const { certifyFor } = await import("../../orchestrator/query/certify_for.ts");
    const file = task.isCertified ? `${task.path}/${INPUT_FILE}` : task.path;
    const needs = (formula: UserFormula): Needs => ({ ...needsOf(task, request, formula), question });
    return certifyFor(file, needs, task.options!, { ...site, listener });
  }
  const inFolder = !task.isCertified ? undefined : await openFolder(task, listener).catch((error) => {
    if (!(error instanceof NoCircuit) || task.options === undefined) throw error;
  });
  let opened = inFolder ?? await certified(answererOf(task));
  if ("plan" in opened.lineage && answererOf(task) === "circuit") opened = await certified("circuit");
  opened = withRemarksOf(journal, opened);
  if (task.question !== HAND_OVER) printNotes(opened);
  await answer(task, request, opened).catch(async (error) => {
    // Tables print nothing before they have the whole answer, or all that sampling needs.
    if (!("plan" in opened.lineage && (error instanceof LimitError || error instanceof CostExceeded))) throw error;
    await answer(task, request, await certified("circuit"));
  }).catch((error) => {
    // A reader such as `head` ends an enumeration by going away.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  });
  return { status: "certified" };
});
