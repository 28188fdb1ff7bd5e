import type { ProofForm } from "../../engines/scpog/forms.ts";
import type { Detour } from "../../stages/api/detour.ts";
import { artifacts, type OutputArtifact, type SecondCheck } from "../../stages/api/stage.ts";
import { attempt, bytesUnder, newFolder, remove, statIfPresent } from "../../system/files.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { isWeighted, type ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { StatedCount } from "../../trusted/kernel/verdict.ts";
import { gatherCertificate } from "../check/certificate_folder.ts";
import type { Conclusion, EstablishedCounts } from "../check/chain_checker.ts";
import { Checking } from "../check/checking.ts";
import { CACHED_PROOF_BYTES, convertInPlace, proofForms } from "../check/proof_forms.ts";
import type { Route } from "../plan/plan.ts";
import { checkedChain, linkKinds, readerOf, type Source, type Step } from "../plan/steps.ts";
import { type RunEvent, secondsSince } from "../request/journal.ts";
import type { Answer } from "../request/result.ts";
import type { StageRecord } from "../store/stage_record.ts";
import { execute, FILE_NAME } from "./execute.ts";
import type { FinishedStep, Outcome, PlacedFile, Run } from "./run.ts";

/** One attempt at the steps of a route. */
export class RouteRun implements Disposable {
  /** The steps so far, up to the first whose proof may not be a file. */
  private readonly reusable: FinishedStep[] = [];
  private readonly records = new Map<Step, StageRecord>();
  private readonly placed: Map<Source, PlacedFile>;
  private readonly forms: ReadonlyMap<Source, ProofForm>;
  private readonly checking?: Checking;
  private readonly established: EstablishedCounts = new Map();
  private checked?: Conclusion;
  /** The folder that the checked chain has been gathered into. */
  private certificate?: string;

  /** `earlier` are the route's first steps, which have been done before. */
  constructor(
    private readonly run: Run,
    private readonly route: Route,
    private readonly earlier: readonly FinishedStep[],
  ) {
    const { subject, request, jobs, needsCircuit, memoryBytes } = run;
    this.placed = new Map(run.given);
    this.forms = proofForms(route.steps, request);
    const chain = checkedChain(route.steps);
    const folder = newFolder(run.folder, "check");
    const setup = {
      ...{ ...subject.reading, file: subject.name, linear: linkKinds(route.steps)[0] === "linear", jobs, needsCircuit },
      inputPath: run.given.values().next().value!.path,
      inputDigest: subject.file.digest,
      reducedPath: `${folder}/reduced`,
      scratchPath: `${folder}/proved`,
    };
    const streamed = this.forms.keys().find((proof) => this.forms.get(proof) === "binary");
    const pathOf = (source: Source): string => this.placed.get(source)!.path;
    this.checking = chain && new Checking(chain, setup, pathOf, { streamed, memoryBytes, proved: request.proved });
  }

  /** Runs the steps in their order, to an answer or to the first that takes a detour. */
  async toEnd(): Promise<Outcome | { readonly step: Step; readonly detour: Detour }> {
    const { run, route } = this;
    for (const [index, step] of route.steps.entries()) {
      if (step.stage.checks && step.chain.some((link) => this.records.get(link)!.unproved)) break;
      this.requireAccepted();
      if (!step.entry.isShared) run.onOwnStep(this.reusable);
      const before: FinishedStep | undefined = this.earlier[index];
      const folder = before?.folder ?? newFolder(run.folder, step.name);
      for (const [port, source] of Object.entries(step.outputs)) {
        this.placed.set(source, { path: `${folder}/${port}/${source.kind.file}`, name: source.kind.file });
      }
      const done = before ?? await this.obtain(step, folder);
      if (!("record" in done)) return { step, detour: done };
      this.absorb(step, done);
      const hasOnlyFiles = Object.values(step.outputs).every((source) => !this.forms.has(source));
      if (this.reusable.length === index && hasOnlyFiles && !step.stage.checks) this.reusable.push(done);
    }
    this.requireAccepted();
    return { answer: { ...this.answer(), alternative: route.name }, route, lineage: this.checked?.lineage };
  }

  /** The steps so far with which another route starts too. */
  reusableIn({ steps }: Route): FinishedStep[] {
    const differs = ({ entry, options }: Step, index: number): boolean =>
      entry !== steps[index]?.entry || JSON.stringify(options) !== JSON.stringify(steps[index].options);
    const first = this.route.steps.findIndex(differs);
    return this.reusable.slice(0, first < 0 ? undefined : first);
  }

  [Symbol.dispose](): void {
    this.checking?.[Symbol.dispose]();
  }

  private requireAccepted(): void {
    const { type, plan: { pipeline }, subject } = this.run;
    if (type === undefined || (this.route.accepts?.includes(type) ?? true)) return;
    const trait = isWeighted(type) ? "weighted" : type === "pmc" ? "projected" : "plain";
    const cause = `the pipeline ${pipeline.name} does not count ${trait} problems (${type}): use --pipeline exact`;
    throw new InputError(cause, { file: subject.name });
  }

  /** Takes a stage's outputs from the cache, or makes them and offers them to the cache. */
  private async obtain(step: Step, folder: string): Promise<FinishedStep | Detour> {
    const { run, route, placed, forms, checking } = this;
    const start = performance.now();
    const { key, reason } = await run.keys?.keyOf(step) ?? {};
    const cached = key === undefined ? undefined : await this.fetch(step, key, folder);
    for (const [port, { kind }] of Object.entries(step.outputs)) {
      Deno.mkdirSync(`${folder}/${port}/${kind.folder ? kind.file : ""}`, { recursive: true });
    }
    if (cached === undefined) run.listener({ kind: "started", stage: step.name, reason });
    const runner = {
      check: (certificate: OutputArtifact) => this.check(certificate.path),
      fanOut: (context: never) => run.fanOut(step, context, this.established),
    };
    const fallback = route.fallback && { afterEffort: route.afterEffort };
    const made = cached ?? await execute(step, { run, placed, forms, checking, runner, fallback });
    if ("detour" in made && made.detour) return made.detour as Detour;
    const bytes = Object.fromEntries(
      Object.entries(step.outputs).map(([port, source]) => {
        const isStreamed = cached === undefined && forms.get(source) === "binary";
        return [port, isStreamed ? made.streamedBytes! : bytesUnder(`${folder}/${port}`)];
      }),
    );
    const fits = Object.entries(step.outputs).every(([port, source]) =>
      source.kind.name !== artifacts.scpog.name ||
      (bytes[port] <= CACHED_PROOF_BYTES && statIfPresent(placed.get(source)!.path) !== undefined)
    );
    // The checker may go on with the link while its files are hashed for the cache.
    checking?.finished(step, made, this.established);
    const record = cached || key === undefined || !fits
      ? made
      : await run.keys!.cache.store(key, made, folder).catch((error) => {
        run.listener({ kind: "warning", text: `cannot keep ${step.name} in the cache: ${error.message}` });
        return made;
      });
    const result = {
      name: step.name,
      seconds: secondsSince(start),
      cached: !!cached,
      reason: cached ? undefined : reason,
    };
    return { folder, record, result: { ...result, counters: record.counters, bytes } };
  }

  private async fetch(step: Step, key: string, folder: string): Promise<StageRecord | undefined> {
    const { cache } = this.run.keys!;
    const found = await cache.fetch(key, folder);
    // An earlier run may have needed the proof in another form.
    const convert = (source: Source): void => convertInPlace(this.placed.get(source)!.path, this.forms.get(source));
    if (typeof found !== "string" && attempt(() => Object.values(step.outputs).forEach(convert))) return found;
    if (found !== "absent") {
      this.run.listener({
        kind: "warning",
        text: `the cache entry of ${step.name} is damaged, so the stage runs again`,
      });
      cache.discard(key);
    }
    for (const port of Object.keys(step.outputs)) remove(`${folder}/${port}`);
    return undefined;
  }

  /** Takes note of a step, whether it has just run, came from the cache or was done before. */
  private absorb(step: Step, done: FinishedStep): void {
    const [{ run }, { folder, record, result }] = [this, done];
    this.records.set(step, record);
    if (this.earlier.includes(done)) this.checking?.finished(step, record, this.established);
    run.keys?.made(step, record.files ?? folder);
    run.subject.release();
    for (const [kind, texts] of [["warning", record.warnings], ["note", record.notes]] as const) {
      for (const text of texts) run.listener({ kind, text: text.replace(FILE_NAME, () => run.subject.name) });
    }
    if (record.type !== undefined) run.listener(problemEvent(run, run.type ??= record.type));
    run.listener({ kind: "finished", stage: result });
  }

  private async check(folder: string): Promise<void> {
    const { listener, request: { out, proof } } = this.run;
    this.checked = await this.checking!.conclude();
    for (const text of this.checked.notes) listener({ kind: "note", text });
    if (out === undefined && !readerOf(artifacts.certificate, this.route.steps)) return;
    gatherCertificate(folder, this.checking!, this.checked, proof === "compact");
    listener({ kind: "certificate", path: this.certificate = folder });
  }

  private answer(): Answer {
    const { listener, subject, request: { out } } = this.run;
    const [checked, records] = [this.checked?.answer, [...this.records.values()]];
    const said: SecondCheck[] = [checked ?? {}, ...records].flatMap(({ secondChecks = [] }: Partial<Answer>) =>
      secondChecks
    );
    const secondChecks = said.length > 0 ? said : undefined;
    const objection = said.find(({ verdict }) => verdict === "rejected");
    if (objection !== undefined) {
      const detail = objection.detail === undefined ? "" : `: ${objection.detail}`;
      return { status: "rejected", message: `${objection.checker} rejects the certificate${detail}`, secondChecks };
    }
    const estimate: StatedCount | undefined = records.findLast((record) => record.estimate)?.estimate;
    // The status is set here, whatever a record in the cache may say.
    const answer = checked?.count === undefined && estimate ? { ...estimate, status: "uncertified" as const } : checked;
    if (answer === undefined) throw new InputError("the pipeline gave no count: end it with the stage check");
    if (out !== undefined && checked === undefined) {
      listener({ kind: "warning", text: `the pipeline makes no certificate, so nothing was written to ${out}` });
    }
    if (out === undefined && answer.count === undefined && !this.run.needsCircuit) {
      listener({ kind: "warning", text: "the reduced formula was not kept: give --out DIR" });
    }
    return { ...answer, inputSha256: subject.file.digest, secondChecks, certificate: out && this.certificate };
  }
}

export function problemEvent({ plan, needsCircuit }: Run, type: ProblemType): RunEvent {
  // The hint names another pipeline, which a query cannot choose.
  const hint = needsCircuit ? undefined : plan.pipeline.limitHint;
  return { kind: "problem", type, limitHint: hint?.types?.includes(type) ?? true ? hint?.text : undefined };
}
