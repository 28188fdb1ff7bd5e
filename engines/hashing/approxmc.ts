/** ApproxMC (Chakraborty, Meel and Vardi), writing the certificate that CertCheck and `cake_xlrup` read. */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { shareWork } from "../../trusted/base/shared_work.ts";
import {
  medianEstimate,
  type Method,
  roundCount,
  type RoundEnd,
  threshold,
} from "../../trusted/links/shared/estimate.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { CellCounter } from "./cell_counter.ts";
import { prepare } from "./prepare.ts";
import { hashedRound, type RoundFiles, type RoundResult, type RoundSetup, unhashedRound } from "./round.ts";
import { writeSolutions } from "./solution_writer.ts";
import { TUNING } from "./tuning.ts";

const { aloneMilliseconds } = TUNING;

export interface ApproxOptions extends Method {
  /** At least `randomBytesNeeded`. The estimate depends on these and the problem's solutions, and on nothing else. */
  readonly bits: Uint8Array;
  readonly jobs?: number;
  /** The solver's ticks before a round is first in-processed. */
  readonly patience?: number;
  readonly progress?: (done: number, rounds: number) => void;
}

/** Where the rounds' files go. A `Place` can be sent to another thread. */
export interface RoundStorage<Place> {
  readonly place: Place;
  open(place: Place): RoundFiles;
  /** A module that serves `hashedRound` for a `HelperSetup`, where task 0 is round 1. */
  readonly helper: URL;
}

export interface HelperSetup<Place> {
  readonly rounds: RoundSetup;
  readonly place: Place;
}

export interface ApproxResult {
  /** Without the problem's factor. */
  readonly count: bigint;
  /** 0 if the count is exact. */
  readonly rounds: number;
  readonly recoveredXors: number;
  readonly conflicts: number;
  readonly simplified: number;
}

/** Pre: the problem has no weights. */
export async function approxmc<Place>(
  problem: Problem,
  { solutions, storage }: { solutions: ByteSink; storage: RoundStorage<Place> },
  options: ApproxOptions,
): Promise<ApproxResult> {
  const start = performance.now();
  const formula = prepare(problem);
  const recoveredXors = formula.recovered.length;
  const common = { formula, bits: options.bits, patience: options.patience, threshold: threshold(options.epsilon) };
  const files = storage.open(storage.place);
  let recruit = (): void => {};
  const heartbeat = (): void => performance.now() - start > aloneMilliseconds ? recruit() : undefined;
  // Round 1 keeps what round 0 has learned.
  let started: CellCounter | undefined = new CellCounter(formula, { ...common, round: 1, store: files, heartbeat });
  const first = unhashedRound(started, common.threshold, files);
  writeSolutions(first, solutions);
  if (first.size < common.threshold) {
    return {
      count: BigInt(first.size),
      rounds: 0,
      recoveredXors,
      conflicts: first.conflicts,
      simplified: first.simplified,
    };
  }

  const rounds = roundCount(options);
  const setup = { ...common, known: first.cells[0], latest: new Int32Array(new SharedArrayBuffer(4)) };
  const ends: RoundEnd[] = [];
  let [conflicts, simplified] = [0, 0];
  /** By task: the rounds that ended before an earlier one did. */
  const waiting = new Map<number, RoundResult>();
  options.progress?.(0, rounds);
  await shareWork({
    tasks: rounds,
    jobs: options.jobs ?? 1,
    helper: storage.helper,
    setup: { rounds: setup, place: storage.place } satisfies HelperSetup<Place>,
    // This thread takes task 0, since no other has started.
    perform(task: number, recruitHelpers: () => void): RoundResult {
      recruit = recruitHelpers;
      const result = hashedRound(setup, { round: task + 1, files, heartbeat, started });
      started = undefined;
      return result;
    },
    deliver(task: number, result: RoundResult): void {
      waiting.set(task, result);
      for (let next; (next = waiting.get(ends.length)) !== undefined; ends.push({ xors: next.xors, size: next.size })) {
        waiting.delete(ends.length);
        writeSolutions(next, solutions);
      }
      conflicts += result.conflicts;
      simplified += result.simplified;
      options.progress?.(ends.length + waiting.size, rounds);
    },
  });
  return { count: medianEstimate(ends, options, formula.support.length), rounds, recoveredXors, conflicts, simplified };
}
