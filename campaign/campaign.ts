/** A whole campaign: plan it, make the runs that are due, and write the results. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { LocalPool } from "../orchestrator/jobs/local_pool.ts";
import type { Pool } from "../orchestrator/jobs/pool.ts";
import { SlurmPool } from "../orchestrator/jobs/slurm/slurm_pool.ts";
import { findProgram } from "../system/programs.ts";
import { DEFAULT_MEMORY } from "../system/sizes.ts";
import { InputError } from "../trusted/base/errors.ts";
import { execute, type Tally } from "./execute.ts";
import { findInstances } from "./instances.ts";
import { lockFolder } from "./lock.ts";
import { describeReasons, planRuns, type Run, shuffled } from "./plan.ts";
import { RecordStore } from "./records.ts";
import type { Results } from "./report/results.ts";
import { isFailure } from "./report/statistics.ts";
import { gatherResults, writeResults } from "./results.ts";
import { selectInstances, selectTools } from "./selection.ts";
import type { Spec } from "./spec.ts";
import { inspectTools } from "./tools.ts";

const REPEATED = "repeated on request";

export interface CampaignOptions {
  readonly out: string;
  readonly tools?: readonly string[];
  readonly instances?: readonly string[];
  /** False to repeat the selected runs whatever their records say. */
  readonly cache?: boolean;
  /** True to make no runs, so that the tools need not be installed. */
  readonly reportOnly?: boolean;
  /** False to leave runs on the cluster for a later call to collect. */
  readonly wait?: boolean;
  readonly signal?: AbortSignal;
  readonly log?: (message: string) => void;
}

export interface Plan {
  /** Every run of the spec. */
  readonly runs: readonly Run[];
  /** The selected runs that have to be made, in order. */
  readonly due: readonly Run[];
  readonly summary: string;
}

/** Writes nothing. */
export async function planCampaign(spec: Spec, options: CampaignOptions): Promise<Plan> {
  const selectedTools = selectTools(Object.keys(spec.tools), options.tools);
  const tools = await inspectTools(spec);
  const unusable = tools.find(({ name, fault }) => fault && selectedTools.has(name) && !options.reportOnly);
  if (unusable) throw unusable.fault;
  const instances = await findInstances(spec, options.out, options.log);
  const selectedInstances = selectInstances(instances.map(({ name }) => name), options.instances);
  const runs = planRuns(spec, { instances, tools, store: new RecordStore(options.out) });
  const selected = runs.filter((run) => selectedTools.has(run.tool) && selectedInstances.has(run.instance));
  if (options.cache === false) { for (const run of selected) run.reason ??= REPEATED; }
  const due = options.reportOnly ? [] : selected.filter((run) => run.reason);
  const scope = selected.length < runs.length ? `${selected.length} of ${runs.length} runs` : `${runs.length} runs`;
  const done = selected.filter((run) => !run.reason);
  const failed = done.filter((run) => isFailure(run.record!.outcome)).length;
  const summary = `${scope}: ${done.length} done${failed > 0 ? ` (${failed} failed; --no-cache repeats runs)` : ""}, ` +
    `${due.length} to make${due.length > 0 ? ` (${describeReasons(due)})` : ""}`;
  return { runs, due: shuffled(due), summary };
}

function poolFor(spec: Spec, { out, wait, log }: CampaignOptions): Pool {
  if (spec.executor === "slurm") {
    if (!findProgram("sbatch")) throw new InputError("the executor is slurm, but sbatch is not on PATH");
    const memoryBytes = Object.values(spec.tools).some(({ pipeline }) => pipeline) ? DEFAULT_MEMORY : undefined;
    return new SlurmPool({ ...spec.slurm, folder: resolve(out, "slurm"), memoryBytes, wait, log });
  }
  const { cores } = spec.limits;
  // Without a limit on cores each run may use them all, and a second one would spoil its time.
  const fitting = cores === undefined ? 1 : Math.max(1, Math.floor(availableParallelism() / cores));
  return new LocalPool({ jobs: spec.jobs ?? fitting });
}

export interface CampaignEnd extends Tally {
  readonly results: Results;
}

export async function runCampaign(spec: Spec, options: CampaignOptions): Promise<CampaignEnd> {
  const { signal = new AbortController().signal, log } = options;
  const out = resolve(options.out);
  using _ = lockFolder(options.out);
  const { runs, due, summary } = await planCampaign(spec, options);
  log?.(summary);
  let tally: Tally = { changes: [], lost: 0, unfinished: due.length };
  if (due.length > 0 && !signal.aborted) {
    const pool = poolFor(spec, options);
    const cancel = (): Promise<void> => pool.cancel();
    signal.addEventListener("abort", cancel);
    try {
      tally = await execute(due, { spec, out, store: new RecordStore(out), pool, signal, log });
    } finally {
      signal.removeEventListener("abort", cancel);
      // After an error, local runs have nobody left to record them. Those on a cluster can still be collected.
      if (spec.executor === "local") await cancel();
    }
  }
  for (const run of runs) if (run.reason === REPEATED) run.reason = undefined;
  const results = gatherResults(spec, runs);
  await writeResults(results, out);
  return { ...tally, results };
}
