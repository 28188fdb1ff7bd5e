/** Runs one stage on its artifacts, and records what it has said. */
import type { ProofForm } from "../../engines/scpog/forms.ts";
import type { Detour } from "../../stages/api/detour.ts";
import type { InputArtifact, OutputArtifact, StageServices } from "../../stages/api/stage.ts";
import { newFolder, remove, statIfPresent } from "../../system/files.ts";
import { sizeText } from "../../system/sizes.ts";
import { stated } from "../../trusted/kernel/verdict.ts";
import type { Checking, StreamWriter } from "../check/checking.ts";
import { CACHED_PROOF_BYTES } from "../check/proof_forms.ts";
import { BrokenRing } from "../check/ring.ts";
import type { Source, Step } from "../plan/steps.ts";
import type { StageRecord } from "../store/stage_record.ts";
import { ArtifactFiles } from "./artifact_files.ts";
import type { PlacedFile, Run } from "./run.ts";

/** Stands for the name of the user's file in a cached warning, since the same content may come under another name. */
export const FILE_NAME = "\0";
const REPORT_MILLISECONDS = 100;

/** What a stage needs of the route that it is on. */
export interface Surroundings extends Pick<StageServices, "runner" | "fallback"> {
  readonly run: Run;
  readonly placed: ReadonlyMap<Source, PlacedFile>;
  /** The proofs that can be written in any form, with the one that this run needs. */
  readonly forms: ReadonlyMap<Source, ProofForm>;
  readonly checking?: Checking;
}

/** Passes on at most ten calls a second. */
function throttled<Value>(action: (value: Value) => void): (value: Value) => void {
  let last = -Infinity;
  return (value) => {
    if (performance.now() - last < REPORT_MILLISECONDS) return;
    last = performance.now();
    action(value);
  };
}

export async function execute(step: Step, surroundings: Surroundings): Promise<StageRecord & { detour?: Detour }> {
  const { run, placed, forms, checking, runner, fallback } = surroundings;
  const { subject, jobs, memoryBytes, freshSeed, listener } = run;
  using files = new ArtifactFiles(checking);
  using cleanUp = new DisposableStack();
  let stream: StreamWriter | undefined;
  const inputs: Record<string, InputArtifact> = {};
  const outputs: Record<string, OutputArtifact> = {};
  for (const [port, source] of Object.entries(step.inputs)) inputs[port] = files.input(placed.get(source)!);
  for (const [port, source] of Object.entries(step.outputs)) {
    const [form, { path }] = [forms.get(source), placed.get(source)!];
    if (form !== "binary") outputs[port] = files.output(path, form);
    else outputs[port] = files.stream(path, stream = checking!.streamWriter(), run.keys ? CACHED_PROOF_BYTES : 0);
  }

  const said = { warning: [] as string[], note: [] as string[] };
  const say = (kind: keyof typeof said) => (text: string): void => {
    said[kind].push(text.startsWith(`${subject.name}:`) ? FILE_NAME + text.slice(subject.name.length) : text);
    listener({ kind, text });
  };
  let counters: Record<string, number> | undefined;
  const sendCounters = throttled((counters: Record<string, number>) => listener({ kind: "counters", counters }));
  let scratchFolder: string | undefined;
  const scratch = (): string => scratchFolder ??= cleanUp.adopt(newFolder(run.folder, "scratch"), remove);
  const services: StageServices = {
    ...{ subject, jobs, memoryBytes, freshSeed, runner, fallback, scratch, question: run.question },
    warn: say("warning"),
    note: say("note"),
    record: (more) => sendCounters(counters = { ...counters, ...more }),
    adopt: (processId) => listener({ kind: "child", processId }),
    progress: throttled((text) => {
      const what = Object.values(outputs).some(({ form }) => form) ? "of proof" : "written";
      const waited = Math.floor(stream?.waitedSeconds() ?? 0);
      const wait = waited > 0 ? `, ${waited} s spent waiting for the checker` : "";
      listener({ kind: "progress", text: `${text}, ${sizeText(files.written)} ${what}${wait}` });
    }),
    async tool(command, options) {
      const { runTool } = await import("../jobs/tools.ts");
      return runTool(command, { ...options, directory: scratch(), folder: newFolder(run.folder, "tool"), memoryBytes });
    },
  };

  checking?.starting(step);
  const context = { ...services, options: step.options, inputs, outputs };
  const report = await Promise.try(() => step.stage.run(context)).catch(async (error) => {
    // The checker has stopped reading the proof, and its own cause is the one to report.
    if (error instanceof BrokenRing) await checking!.conclude();
    throw error;
  }) || {};
  if (report.detour === undefined) {
    stream?.finish();
    const missing = Object.entries(outputs).find(([, { path, form }]) => form !== "binary" && !statIfPresent(path));
    if (missing !== undefined) throw new Error(`it did not write its output ${missing[0]}`);
  }
  const { type, parameters, estimate, unproved, secondChecks, detour } = report;
  return {
    ...{ stage: step.stage.name, type, unproved, secondChecks, detour, counters },
    parameters: parameters && JSON.parse(JSON.stringify(parameters)),
    estimate: estimate && stated(estimate),
    warnings: said.warning,
    notes: said.note,
    streamedBytes: stream && files.streamed,
  };
}
