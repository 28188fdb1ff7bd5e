/** ApproxMC (Chakraborty, Meel and Vardi), writing the certificate that CertCheck and `cake_xlrup` read. */
import type { ByteSink } from "../../formula/bytes.ts";
import { roundCount, threshold } from "../../formula/hashing.ts";
import type { Problem } from "../../formula/problem.ts";
import { shareWork } from "../../formula/shared_work.ts";
import { prepare } from "./prepare.ts";
import { hashedRound, type Pieces, type RoundResult, unhashedRound } from "./round.ts";

export interface ApproxOptions {
  readonly epsilon: number;
  readonly delta: number;
  /** At least `randomBytesNeeded`. The estimate depends on these and the problem's solutions, and on nothing else. */
  readonly bits: Uint8Array;
  readonly jobs?: number;
  readonly progress?: (done: number, rounds: number) => void;
}

export interface ApproxOutputs {
  readonly solutions: ByteSink;
  /** Stores the formula of a round's small cell, `round-N.xnf`, or its refutation, `round-N.xlrup`. */
  cellFile(name: string, write: (sink: ByteSink) => void): void;
}

export interface ApproxResult {
  /** Without the problem's factor. */
  readonly count: bigint;
  /** 0 if the count is exact. */
  readonly rounds: number;
  readonly recoveredXors: number;
  readonly conflicts: number;
}

/** A count that takes less than this would be over before another thread had started. */
const ALONE_MILLISECONDS = 30;

/** Pre: the problem has no weights. */
export async function approxmc(
  problem: Problem,
  outputs: ApproxOutputs,
  options: ApproxOptions,
): Promise<ApproxResult> {
  const start = performance.now();
  const formula = prepare(problem);
  const recoveredXors = formula.recovered.length;
  const estimates: bigint[] = [];
  let conflicts = 0;
  /** The solutions of rounds that ended before an earlier one did. */
  const waiting = new Map<number, Pieces>();
  let written = 0;
  const store = (round: number, result: RoundResult): void => {
    conflicts += result.conflicts;
    for (const [suffix, pieces] of Object.entries(result.cell ?? {})) {
      outputs.cellFile(`round-${round}.${suffix}`, (sink) => pieces.forEach((piece) => sink.write(piece)));
    }
    for (waiting.set(round, result.solutions); waiting.has(written); waiting.delete(written++)) {
      for (const piece of waiting.get(written)!) outputs.solutions.write(piece);
    }
  };

  const common = { formula, bits: options.bits, threshold: threshold(options.epsilon) };
  const first = unhashedRound(common);
  store(0, first);
  if (first.cell !== undefined) return { count: first.estimate, rounds: 0, recoveredXors, conflicts };

  const rounds = roundCount(options.delta);
  const setup = { ...common, known: first.models, latest: new Int32Array(new SharedArrayBuffer(4)) };
  options.progress?.(0, rounds);
  await shareWork({
    tasks: rounds,
    jobs: options.jobs ?? 1,
    helper: new URL("./round_worker.ts", import.meta.url),
    setup,
    perform: (task, recruit) =>
      hashedRound(setup, task + 1, () => {
        if (performance.now() - start > ALONE_MILLISECONDS) recruit();
      }),
    deliver(task: number, result: RoundResult): void {
      store(task + 1, result);
      estimates.push(result.estimate);
      options.progress?.(estimates.length, rounds);
    },
  });
  const count = estimates.sort((a, b) => Number(a - b))[rounds >> 1];
  return { count, rounds, recoveredXors, conflicts };
}
