import type { ProblemType } from "../../trusted/kernel/formula/problem.ts";
import type { CertifyTask } from "./request.ts";
import type { Answer, Result, StageResult } from "./result.ts";

/** A route that is to run beside the first, as a job. */
export interface SideRoute {
  readonly name: string;
  /** Seconds that the run must have lasted. */
  readonly after: number;
  readonly task: CertifyTask;
}

/** What a run says as it goes, so that whoever stops it can still tell how far it came. */
export type RunEvent =
  | { readonly kind: "started"; readonly stage: string; readonly reason?: string }
  | { readonly kind: "progress" | "warning" | "note"; readonly text: string }
  | { readonly kind: "counters"; readonly counters: Readonly<Record<string, number>> }
  | { readonly kind: "finished"; readonly stage: StageResult }
  | { readonly kind: "problem"; readonly type: ProblemType; readonly limitHint?: string }
  /** The route named `first` has done the stages that it shares with these, so they may start. */
  | { readonly kind: "side routes"; readonly first: string; readonly routes: readonly SideRoute[] }
  /** The run takes another route, or the same one again, and lists its stages anew. */
  | { readonly kind: "restarted" }
  /** The limits hold for child processes too. One with a process group of its own must be named. */
  | { readonly kind: "child"; readonly processId?: number }
  /** Where the batches of Slurm jobs are that must be cancelled if the run is cut off. */
  | { readonly kind: "cluster"; readonly folder: string }
  /** Where the certificate has been gathered, and a second workspace that is to be removed at the end. */
  | { readonly kind: "certificate" | "workspace"; readonly path: string };

export type Listener = (event: RunEvent) => void;

export function secondsSince(start: number): number {
  return Math.round(10 * (performance.now() - start)) / 1e4;
}

/** Gathers a run's events into its result. */
export class Journal {
  /** The last path of each kind. */
  readonly paths: { certificate?: string; workspace?: string } = {};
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
      case "certificate":
      case "workspace":
        this.paths[event.kind] = event.path;
        break;
      case "note":
        this.notes.add(event.text);
        break;
      case "warning":
        return this.warnings.size < this.warnings.add(event.text).size;
    }
    return true;
  }

  /** The answer of a side route is a whole result already. */
  result(answer: Answer | Result): Result {
    if ("stages" in answer) return { ...answer, warnings: [...new Set([...this.warnings, ...answer.warnings])] };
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
