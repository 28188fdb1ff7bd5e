/** Feeds the checker's `Chain` with files that lie in a run's workspace, some of them still being written. */
import { dirname } from "node:path";
import { writeDimacs } from "../../engines/dimacs/writer.ts";
import { attempt, fileSink } from "../../system/files.ts";
import type { ByteSource } from "../../trusted/base/bytes.ts";
import { sha256 } from "../../trusted/base/digest.ts";
import { checkPart } from "../../trusted/kernel/certificate.ts";
import { Chain } from "../../trusted/kernel/chain.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import type { FoundFile, Link, LinkContext, LinkOutcome, Verdict } from "../../trusted/kernel/link.ts";
import { LinkFiles } from "../../trusted/kernel/link_files.ts";
import { INPUT_FILE } from "../../trusted/kernel/manifest.ts";
import { Rejection } from "../../trusted/kernel/rejection.ts";
import { Scanner } from "../../trusted/kernel/scanner.ts";
import { verdictOf } from "../../trusted/kernel/verdict.ts";
import { readInput } from "../../trusted/languages/input.ts";
import type { ReadOptions } from "../../trusted/languages/language.ts";
import { findFile } from "../../trusted/links/named_file.ts";
import type { Lineage } from "../../trusted/links/shared/lineage.ts";
import type { TableParameters, TablePlan } from "../../trusted/links/shared/table_plan.ts";
import { CostExceeded } from "../../trusted/links/tables/meter.ts";
import { lineageOf } from "../../trusted/queries/lineage.ts";
import type { Answer } from "../request/result.ts";
import { costText, overrunOf } from "./plan_cost.ts";
import { type Ring, ringSource } from "./ring.ts";

export const GROWING = 0;
export const FINISHED = 1;
export const ABANDONED = 2;
/** Each look at a growing file costs a wake-up, so the wait is this share of the time so far, within bounds. */
const WAIT_SHARE = 1 / 100;
const SHORTEST_WAIT_MILLISECONDS = 2;
const LONGEST_WAIT_MILLISECONDS = 50;

/** By the SHA-256 of a formula's file, the `certified` answer that one of this run's jobs gave for it. */
export type EstablishedCounts = Map<string, Answer>;

/** A link, and where its files are. */
export interface PlacedLink {
  readonly link: Link;
  /** By name in the certificate, the path in the workspace. */
  readonly paths: Readonly<Record<string, string>>;
  /** For a link whose stage is still running: by path, one shared cell that leaves `GROWING` after the last write. */
  readonly states?: Readonly<Record<string, Int32Array>>;
  /** For a link whose stage is still running: the path of a file that is none, and where its bytes come through. */
  readonly stream?: { readonly path: string; readonly ring?: Ring };
  readonly established?: EstablishedCounts;
}

export interface ChainSetup extends ReadOptions {
  /** A copy that stages can reach, so it counts only if it still has the SHA-256 `inputDigest`. */
  readonly inputPath: string;
  readonly inputDigest: string;
  /** Where to write the formula that the chain ends in, if it gives no count. */
  readonly reducedPath: string;
  /** Where to write the text that the proved checker reads. */
  readonly scratchPath: string;
  readonly jobs: number;
  readonly needsCircuit?: boolean;
}

/** What the checker has established, and what its own reading of the input had to say. */
export interface Conclusion {
  readonly answer: Answer;
  readonly notes: readonly string[];
  /** By link, if its checker has measured what the manifest must state. */
  readonly measured: readonly Pick<Link, "parameters">[];
  /** If the setup `needsCircuit`, and the chain has one. */
  readonly lineage?: Lineage;
}

function waitMilliseconds(): number {
  return Math.min(Math.max(WAIT_SHARE * performance.now(), SHORTEST_WAIT_MILLISECONDS), LONGEST_WAIT_MILLISECONDS);
}

/** Waits a little while the file grows. True if it was finished before the wait, so that no byte can follow. */
function isFinished(state: Int32Array, milliseconds: number): boolean {
  const now = Atomics.load(state, 0);
  if (now === ABANDONED) throw new Error("The stage did not finish its file");
  if (now === GROWING) Atomics.wait(state, 0, GROWING, milliseconds);
  return now === FINISHED;
}

export class GrowingLinkFiles implements LinkContext, Disposable {
  private readonly finished: LinkFiles;
  private readonly established = new Map<string, Verdict>();
  private readonly followed: Deno.FsFile[] = [];

  constructor(private readonly placed: PlacedLink, readonly jobs: number, readonly needsCircuit?: boolean) {
    this.finished = new LinkFiles(placed.link, (name) => findFile(placed.paths[name], name));
    for (const [digest, { count, satisfiable, guarantee, trusted = [] }] of placed.established ?? []) {
      if (guarantee !== "exact") continue;
      this.established.set(digest, { count: Rational.restored(count!), satisfiable: satisfiable!, guarantee, trusted });
    }
  }

  open(role: string): ByteSource {
    const path = this.placed.paths[this.placed.link.files[role]];
    if (this.placed.stream && path === this.placed.stream.path) return ringSource(this.placed.stream.ring!);
    const state = this.placed.states?.[path];
    if (state === undefined) return this.finished.open(role);
    let file: Deno.FsFile | undefined;
    while (!attempt(() => file = Deno.openSync(path))) {
      if (isFinished(state, waitMilliseconds())) return this.finished.open(role);
    }
    this.followed.push(file!);
    return {
      read(buffer: Uint8Array): number {
        for (let last = false;; last = isFinished(state, waitMilliseconds())) {
          const size = file!.readSync(buffer);
          if (size !== null || last) return size ?? 0;
        }
      },
    };
  }

  find(role: string): FoundFile {
    const state = this.placed.states?.[this.placed.paths[this.placed.link.files[role]]];
    while (state !== undefined && !isFinished(state, Infinity));
    return this.finished.find(role);
  }

  part(folder: string): Folder {
    return Folder.at(dirname(this.placed.paths[`${folder}/${INPUT_FILE}`]));
  }

  checkPart(folder: string, problem: Problem): Promise<LinkOutcome> {
    return checkPart(this.part(folder), problem, { jobs: this.jobs, established: this.established });
  }

  [Symbol.dispose](): void {
    for (const file of this.followed) file.close();
    this.finished[Symbol.dispose]();
  }
}

export async function unchangedInput(setup: ChainSetup): Promise<Uint8Array> {
  const bytes = Deno.readFileSync(setup.inputPath);
  if (await sha256(bytes) !== setup.inputDigest) throw new Rejection("a stage has changed its copy of the input");
  return bytes;
}

/** Reads the user's file afresh, so that no stage and no cache entry is trusted, and checks links as they come. */
export async function checkPlacedLinks(
  setup: ChainSetup,
  links: Iterable<PlacedLink> | AsyncIterable<PlacedLink>,
): Promise<Conclusion> {
  const input = await readInput(await unchangedInput(setup), setup);
  const chain = new Chain(input.problem);
  const plans: { plan: TablePlan; parameters: TableParameters }[] = [];
  for await (const placed of links) {
    using files = new GrowingLinkFiles(placed, setup.jobs, setup.needsCircuit);
    // A query carries the plan out under its own conditions, so the plain count would be wasted.
    if (setup.needsCircuit && placed.link.kind === "tables" && "problem" in chain.outcome) {
      const { readPlan } = await import("../../trusted/links/tables/plan.ts");
      const plan = readPlan(chain.outcome.problem, new Scanner(files.open("plan"), placed.link.files.plan));
      plans.push({ plan, parameters: placed.link.parameters as TableParameters });
      continue;
    }
    await chain.add(placed.link, files).catch((error) => {
      // In a run, a plan states what its stage allows it to cost, and not what it was measured to.
      throw error instanceof CostExceeded && placed.link.kind === "tables" ? overrunOf(error.kind) : error;
    });
  }
  const { outcome } = chain;
  if ("problem" in outcome) {
    using file = Deno.createSync(setup.reducedPath);
    writeDimacs(outcome.problem, fileSink(file));
  }
  const lineage = setup.needsCircuit ? lineageOf(input.problem, [...chain.outcomes, ...plans]) : undefined;
  const measured = chain.outcomes.map((one) =>
    "parameters" in one ? { parameters: one.parameters as TableParameters } : {}
  );
  return {
    measured,
    answer: verdictOf({ input, inputSha256: setup.inputDigest, outcome }, { isOwn: true }),
    notes: [...input.notes, ...measured.flatMap(({ parameters }) => parameters ? costText(parameters.cost) : [])],
    lineage,
  };
}
