import { LimitError } from "../../trusted/base/errors.ts";
import type { Effort } from "../../trusted/links/shared/linear/layers.ts";

/** A computation that pauses now and then. */
export type Work<Result> = Generator<Effort, Result, void>;

export interface Runner<Result> {
  readonly work: Work<Result>;
  /** Its share of the steps, against those of the others. */
  readonly share: number;
}

export interface InterleaveOptions {
  readonly memoryBytes: number;
  readonly onProgress?: (steps: number) => void;
}

/**
 * An interleaved portfolio: runs computations of one result by turns, until the first ends. It counts steps, not
 * time, so every run is the same. When memory runs short, the one that holds most drops out.
 */
export function interleave<Result>(
  runners: Runner<Result>[],
  { memoryBytes, onProgress }: InterleaveOptions,
): { result: Result; steps: number } {
  // The list is emptied so that nothing keeps hold of a runner that has dropped out.
  const running = runners.splice(0).map((runner) => ({ ...runner, steps: 0, bytes: 0 }));
  for (let steps = 0; running.length > 0; onProgress?.(steps)) {
    const next = running.reduce((a, b) => a.steps / a.share <= b.steps / b.share ? a : b);
    const { done, value } = next.work.next();
    if (done) return { result: value, steps };
    steps += value.steps;
    next.steps += value.steps;
    next.bytes = value.bytes;
    const held = running.reduce((sum, { bytes }) => sum + bytes, 0);
    if (held > memoryBytes) running.sort((a, b) => a.bytes - b.bytes).pop();
  }
  throw new LimitError("the decision diagrams outgrew the memory limit");
}
