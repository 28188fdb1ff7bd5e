import type { ProofForm } from "../../engines/scpog/forms.ts";
import { artifacts, type SecondCheck } from "../../stages/api/stage.ts";
import { check } from "../../stages/check.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { isWeighted, type ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { deliverCertificate, gatherCertificate } from "../check/certificate_folder.ts";
import type { EstablishedCounts } from "../check/chain_checker.ts";
import { Checking } from "../check/checking.ts";
import { attempt, filesUnder, remove, statIfPresent } from "../files.ts";
import { linkSources, type Source, type Step } from "../plan/plan.ts";
import { readingOf } from "../plan/reading.ts";
import type { StageRecord } from "../store/stage_record.ts";
import { execute, FILE_NAME, type RunState } from "./execute.ts";
import { secondsSince } from "./journal.ts";
import { CACHED_PROOF_BYTES, convertProof, isText, proofOf } from "./proof_forms.ts";
import type { Answer, StageResult } from "./result.ts";
import type { PlacedFile, RunSetting } from "./setting.ts";
import { leaveShared, takeShared } from "./shared_stages.ts";

/** One attempt at the steps of a plan. */
export class Run implements RunState, Disposable {
  /** Those of `unverified` whose files a stage has been given. No other can be the cause of a failure. */
  readonly suspectKeys: string[] = [];
  /** The keys of entries that were fetched though not all their content could be compared. */
  private readonly unverified = new Map<Step, string>();
  readonly placed: Map<Source, PlacedFile>;
  readonly checking?: Checking;
  readonly forms = new Map<Source, ProofForm>();
  private readonly secondChecks: SecondCheck[] = [];
  readonly established: EstablishedCounts = new Map();
  /** The steps that have counted without the proof of their link. */
  private readonly unproved = new Set<Step>();
  private type?: ProblemType;
  private checked?: Answer;
  private estimate?: Answer;

  constructor(readonly setting: RunSetting) {
    const { plan, given, workspace, jobs, options, memoryBytes } = setting;
    this.placed = new Map(plan.given.map((source, index) => [source, given[index]]));
    const chain = plan.steps.find(({ stage }) => stage === check)?.chain;
    for (const step of plan.steps) {
      const proof = proofOf(step, { plan, options, chain });
      if (proof !== undefined) this.forms.set(proof.source, proof.form);
    }
    const source = this.forms.keys().find((proof) => this.forms.get(proof) === "binary");
    this.checking = chain && new Checking(
      chain,
      {
        inputPath: given[0].path,
        inputDigest: setting.inputDigest,
        file: given[0].name,
        ...readingOf(plan),
        reducedPath: `${workspace.path}/reduced`,
        scratchPath: `${workspace.path}/proved`,
        jobs,
        needsCircuit: options.onLineage !== undefined,
      },
      (artifact) => this.placed.get(artifact)!.path,
      { streamed: source, memoryBytes, proved: options.proved },
    );
  }

  async answer(): Promise<Answer> {
    const { plan, workspace, listener } = this.setting;
    for (const step of plan.steps) {
      if (step.stage === check && step.chain.some((link) => this.unproved.has(link))) break;
      const start = performance.now();
      const folder = workspace.folder(step.name);
      for (const [port, source] of Object.entries(step.outputs)) {
        this.placed.set(source, { path: `${folder}/${port}/${source.kind.file}`, name: source.kind.file });
      }
      this.suspectInputsOf(step);
      const result = await (step.stage === check ? this.check(step) : this.obtain(step, folder));
      listener({ kind: "finished", stage: { name: step.name, seconds: secondsSince(start), ...result } });
      const accepted = this.type === undefined || (plan.pipeline.accepts?.includes(this.type) ?? true);
      if (!accepted) throw this.refusal(this.type!);
    }
    return this.conclusion();
  }

  [Symbol.dispose](): void {
    this.checking?.[Symbol.dispose]();
  }

  private suspectInputsOf({ stage, inputs }: Step): void {
    for (const [maker, key] of this.unverified) {
      const proofs = linkSources(maker).map(([, source]) => source);
      if (stage !== check && !Object.values(inputs).some((source) => proofs.includes(source))) continue;
      this.suspectKeys.push(key);
      this.unverified.delete(maker);
    }
  }

  private refusal(type: ProblemType): InputError {
    const { plan: { pipeline }, given } = this.setting;
    const trait = isWeighted(type) ? "weighted" : type === "pmc" ? "projected" : "plain";
    const cause = `the pipeline ${pipeline.name} does not count ${trait} problems (${type}): use --pipeline exact`;
    return new InputError(cause, { file: given[0].name });
  }

  private conclusion(): Answer {
    const { checked, estimate, setting: { options: { out }, listener, inputDigest } } = this;
    const secondChecks = this.secondChecks.length > 0 ? this.secondChecks : undefined;
    const objection = secondChecks?.find(({ verdict }) => verdict === "rejected");
    if (objection !== undefined) {
      const detail = objection.detail === undefined ? "" : `: ${objection.detail}`;
      return { status: "rejected", message: `${objection.checker} rejects the certificate${detail}`, secondChecks };
    }
    const answer = checked?.count === undefined ? estimate ?? checked : checked;
    if (answer === undefined) throw new InputError("the pipeline gave no count: end it with the stage check");
    if (out !== undefined && checked === undefined) {
      listener({ kind: "warning", text: `the pipeline makes no certificate, so nothing was written to ${out}` });
    }
    if (out === undefined && answer.reduced !== undefined) {
      listener({ kind: "warning", text: "the reduced formula was not kept: give --out DIR" });
    }
    return { ...answer, inputSha256: inputDigest, secondChecks, certificate: checked && out };
  }

  private async check(step: Step): Promise<Pick<StageResult, "cached">> {
    const { plan, listener, options: { out, proof, onLineage } } = this.setting;
    listener({ kind: "started", stage: step.name });
    const { answer, notes, lineage } = await this.checking!.conclude();
    onLineage?.(lineage);
    for (const text of notes) listener({ kind: "note", text });
    this.checked = answer;
    this.secondChecks.push(...answer.secondChecks ?? []);
    const { certificate } = step.outputs;
    const { path } = this.placed.get(certificate)!;
    if (out !== undefined || plan.steps.some(({ inputs }) => Object.values(inputs).includes(certificate))) {
      gatherCertificate(path, this.checking!, answer, proof === "compact");
    }
    if (out !== undefined) deliverCertificate(path, out, listener);
    return { cached: false };
  }

  /** Takes a stage's outputs from the cache or makes them. */
  private async obtain(step: Step, folder: string): Promise<Omit<StageResult, "name" | "seconds">> {
    const { store, listener } = this.setting;
    const { key, reason } = await store?.keys.keyOf(step) ?? {};
    const shared = this.sharedFolderOf(step);
    const left = shared === undefined ? undefined : takeShared(shared, step, folder);
    for (const text of left?.notes ?? []) listener({ kind: "note", text });
    const cached = left ?? (key === undefined ? undefined : await this.fetch(step, key, folder));
    for (const [port, { kind }] of Object.entries(step.outputs)) {
      Deno.mkdirSync(`${folder}/${port}/${kind.folder ? kind.file : ""}`, { recursive: true });
    }
    if (cached === undefined) listener({ kind: "started", stage: step.name, reason });
    const record = cached ?? await execute(step, folder, this);
    const sizeOf = (port: string): number =>
      (cached === undefined && this.forms.get(step.outputs[port]) === "binary" ? record.streamedBytes : undefined) ??
        filesUnder(`${folder}/${port}`).reduce((sum, name) => sum + Deno.statSync(`${folder}/${port}/${name}`).size, 0);
    const bytes = Object.fromEntries(Object.keys(step.outputs).map((port) => [port, sizeOf(port)]));
    const fits = Object.entries(step.outputs).every(([port, source]) =>
      source.kind.name !== artifacts.scpog.name ||
      (bytes[port] <= CACHED_PROOF_BYTES && statIfPresent(this.placed.get(source)!.path) !== undefined)
    );
    if (cached === undefined && key !== undefined && fits) {
      await store!.cache.store(key, record, folder).catch((error: Error) => {
        listener({ kind: "warning", text: `cannot keep ${step.name} in the cache: ${error.message}` });
      });
    }
    // What may be damaged, each alternative must fetch and repair for itself.
    const mayLeave = this.setting.options.alternative === undefined && !this.unverified.has(step);
    if (shared !== undefined && left === undefined && mayLeave) leaveShared(shared, step, folder, record);
    // An alternative without the cache has not described its files.
    if (left === undefined || Object.keys(left.files).length > 0) await store?.keys.made(step, record);
    this.checking?.finished(step, record, this.established);
    if (record.unproved) this.unproved.add(step);
    this.absorb(record);
    return { cached: cached !== undefined, reason: cached ? undefined : reason, counters: record.counters, bytes };
  }

  /** Where the step's outputs go from the first alternative to the others. A proof of `forms` may never be a file. */
  private sharedFolderOf({ index, outputs }: Step): string | undefined {
    const { plan: { pipeline: { alternative } }, options: { sharedFolder } } = this.setting;
    const isShared = index < (alternative?.shared ?? 0) && !Object.values(outputs).some((made) => this.forms.has(made));
    return isShared ? sharedFolder : undefined;
  }

  private async fetch(step: Step, key: string, folder: string): Promise<StageRecord | undefined> {
    const { store, listener, given } = this.setting;
    let found = await store!.cache.fetch(key, folder);
    if (typeof found !== "string" && !attempt(() => this.convertProofs(step))) found = "damaged";
    if (found === "damaged") {
      listener({ kind: "warning", text: `the cache entry of ${step.name} is damaged, so the stage runs again` });
      store!.cache.discard(key);
    }
    if (typeof found === "string") {
      for (const port of Object.keys(step.outputs)) remove(`${folder}/${port}`);
      return undefined;
    }
    if (Object.values(found.files).some(({ hashed }) => !hashed)) this.unverified.set(step, key);
    for (const text of found.warnings) {
      listener({
        kind: "warning",
        text: text.replace(FILE_NAME, () => given[0].name),
      });
    }
    for (const text of found.notes) listener({ kind: "note", text });
    return found;
  }

  /** An earlier run may have needed a proof in another form. The checker takes any. */
  private convertProofs(step: Step): void {
    for (const source of Object.values(step.outputs)) {
      const [form, { path }] = [this.forms.get(source), this.placed.get(source)!];
      if (form === undefined || form === "binary" || (form === "text" && isText(path))) continue;
      convertProof(path, `${path}.new`, form);
      Deno.renameSync(`${path}.new`, path);
    }
  }

  private absorb(record: StageRecord): void {
    const { type, estimate, secondChecks = [] } = record;
    // The status is set here, whatever a record in the cache may say.
    if (estimate !== undefined) this.estimate = { ...estimate, status: "uncertified" };
    this.secondChecks.push(...secondChecks);
    if (type === undefined || this.type !== undefined) return;
    this.type = type;
    const hint = this.setting.plan.pipeline.limitHint;
    this.setting.listener({
      kind: "problem",
      type,
      limitHint: hint?.types?.includes(type) ?? true ? hint?.text : undefined,
    });
  }
}
