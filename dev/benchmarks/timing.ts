/** What the benchmarks of whole processes share. */
import { jobPaths } from "../../orchestrator/jobs/job_folder.ts";
import { supervise } from "../../orchestrator/jobs/supervise.ts";

export interface Timed {
  readonly output: string;
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  /** Of the largest process. */
  readonly megabytes: number;
}

/** Runs a command in `directory`, and stops it after `seconds`. */
export async function timed(command: readonly string[], directory: string, seconds: number): Promise<Timed> {
  const folder = Deno.makeTempDirSync();
  try {
    const ending = await supervise({ command, folder, directory, limits: { seconds } });
    if (!("usage" in ending)) throw new Error(`Lost the run of ${command[0]}`);
    const { wallSeconds, cpuSeconds = wallSeconds, largestProcessBytes = 0 } = ending.usage;
    const output = Deno.readTextFileSync(jobPaths(folder).stdout);
    return { output, wallSeconds, cpuSeconds, megabytes: largestProcessBytes / 2 ** 20 };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
