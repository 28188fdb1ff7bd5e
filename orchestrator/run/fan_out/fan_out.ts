/** The stage `fan-out`: one job for each formula of a folder. */
import { resolve } from "node:path";
import { readAdvice } from "../../../stages/cubes/advice.ts";
import type { FanOutContext } from "../../../stages/fan_out.ts";
import { sha256 } from "../../../trusted/base/digest.ts";
import { Folder } from "../../../trusted/kernel/folder.ts";
import { readManifest } from "../../../trusted/kernel/manifest.ts";
import type { EstablishedCounts } from "../../check/chain_checker.ts";
import { prepare, type Prepared } from "../../plan/prepare.ts";
import type { Step } from "../../plan/steps.ts";
import type { Listener } from "../../request/journal.ts";
import { type Answer, describeFailure, EXIT_CODES, Failure } from "../../request/result.ts";
import type { Site } from "../../store/site.ts";
import { remove, statIfPresent } from "../../../system/files.ts";
import { Workspace } from "../../../system/workspace.ts";
import type { Outcome, Run } from "../run.ts";
import { Dispatcher } from "./dispatcher.ts";
import { PartCache } from "./part_cache.ts";

/** A part that fills a worker's memory is split again only this deep, since each level multiplies the attempts. */
const MEMORY_DEPTH = 3;
/** So many slow parts of one fan-out are split again at a time, which bounds the memory that waiting ones hold. */
const NESTED_RUNS = 4;

interface Part {
  readonly name: string;
  readonly path: string;
  readonly digest: string;
  /** The path of its advice, if it has any. */
  readonly advice?: string;
  readonly cost: number;
  readonly jobFolder: string;
  /** Where its certificate is until it joins the stage's output. */
  readonly certificate: string;
  readonly kept: PartCache;
  /** True if the certificate is there already, from the cache. */
  readonly found: boolean;
}

/** Where a run stands that a fan-out has started for one of its slow parts. */
export interface Nesting {
  readonly dispatcher: Dispatcher;
  readonly depth: number;
}

export interface FanOutCall {
  readonly step: Step;
  readonly context: FanOutContext;
  readonly run: Run;
  readonly nesting?: Nesting;
  /** Follows a plan on this thread. */
  follow(prepared: Prepared, host: Site & { listener: Listener; nesting: Nesting }): Promise<Outcome>;
  /** What the parts' checkers accept in this run is added to it. */
  readonly established: EstablishedCounts;
}

export async function runFanOut(call: FanOutCall): Promise<void> {
  const { nesting } = call;
  // The outermost fan-out cancels the jobs, and thus hears of a failure's cause before the cancellations.
  if (nesting !== undefined) return void await Promise.all(await new FanOut(call, nesting).start());
  const dispatcher = new Dispatcher(call.context, call.run);
  let work: Promise<void>[] = [];
  try {
    await Promise.all(work = await new FanOut(call, { dispatcher, depth: 0 }).start());
  } finally {
    await dispatcher.cancel();
    await Promise.allSettled(work);
  }
}

class FanOut {
  private readonly pipeline: string;
  /** Each is a queue of nested runs. */
  private readonly lanes: Promise<unknown>[] = Array.from({ length: NESTED_RUNS }, () => Promise.resolve());
  private nestedRuns = 0;

  constructor(private readonly call: FanOutCall, private readonly place: Nesting) {
    const { pipeline } = call.context.options;
    this.pipeline = /[./]/.test(pipeline) ? resolve(call.run.plan.pipeline.folder, pipeline) : pipeline;
  }

  /** Returns the work on each part. The costliest start first, so that no worker is left with one of them at the end. */
  async start(): Promise<Promise<void>[]> {
    const { dispatcher } = this.place;
    // One at a time, so that memory does not grow with their number, and so that all jobs then start together.
    const parts: Part[] = [];
    for (const file of this.call.context.inputs.parts.list()) parts.push(await this.lookUp(file, parts.length));
    dispatcher.counters.parts += parts.length;
    dispatcher.report();
    return parts.sort((left, right) => right.cost - left.cost).map((part) => this.settle(part));
  }

  private async lookUp(file: string, index: number): Promise<Part> {
    const { inputs, options: { set }, scratch } = this.call.context;
    const { path, bytes } = inputs.parts.file(file);
    const digest = await sha256(bytes());
    const kept = new PartCache(
      this.call.run.keys?.cache,
      await sha256(JSON.stringify([digest, this.pipeline, set, this.call.run.request.proof ?? "text"])),
    );
    const [jobFolder, certificate] = [`${scratch()}/${index}`, `${scratch()}/${index}-certificate`];
    const name = file.replace(/\.\w+$/, "");
    const advice = inputs.advice?.file(`${name}.json`);
    const advised = advice && statIfPresent(advice.path) ? { advice: advice.path, cost: readAdvice(advice).cost } : {};
    return {
      name,
      path,
      digest,
      cost: 0,
      ...advised,
      jobFolder,
      certificate,
      kept,
      found: await kept.fetch(certificate),
    };
  }

  private async settle(part: Part): Promise<void> {
    const { outputs } = this.call.context;
    const answer = (part.found && await this.reuse(part)) || await this.certify(part);
    if (EXIT_CODES[answer.status] !== 0) {
      throw new Failure({ status: answer.status, message: `${part.name}: ${answer.message}` });
    }
    outputs.results.file(`${part.name}.json`).write(JSON.stringify({ ...answer, certificate: undefined }));
    if (statIfPresent(part.certificate) !== undefined) {
      const { input, count } = readManifest(Folder.at(part.certificate));
      const isAboutPart = input.sha256 === part.digest && answer.inputSha256 === part.digest;
      const agrees = answer.status === "certified" && isAboutPart && count === answer.count;
      if (agrees) this.call.established.set(part.digest, answer);
      Deno.renameSync(part.certificate, outputs.certificates.file(part.name).path);
    }
    remove(part.jobFolder);
    this.place.dispatcher.counters.done++;
    this.place.dispatcher.report();
  }

  /** No verdict outlives its run, so a certificate from the cache is checked again, by a worker. */
  private async reuse(part: Part): Promise<Answer | undefined> {
    const request = { path: part.certificate, input: part.path, jobs: 1 };
    const outcome = await this.place.dispatcher.run({ kind: "verify", request }, part.jobFolder);
    const isSound = outcome !== "slow" && outcome.status === "certified" &&
      !outcome.doubts?.some(({ about }) => about === "reading");
    if (!isSound) return void part.kept.discard(part.certificate);
    this.place.dispatcher.counters.reused++;
    return outcome;
  }

  private async certify(part: Part): Promise<Answer> {
    const { patience, set } = this.call.context.options;
    const { pipeline, place: { dispatcher, depth } } = this;
    const out = `${part.jobFolder}/certificate`;
    const { proof } = this.call.run.request;
    const options = {
      pipeline,
      set,
      out,
      proof,
      advice: part.advice,
      needsExact: true,
      cache: false,
      jobs: 1,
      memory: dispatcher.memoryBytes,
    };
    let outcome: Answer | "slow" = patience !== undefined && part.kept.wasSlow(patience)
      ? "slow"
      : await dispatcher.run({ kind: "certify", file: part.path, options }, part.jobFolder, patience);
    if (outcome === "slow") part.kept.markSlow(patience!);
    if (outcome === "slow" || (outcome.status === "limit" && patience !== undefined && depth < MEMORY_DEPTH)) {
      const lane = this.nestedRuns++ % NESTED_RUNS;
      const nested = this.lanes[lane].then(() => this.splitAgain(part, patience!).catch(describeFailure));
      this.lanes[lane] = nested;
      outcome = await nested;
    } else if (outcome.certificate !== undefined) Deno.renameSync(out, part.certificate);
    if (outcome.status === "certified") await part.kept.store(part.certificate);
    return outcome;
  }

  /** Runs the whole pipeline on one part, here, with its jobs going to the same pool. */
  private async splitAgain({ path, certificate }: Part, patience: number): Promise<Answer> {
    const { call: { run, step, context, follow }, place: { dispatcher, depth } } = this;
    dispatcher.counters.splitAgain++;
    const prepared = await prepare(path, {
      ...run.request,
      pipeline: run.plan.pipeline.name,
      set: { ...run.request.set, ...context.options.again, [`${step.name}.patience`]: 2 * patience },
      ...{ out: certificate, jobs: 1, proved: false, advice: undefined, takeover: undefined },
    });
    const route = prepared.plan.side.find(({ name }) => name === run.route.name) ?? prepared.route;
    using workspace = new Workspace(run.folder);
    const { answer } = await follow({ ...prepared, route }, {
      folder: workspace.path,
      isCached: run.keys !== undefined,
      // A failure of another part is reported only once this run has ended, so it must not go on for long.
      listener: ({ kind }) => kind === "started" && dispatcher.throwIfCancelled(),
      nesting: { dispatcher, depth: depth + 1 },
    });
    if (answer.certificate !== undefined) Deno.renameSync(answer.certificate, certificate);
    return answer;
  }
}
