/** The stage `fan-out`: one job for each formula of a folder. */
import { readManifest } from "../../checker/manifest.ts";
import { sha256 } from "../../formula/digest.ts";
import type { EstablishedCounts } from "../chain_checker.ts";
import { jobPaths } from "../executors/job_folder.ts";
import { absolute, remove, statIfPresent } from "../files.ts";
import type { Listener } from "../journal.ts";
import type { Step } from "../plan.ts";
import { type Answer, describeFailure, EXIT_CODES, Failure } from "../result.ts";
import type { RunSetting } from "../run.ts";
import { answerFor } from "../run_pipeline.ts";
import type { FanOutContext } from "../runner_stages.ts";
import { setFlags } from "../subprocess.ts";
import { Crew } from "./crew.ts";
import { PartCache } from "./part_cache.ts";

/** A part that fills a worker's memory is split again only this deep, since each level multiplies the attempts. */
const MEMORY_DEPTH = 3;
/** So many slow parts of one fan-out are split again at a time, which bounds the memory that waiting ones hold. */
const NESTED_RUNS = 4;

/** Where a run stands that a fan-out has started for one of its slow parts. */
export interface Nesting {
  readonly crew: Crew;
  readonly depth: number;
}

interface Part {
  readonly name: string;
  readonly path: string;
  readonly digest: string;
  readonly jobFolder: string;
  /** Where its certificate is until it joins the stage's output. */
  readonly certificate: string;
  readonly kept: PartCache;
  /** True if the certificate is there already, from the cache. */
  readonly found: boolean;
}

export class FanOut {
  private readonly crew: Crew;
  private readonly depth: number;
  private readonly pipeline: string;
  /** Each is a queue of nested runs. */
  private readonly lanes: Promise<unknown>[] = Array.from({ length: NESTED_RUNS }, () => Promise.resolve());
  private nestedRuns = 0;

  /** What the parts' checkers accept in this run is added to `established`. */
  constructor(
    private readonly step: Step,
    private readonly context: FanOutContext,
    private readonly setting: RunSetting,
    private readonly established: EstablishedCounts,
  ) {
    const { pipeline } = context.options;
    this.pipeline = /[./]/.test(pipeline) ? absolute(pipeline, setting.plan.pipeline.folder) : pipeline;
    this.crew = setting.options.nesting?.crew ?? new Crew(context, setting);
    this.depth = setting.options.nesting?.depth ?? 0;
  }

  async run(): Promise<void> {
    // One at a time, so that memory does not grow with their number, and so that all jobs then start together.
    const parts: Part[] = [];
    for (const file of this.context.inputs.parts.list()) parts.push(await this.lookUp(file, parts.length));
    this.crew.counters.parts += parts.length;
    this.crew.report();
    const work = parts.map((part) => this.settle(part));
    try {
      await Promise.all(work);
    } catch (error) {
      // A nested fan-out leaves this to the outermost, which thus hears of the cause before the cancellations.
      if (this.depth > 0) throw error;
      await this.crew.dismiss();
      await Promise.allSettled(work);
      throw error;
    }
  }

  private async lookUp(file: string, index: number): Promise<Part> {
    const { inputs, options: { set }, scratch } = this.context;
    const { path, bytes } = inputs.parts.file(file);
    const digest = await sha256(bytes());
    const kept = new PartCache(this.setting.store?.cache, await sha256(JSON.stringify([digest, this.pipeline, set])));
    const [jobFolder, certificate] = [`${scratch()}/${index}`, `${scratch()}/${index}-certificate`];
    const name = file.replace(/\.\w+$/, "");
    return { name, path, digest, jobFolder, certificate, kept, found: await kept.fetch(certificate) };
  }

  private async settle(part: Part): Promise<void> {
    const { outputs } = this.context;
    const answer = (part.found && await this.reuse(part)) || await this.certify(part);
    if (EXIT_CODES[answer.status] !== 0) {
      throw new Failure({ status: answer.status, message: `${part.name}: ${answer.message}` });
    }
    outputs.results.file(`${part.name}.json`).write(JSON.stringify({ ...answer, certificate: undefined }));
    if (statIfPresent(part.certificate) !== undefined) {
      const { input, count } = readManifest(part.certificate);
      const agrees = answer.status === "certified" && input.sha256 === part.digest && count === answer.count;
      if (agrees) this.established.set(part.digest, answer);
      Deno.renameSync(part.certificate, outputs.certificates.file(part.name).path);
    }
    remove(part.jobFolder);
    this.crew.counters.done++;
    this.crew.report();
  }

  /** No verdict outlives its run, so a certificate from the cache is checked again, by a worker. */
  private async reuse(part: Part): Promise<Answer | undefined> {
    const outcome = await this.crew.run(["verify", part.certificate, `--input=${part.path}`], part.jobFolder);
    if (outcome === "slow" || outcome.status !== "certified") return void part.kept.discard(part.certificate);
    this.crew.counters.reused++;
    return outcome;
  }

  private async certify(part: Part): Promise<Answer> {
    const { patience, set } = this.context.options;
    const out = jobPaths(part.jobFolder).files;
    const words = ["certify", part.path, `--pipeline=${this.pipeline}`, `--out=${out}`, "--no-cache", ...setFlags(set)];
    let outcome: Answer | "slow" = patience !== undefined && part.kept.wasSlow(patience)
      ? "slow"
      : await this.crew.run(words, part.jobFolder, patience);
    if (outcome === "slow") part.kept.markSlow(patience!);
    if (outcome === "slow" || (outcome.status === "limit" && patience !== undefined && this.depth < MEMORY_DEPTH)) {
      const lane = this.nestedRuns++ % NESTED_RUNS;
      const nested = this.lanes[lane].then(() => this.runAgain(part, patience!));
      this.lanes[lane] = nested;
      outcome = await nested;
    } else if (outcome.certificate !== undefined) Deno.renameSync(out, part.certificate);
    if (outcome.status === "certified") await part.kept.store(part.certificate);
    return outcome;
  }

  /** Runs the whole pipeline on one part, here, with its jobs going to the same crew. */
  private runAgain({ path, certificate }: Part, patience: number): Promise<Answer> {
    const { options, plan, listener } = this.setting;
    const quiet: Listener = (event) => event.kind === "temporary" && listener(event);
    this.crew.counters.splitAgain++;
    return answerFor(path, {
      ...options,
      pipeline: plan.pipeline.name,
      set: { ...options.set, ...this.context.options.again, [`${this.step.name}.patience`]: 2 * patience },
      out: certificate,
      jobs: 1,
      nesting: { crew: this.crew, depth: this.depth + 1 },
    }, quiet).catch((error) => describeFailure(error));
  }
}
