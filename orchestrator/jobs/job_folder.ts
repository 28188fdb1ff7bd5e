/** The files of a job, as `CommandJob` describes them. */
import { lstatSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { CommandJob, Job } from "./pool.ts";

export function jobPaths(folder: string): { stdout: string; stderr: string; files: string } {
  return { stdout: join(folder, "stdout"), stderr: join(folder, "stderr"), files: join(folder, "files") };
}

export function prepareFolder(job: Job): void {
  rmSync(job.folder, { recursive: true, force: true });
  mkdirSync(jobPaths(job.folder).files, { recursive: true });
}

function sizeOf(path: string): number {
  const status = lstatSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.size ?? 0;
  return readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

/** Returns the size of what the command wrote, and drops it if it is too large to keep. */
export function settleFiles(job: CommandJob): number {
  const { files } = jobPaths(job.folder);
  const bytes = sizeOf(files);
  if (bytes === 0 || bytes > (job.keepBytes ?? Infinity)) rmSync(files, { recursive: true, force: true });
  return bytes;
}
