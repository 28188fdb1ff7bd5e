/**
 * One job array, as a folder on the shared file system. The folder is all that the submitter and the workers share.
 *
 *     task-N.json    the jobs that task N runs, one after another
 *     batch.json     the format version, the clusters and each task's job keys; written after the tasks' files
 *     submitted      Slurm has accepted the array
 *     task-N.log     what task N printed; it is there once the task has started
 *     KEY.ending     how a job ended; written by the worker
 *     KEY.collected  somebody has been told, so the job is no longer this batch's
 */
import { createHash, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { replaceTextFile } from "../../../system/files.ts";
import { jobPaths } from "../job_folder.ts";
import type { Ending, Job } from "../pool.ts";
import { refresh } from "./shared_folder.ts";

const VERSION = 1;
/** The message of a job that is lost because its clock ran on while it did not. */
export const SUSPENDED = "Slurm suspended the job, which spoiled its time";

export function jobKey(job: Job): string {
  return createHash("sha256").update(JSON.stringify(job)).digest("hex").slice(0, 24);
}

export function readTask(folder: string, task: number): Job[] {
  return JSON.parse(readFileSync(join(folder, `task-${task}.json`), "utf8"));
}

export function endingPath(folder: string, key: string): string {
  return join(folder, `${key}.ending`);
}

export class Batch {
  /** Also the array's name in Slurm. */
  readonly name: string;
  /** By key, the task of each job that is not yet collected. */
  readonly open: Map<string, number>;

  private constructor(readonly folder: string, readonly clusters: string, tasks: readonly (readonly string[])[]) {
    this.name = basename(folder);
    const files = this.files();
    const entries = tasks.flatMap((keys, task) => keys.map((key) => [key, task] as const));
    this.open = new Map(entries.filter(([key]) => !files.has(`${key}.collected`)));
  }

  static create(parent: string, clusters: string, tasks: readonly (readonly Job[])[]): Batch {
    const folder = join(parent, `countersign-${randomBytes(6).toString("hex")}`);
    mkdirSync(folder, { recursive: true });
    tasks.forEach((jobs, task) => writeFileSync(join(folder, `task-${task}.json`), JSON.stringify(jobs)));
    const keys = tasks.map((jobs) => jobs.map(jobKey));
    replaceTextFile(join(folder, "batch.json"), JSON.stringify({ version: VERSION, clusters, tasks: keys }));
    return new Batch(folder, clusters, keys);
  }

  /** The batches that earlier processes left in a folder. One that names no clusters is taken to be on `usual`. */
  static find(parent: string, usual: string = ""): Batch[] {
    return (existsSync(parent) ? readdirSync(parent) : []).flatMap((name) => {
      const path = join(parent, name, "batch.json");
      if (!existsSync(path)) return [];
      const { version, clusters = usual, tasks } = JSON.parse(readFileSync(path, "utf8"));
      if (version !== VERSION) throw new Error(`${path} has format version ${version}, and only ${VERSION} is known`);
      return [new Batch(join(parent, name), clusters, tasks)];
    });
  }

  /** True if the folder shows that Slurm took the array, whether or not `sbatch` lived to say so. */
  get submitted(): boolean {
    refresh(this.folder);
    return this.files().values().some((name) => /^submitted$|\.(log|ending)$/.test(name));
  }

  markSubmitted(): void {
    writeFileSync(join(this.folder, "submitted"), "");
  }

  /** The open jobs whose ending has arrived. One listing, because a look-up for each is slow on a network. */
  ended(): string[] {
    const files = this.files();
    return [...this.open.keys().filter((key) => files.has(`${key}.ending`))];
  }

  /** Undefined while the job's output, which is in another folder, cannot be seen yet. */
  ending(key: string, job: Job): Ending<Job> | undefined {
    const ending: Ending<Job> = JSON.parse(readFileSync(endingPath(this.folder, key), "utf8"));
    const { stdout, stderr } = jobPaths(job.folder);
    const needed = ending.kind === "exited" ? [stdout, stderr] : ending.kind === "answered" ? [job.folder] : [];
    return needed.every((path) => existsSync(path)) ? ending : undefined;
  }

  /** The last thing that a task's worker or Slurm had to say. */
  lastWords(task: number): string {
    const path = join(this.folder, `task-${task}.log`);
    return existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").slice(-3).join(" ").slice(-400) : "";
  }

  /** Closes a job, and removes the folder with the last one. */
  collect(key: string): void {
    this.open.delete(key);
    if (this.open.size > 0) writeFileSync(join(this.folder, `${key}.collected`), "");
    else this.remove();
  }

  remove(): void {
    rmSync(join(this.folder, "batch.json"), { force: true });
    try {
      rmSync(this.folder, { recursive: true });
    } catch {
      // A network file system keeps the log of a worker that is still exiting. Without batch.json it does no harm.
    }
  }

  private files(): Set<string> {
    return new Set(readdirSync(this.folder));
  }
}
