import { filesUnder } from "../../system/files.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { linkSources, type Source, type Step } from "../plan/steps.ts";
import { Failure } from "../request/result.ts";
import type { StageRecord } from "../store/stage_record.ts";
import {
  ABANDONED,
  type ChainSetup,
  type Conclusion,
  type EstablishedCounts,
  FINISHED,
  GROWING,
  type PlacedLink,
} from "./chain_checker.ts";
import { type CheckerName, CheckerThread } from "./checker_thread.ts";
import { isBroken, newRing, RingWriter } from "./ring.ts";

/** Checking this much of proof takes about as long as starting a thread. */
const THREAD_BYTES = 256 << 10;
/** On a formula of this size the stages outlast a thread's start, so it is ready by the time there is a proof. */
const EARLY_INPUT_BYTES = 8 << 10;

/** The ring lets a stage go on for a few seconds while the checker is busy with earlier links. */
const RING_BYTES = 32 << 20;
const RING_SHARE = 1 / 64;
const LEAST_RING_BYTES = 1 << 16;

export interface CheckingOptions {
  /** The proof that goes to the checkers through memory, if one does. */
  readonly streamed?: Source;
  readonly memoryBytes: number;
  /** True if the proved checker must agree. */
  readonly proved?: boolean;
}

/** Is told how a stage's writing goes. */
export interface WriteWatcher {
  wrote(bytes: number): void;
  /** Nothing more will be written to this file. */
  closed(path: string): void;
}

export interface StreamWriter extends ByteSink {
  finish(): void;
  /** How long it has waited for room, when stage and checkers could have worked side by side. */
  waitedSeconds(): number;
}

function settle(state: Int32Array, to: number): void {
  Atomics.compareExchange(state, 0, GROWING, to);
  Atomics.notify(state, 0);
}

/**
 * The check of one run. It is told of each link as its stage starts and ends. Small chains are checked at the end, on
 * this thread; once it is worth its start, a thread for each checker takes the links so far and follows the growing ones.
 */
export class Checking implements WriteWatcher, Disposable {
  readonly links: PlacedLink[] = [];
  /** How much more the stages must write before a thread is worth its start. */
  private bytesToGo: number;
  private readonly ours: CheckerThread<"ours">;
  private readonly proved?: CheckerThread<"proved">;

  constructor(
    private readonly chain: readonly Step[],
    readonly setup: ChainSetup,
    private readonly pathOf: (source: Source) => string,
    private readonly options: CheckingOptions,
  ) {
    const ringBytes = Math.max(Math.min(RING_BYTES, RING_SHARE * options.memoryBytes), LEAST_RING_BYTES);
    this.ours = new CheckerThread("ours", setup, options.streamed && newRing(ringBytes));
    if (options.proved) this.proved = new CheckerThread("proved", setup, options.streamed && newRing(ringBytes));
    const canOverlap = chain.length > 1 || chain.some(({ stage }) => stage.link!.streamed);
    const isSmall = Deno.statSync(setup.inputPath).size < EARLY_INPUT_BYTES;
    this.bytesToGo = !canOverlap ? Infinity : isSmall ? THREAD_BYTES : 0;
  }

  starting(step: Step): void {
    const sources = linkSources(step).map(([, source]) => source);
    if (this.chain.includes(step) && step.stage.link!.streamed && !sources.some(({ kind }) => kind.folder)) {
      const growing = sources.filter(({ maker }) => maker?.step === step);
      const states = growing.map((source) => [this.pathOf(source), new Int32Array(new SharedArrayBuffer(4))]);
      const { streamed } = this.options;
      const stream = streamed && streamed.maker?.step === step ? { path: this.pathOf(streamed) } : undefined;
      this.links.push({ ...this.place(step), states: Object.fromEntries(states), stream });
    }
    this.wrote(0);
  }

  wrote(bytes: number): void {
    this.bytesToGo -= bytes;
    if (this.ours.hasThread || (this.bytesToGo <= 0 && this.setup.jobs > 1)) this.send();
  }

  /** Where the stage writes the streamed proof. With one job, it and the checker take turns. */
  streamWriter(): StreamWriter {
    const writers = this.checkers.map(({ ring }) => new RingWriter(ring!, this.setup.jobs < 2, () => this.send()));
    return {
      write: (bytes) => writers.forEach((writer) => writer.write(bytes)),
      finish: () => writers.forEach((writer) => writer.finish()),
      waitedSeconds: () => writers.reduce((sum, { waitedSeconds }) => sum + waitedSeconds, 0),
    };
  }

  closed(path: string): void {
    const state = this.links.at(-1)?.states?.[path];
    if (state !== undefined) settle(state, FINISHED);
  }

  finished(step: Step, { parameters }: StageRecord, established: EstablishedCounts): void {
    if (!this.chain.includes(step)) return;
    const early = this.links[this.chain.indexOf(step)];
    if (early === undefined) this.links.push({ ...this.place(step, parameters), established });
    else if (parameters !== undefined) throw new Error("a streamed link cannot have parameters");
    for (const state of Object.values(early?.states ?? {})) settle(state, FINISHED);
  }

  /** Throws unless each checker accepts every link. */
  async conclude(): Promise<Conclusion> {
    // If one checker has stopped a stage, the other must not wait for the rest of its proof.
    const isStopped = ({ ring }: CheckerThread<CheckerName>): boolean => ring !== undefined && isBroken(ring);
    if (this.proved && isStopped(this.proved) && !isStopped(this.ours)) await this.proved.conclude(this.links);
    const conclusion = await this.ours.conclude(this.links);
    if (this.proved === undefined) return conclusion;
    const { countersigned } = await import("../proved/second_opinion.ts");
    const answer = countersigned(conclusion.answer, await this.proved.conclude(this.links));
    if (answer.status !== "certified") throw new Failure(answer);
    return { ...conclusion, answer };
  }

  [Symbol.dispose](): void {
    for (const state of Object.values(this.links.at(-1)?.states ?? {})) settle(state, ABANDONED);
    for (const checker of this.checkers) checker[Symbol.dispose]();
  }

  private get checkers(): CheckerThread<CheckerName>[] {
    return this.proved === undefined ? [this.ours] : [this.ours, this.proved];
  }

  private send(): void {
    for (const checker of this.checkers) checker.send(this.links);
  }

  /** Names a link's files. Of two links with a file of one name, the later keeps it, as outside checkers expect. */
  private place(step: Step, parameters?: StageRecord["parameters"]): PlacedLink {
    const later = this.chain.slice(this.chain.indexOf(step) + 1).flatMap(linkSources);
    const files: Record<string, string> = {};
    const paths: Record<string, string> = {};
    for (const [role, source] of linkSources(step)) {
      const { file, folder } = source.kind;
      const path = this.pathOf(source);
      const prefix = later.some(([, { kind }]) => kind.file === file) ? `${step.name}.` : "";
      for (const name of folder ? filesUnder(path) : [file]) {
        if (prefix + name in paths) throw new Error(`its link has two files named ${name}`);
        files[folder ? name : role] = prefix + name;
        paths[prefix + name] = folder ? `${path}/${name}` : path;
      }
    }
    return { link: { kind: step.stage.link!.kind, files, parameters }, paths };
  }
}
