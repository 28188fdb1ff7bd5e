import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { JobOptions, RunOptions } from "../plan/request.ts";
import type { Answer, Result, StageResult } from "./result.ts";

/** An alternative that is to run beside the first, as a job. */
export interface Rival {
  /** Seconds that the run must have lasted. */
  readonly after: number;
  readonly folder: string;
  readonly file: string;
  readonly options: RunOptions & JobOptions;
}

export interface RivalsEvent {
  readonly kind: "rivals";
  readonly rivals: readonly Rival[];
  /** The name of the alternative that says so. */
  readonly first: string;
  readonly sharedStages: number;
}

/** What a run says as it goes, so that whoever stops it can still tell how far it came. */
export type RunEvent =
  | { readonly kind: "started"; readonly stage: string; readonly reason?: string }
  | { readonly kind: "progress" | "warning" | "note"; readonly text: string }
  | { readonly kind: "counters"; readonly counters: Readonly<Record<string, number>> }
  | { readonly kind: "finished"; readonly stage: StageResult }
  | { readonly kind: "problem"; readonly type: ProblemType; readonly limitHint?: string }
  | RivalsEvent
  /** The stages so far are run again. */
  | { readonly kind: "restarted" }
  /** The limits hold for child processes too. One with a process group of its own must be named. */
  | { readonly kind: "child"; readonly processId?: number }
  /** Where the batches of Slurm jobs are that must be cancelled if the run is cut off. */
  | { readonly kind: "cluster"; readonly folder: string }
  /** A folder to remove if the run is cut off. */
  | { readonly kind: "temporary"; readonly path: string };

export type Listener = (event: RunEvent) => void;

export function secondsSince(start: number): number {
  return Math.round(10 * (performance.now() - start)) / 1e4;
}

/** Gathers a run's events into its result. */
export class Journal {
  private stages: StageResult[] = [];
  private running?: { name: string; reason?: string; start: number; counters?: Record<string, number> };
  private readonly notes = new Set<string>();
  private readonly warnings = new Set<string>();
  private problem?: { type: ProblemType; limitHint?: string };

  /** The name of the stage that is running. */
  get stage(): string | undefined {
    return this.running?.name;
  }

  /** Returns false for a warning that has been given before. */
  add(event: RunEvent): boolean {
    switch (event.kind) {
      case "started":
        this.running = { name: event.stage, reason: event.reason, start: performance.now() };
        break;
      case "counters":
        if (this.running) this.running.counters = event.counters;
        break;
      case "finished":
        this.stages.push(event.stage);
        this.running = undefined;
        break;
      case "restarted":
        this.stages = [];
        this.running = undefined;
        break;
      case "problem":
        this.problem ??= event;
        break;
      case "note":
        this.notes.add(event.text);
        break;
      case "warning":
        return this.warnings.size < this.warnings.add(event.text).size;
    }
    return true;
  }

  result(answer: Answer): Result {
    const stages = [...this.stages];
    if (this.running) {
      const { name, reason, start, counters } = this.running;
      stages.push({ name, seconds: secondsSince(start), cached: false, reason, counters });
    }
    const hint = answer.status === "limit" ? this.problem?.limitHint : undefined;
    return {
      ...answer,
      type: answer.type ?? this.problem?.type,
      message: hint === undefined ? answer.message : `${answer.message}. ${hint}`,
      notes: [...this.notes],
      warnings: [...this.warnings],
      stages,
    };
  }
}
