/** A pool of workers, on this machine or on Slurm, as campaigns and fan-out see it: run this job, and say how it ended. */
import type { Task } from "../request/request.ts";
import type { Reply } from "./protocol.ts";

/** Each limit covers the command and all its descendants. An absent one is not enforced. */
export interface Limits {
  /** Wall time. */
  readonly seconds?: number;
  /** Resident memory, summed over the processes. */
  readonly memoryBytes?: number;
  readonly cores?: number;
  /** Standard output and standard error together. Never unlimited: 64 MiB if absent. */
  readonly outputBytes?: number;
}

/** Plain data, because it may travel to another machine as JSON. Paths are absolute. */
interface JobPlace {
  /** The job's own folder, which is emptied before it starts. */
  readonly folder: string;
  /** The working directory. */
  readonly directory: string;
}

/**
 * A command, in a new process that is measured from outside. Its folder gets the files `stdout` and `stderr`, and the
 * folder `files` for whatever the command is told to write there.
 */
export interface CommandJob extends JobPlace {
  /** The program and its arguments; no shell reads them. `TMPDIR` names a folder that is removed when it ends. */
  readonly command: readonly string[];
  readonly limits: Limits;
  /** `files` is measured and then removed if it is larger than this. */
  readonly keepBytes?: number;
}

/** A task of ours, in a process that holds it to its limits and stays for the next. A pool's tasks share a directory. */
export interface TaskJob extends JobPlace {
  readonly task: Task;
  readonly limits: { readonly seconds?: number; readonly memoryBytes: number };
}

export type Job = CommandJob | TaskJob;

export interface Machine {
  readonly host: string;
  readonly system: string;
  readonly processor: string;
  readonly cores: number;
  readonly memoryBytes: number;
}

/** What a job used, descendants included. A figure is absent if the job ended before it could be taken. */
export interface Usage {
  readonly wallSeconds: number;
  readonly cpuSeconds?: number;
  /** The most memory that all processes held at once. */
  readonly peakBytes?: number;
  /** The most memory that any one process held. */
  readonly largestProcessBytes?: number;
  /** The size of the job's `files`. */
  readonly fileBytes: number;
}

export type LimitName = "time" | "memory" | "output";

type Measured =
  /** The command ended by itself. Death by signal N is code 128 + N. */
  | { readonly kind: "exited"; readonly code: number; readonly usage: Usage; readonly machine: Machine }
  | { readonly kind: "limit"; readonly limit: LimitName; readonly usage: Usage; readonly machine: Machine };

/** Cancelled, or its worker died. This says nothing about the job, and running it again may succeed. */
export interface Lost {
  readonly kind: "lost";
  readonly message: string;
}

export type Ending<Of extends Job = CommandJob> =
  | (Of extends TaskJob ? Reply : Measured)
  | Lost
  /** Still queued or running, from a pool that was told not to wait. */
  | { readonly kind: "pending" };

export interface Pool {
  /**
   * Runs a job once there is room, in the order of the calls. Hand over all jobs that are ready before awaiting any, so
   * that they can be submitted together. It rejects only if the pool itself cannot work.
   */
  run<Of extends Job>(job: Of): Promise<Ending<Of>>;
  /** Ends all unfinished jobs, which become `lost`, and resolves once they are gone. No job may be run afterwards. */
  cancel(): Promise<void>;
}
