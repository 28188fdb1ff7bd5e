/**
 * A `Problem` in binary: a length, a JSON head padded to four bytes, then `starts`, `literals` and `shown` as they lie
 * in memory. Reading makes views, so its cost does not grow with the number of clauses.
 */
import type { KeepingProblem } from "../../engines/preprocess/kept.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";

const VERSION = 1;
const WORD = 4;

interface Head {
  readonly version: number;
  readonly type: ProblemType;
  readonly variables: number;
  readonly clauses: number;
  readonly factor: string;
  readonly weights: readonly (readonly [literal: number, weight: string])[];
  readonly kept?: readonly number[];
}

function bytesOf(array: Int32Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function encodeProblem(problem: KeepingProblem, sink: ByteSink): void {
  const { type, variables, clauses, shown, weights, factor, kept } = problem;
  const head: Head = {
    version: VERSION,
    type,
    variables,
    clauses: clauses.count,
    factor: `${factor}`,
    weights: Array.from(weights, ([literal, weight]) => [literal, `${weight}`]),
    kept,
  };
  const text = JSON.stringify(head);
  const padded = new TextEncoder().encode(text.padEnd(Math.ceil(text.length / WORD) * WORD));
  sink.write(bytesOf(Int32Array.of(padded.length)));
  sink.write(padded);
  sink.write(bytesOf(clauses.starts.subarray(0, clauses.count + 1)));
  sink.write(bytesOf(clauses.literals.subarray(0, clauses.starts[clauses.count])));
  sink.write(shown.subarray(0, variables + 1));
}

/** `bytes` must start on a multiple of four, as a file that was read whole does. */
export function decodeProblem(bytes: Uint8Array): KeepingProblem {
  let offset = 0;
  const words = (count: number): Int32Array => {
    offset += count * WORD;
    return new Int32Array(bytes.buffer, bytes.byteOffset + offset - count * WORD, count);
  };
  const head: Head = JSON.parse(new TextDecoder().decode(words(words(1)[0] / WORD)));
  if (head.version !== VERSION) throw new Error(`Cannot read a formula artifact of version ${head.version}`);
  const starts = words(head.clauses + 1);
  const literals = words(starts[head.clauses]);
  return {
    type: head.type,
    variables: head.variables,
    clauses: { count: head.clauses, starts, literals },
    shown: bytes.subarray(offset),
    weights: new Map(head.weights.map(([literal, weight]) => [literal, Rational.restored(weight)])),
    factor: Rational.restored(head.factor),
    ...head.kept && { kept: head.kept },
  };
}
