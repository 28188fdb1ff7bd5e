/** Makes runs through a pool, records each as it ends, and tells the user how far it has got. */
import { join } from "node:path";
import { jobPaths } from "../orchestrator/jobs/job_folder.ts";
import type { Pool } from "../orchestrator/jobs/pool.ts";
import { couldNotStart, outcomeOf } from "./outcomes.ts";
import { describeRun, type Run } from "./plan.ts";
import { READING, RECORD_VERSION, type RecordStore, runFolder, type RunRecord } from "./records.ts";
import { duration, figure } from "./report/format.ts";
import { comparableCount, statusText } from "./report/wording.ts";
import type { Spec } from "./spec.ts";
import { commandLine } from "./tools.ts";

export interface Execution {
  readonly spec: Spec;
  /** The campaign's folder, as an absolute path. */
  readonly out: string;
  readonly store: RecordStore;
  readonly pool: Pool;
  /** Once it is aborted, a lost run is the user's doing and gets no record. */
  readonly signal: AbortSignal;
  readonly log?: (line: string) => void;
}

function describeOutcome({ outcome }: RunRecord): string {
  const { count, guarantee } = outcome;
  return `${statusText(outcome)}${count === undefined ? "" : ` ${comparableCount({ count, guarantee })}`}`;
}

function isResult({ usage, outcome }: RunRecord): boolean {
  return usage !== undefined && !couldNotStart(outcome);
}

export interface Tally {
  /** A line for each run whose status or count differs from its earlier record. */
  readonly changes: readonly string[];
  /** How many runs were cancelled by someone else, died with their worker, or could not start to replace a result. */
  readonly lost: number;
  /** How many are still on the cluster, or were not reached. */
  readonly unfinished: number;
}

export async function execute(runs: readonly Run[], execution: Execution): Promise<Tally> {
  const { spec, out, store, pool, signal, log } = execution;
  const changes: string[] = [];
  const start = Date.now();
  let done = 0, lost = 0;

  async function make(run: Run): Promise<void> {
    const { instance, tool, seed, setup, record: old } = run;
    const folder = join(out, runFolder(run));
    const command = commandLine(spec, tool, { instance: run.source.path, out: jobPaths(folder).files, seed });
    const { directory, limits, keepBytes } = spec;
    const ending = await pool.run({ command, folder, directory, limits, keepBytes });
    if (ending.kind === "pending" || (ending.kind === "lost" && signal.aborted)) return;
    const outcome = outcomeOf(spec.tools[tool], ending, folder);
    const { usage, machine } = ending.kind === "lost" ? {} : ending;
    const finished = new Date().toISOString();
    const record: RunRecord = {
      version: RECORD_VERSION,
      instance,
      tool,
      seed,
      setup,
      finished,
      outcome,
      reading: READING,
      usage,
      machine,
    };
    // A run that was lost or could not start says nothing about the tool, so it does not displace a result.
    const stands = !isResult(record) && old !== undefined && isResult(old);
    if (!usage || stands) lost++;
    if (!stands) {
      store.write(record, old);
      run.record = record;
      run.reason = usage ? undefined : "lost last time";
    }
    if (
      !stands && usage && old?.usage && (old.outcome.status !== outcome.status || old.outcome.count !== outcome.count)
    ) {
      changes.push(`${describeRun(run)}: was ${describeOutcome(old)}, now ${describeOutcome(record)}`);
    }
    // The order is shuffled, so the pace so far is a fair guess at the rest.
    const left = (runs.length - ++done) * (Date.now() - start) / 1000 / done;
    const ended = usage ? `${describeOutcome(record)} in ${figure(usage.wallSeconds)} s` : outcome.message;
    log?.(`[${done}/${runs.length}${left > 0 ? `, about ${duration(left)} left` : ""}] ${describeRun(run)}: ${ended}`);
  }

  await Promise.all(runs.map(make));
  return { changes, lost, unfinished: runs.length - done };
}
