/** Runs one stage on its artifacts, and describes what it has left. */
import type { ProofForm } from "../../engines/scpog/forms.ts";
import type { InputArtifact, OutputArtifact, Stage, StageReport } from "../../stages/api/stage.ts";
import { fanOut, type FanOutContext } from "../../stages/fan_out.ts";
import type { EstablishedCounts } from "../check/chain_checker.ts";
import type { Checking, StreamWriter } from "../check/checking.ts";
import { BrokenRing } from "../check/ring.ts";
import { filesUnder, statIfPresent } from "../files.ts";
import { linkSources, type Source, type Step } from "../plan/plan.ts";
import { sizeText } from "../sizes.ts";
import { describeFile, type FileRecord, type StageRecord } from "../store/stage_record.ts";
import { stated } from "../../trusted/kernel/verdict.ts";
import { ArtifactFiles } from "./artifact_files.ts";
import { CACHED_PROOF_BYTES } from "./proof_forms.ts";
import type { PlacedFile, RunSetting } from "./setting.ts";
import { StageHost } from "./stage_services.ts";

/** Stands for the name of the user's file in a cached warning, since the same content may come under another name. */
export const FILE_NAME = "\0";

/** What a stage has of the run around it. */
export interface RunState {
  readonly setting: RunSetting;
  readonly placed: ReadonlyMap<Source, PlacedFile>;
  /** The proofs that can be written in any form, with the one that this run needs. */
  readonly forms: ReadonlyMap<Source, ProofForm>;
  readonly checking?: Checking;
  readonly established: EstablishedCounts;
}

async function describeOutputs(step: Step, folder: string): Promise<Record<string, FileRecord>> {
  const proofs = linkSources(step).map(([, source]) => source);
  const files: Record<string, FileRecord> = {};
  for (const name of filesUnder(folder)) {
    const isProof = step.stage.cached === false || proofs.includes(step.outputs[name.split("/")[0]]);
    files[name] = await describeFile(`${folder}/${name}`, { isProof });
  }
  return files;
}

async function reportOf(step: Step, context: Parameters<Stage["run"]>[0], run: RunState): Promise<StageReport | void> {
  const { setting, established, checking } = run;
  if (step.stage === fanOut) {
    const { runFanOut } = await import("../jobs/fan_out/fan_out.ts");
    return runFanOut({ step, context: context as FanOutContext, setting, established });
  }
  try {
    return await step.stage.run(context);
  } catch (error) {
    // The checker has stopped reading, and its cause is the one to report.
    if (error instanceof BrokenRing) await checking!.conclude();
    throw error;
  }
}

/** `folder` holds the stage's outputs. */
export async function execute(step: Step, folder: string, run: RunState): Promise<StageRecord> {
  const { setting, placed, forms, checking } = run;
  using files = new ArtifactFiles(checking);
  let stream: StreamWriter | undefined;
  using host = new StageHost(setting, () => {
    const waited = Math.floor(stream?.waitedSeconds() ?? 0);
    const what = Object.values(step.outputs).some((source) => forms.has(source)) ? "of proof" : "written";
    return `${sizeText(files.written)} ${what}${waited > 0 ? `, ${waited} s spent waiting for the checker` : ""}`;
  });
  const inputs: Record<string, InputArtifact> = {};
  const outputs: Record<string, OutputArtifact> = {};
  for (const [port, source] of Object.entries(step.inputs)) {
    inputs[port] = files.input(placed.get(source)!.path, placed.get(source)!.name);
  }
  for (const [port, source] of Object.entries(step.outputs)) {
    const [form, { path }] = [forms.get(source), placed.get(source)!];
    if (form !== "binary") outputs[port] = files.output(path, form);
    else outputs[port] = files.stream(path, stream = checking!.streamWriter(), setting.store ? CACHED_PROOF_BYTES : 0);
  }
  checking?.starting(step);
  const report = await reportOf(step, { ...host.services, options: step.options, inputs, outputs }, run) || {};
  stream?.finish();
  for (const [port, { path, form }] of Object.entries(outputs)) {
    if (form !== "binary" && statIfPresent(path) === undefined) throw new Error(`it did not write its output ${port}`);
  }
  const prefix = `${setting.given[0].name}:`;
  return {
    stage: step.stage.name,
    type: report.type,
    parameters: report.parameters && JSON.parse(JSON.stringify(report.parameters)),
    estimate: report.estimate && { status: "uncertified", ...stated(report.estimate) },
    unproved: report.unproved,
    secondChecks: report.secondChecks,
    warnings: host.warnings.map((text) => text.startsWith(prefix) ? `${FILE_NAME}:${text.slice(prefix.length)}` : text),
    notes: host.notes,
    counters: host.counters,
    streamedBytes: stream && files.streamed,
    files: setting.store === undefined ? {} : await describeOutputs(step, folder),
  };
}
