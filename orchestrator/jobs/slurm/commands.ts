/** What we ask of Slurm. Arrays are known by their unique names, so that no job id has to survive a crash. */
import { ask } from "../../../system/programs.ts";
import { minutesIn, type UserOptions } from "./options.ts";

/** Slurm's own default, for sites that hide their configuration. */
const DEFAULT_ARRAY_SIZE = 1001;

/** The states after which a task will not run again. A state that we do not know is taken to be alive. */
const FINAL_STATES = new Set([
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "TIMEOUT",
]);

/** Slurm refused a request or did not answer. */
class SlurmError extends Error {
  override readonly name = "SlurmError";
}

/** The reasons for waiting that lie in the request itself, so that no other job's end clears them. */
const LASTING_REASON = new RegExp(
  "^(Partition(TimeLimit|Config)|BadConstraints|DependencyNeverSatisfied|Invalid(Account|QOS)|(Account|QOS)NotAllowed|" +
    "MaxMemPerLimit|QOSMin.*|(QOS|Assoc)Max.*Per(Job|Node).*)$",
);

/**
 * Defaults for a person at a shell. They would hide our arrays, spare them from `scancel`, hold up `sbatch` or take a
 * task's last words. The other `SBATCH_` variables say how jobs should run, and stay.
 */
const PERSONAL = /^(SQUEUE_|SCANCEL_|SCONTROL_|SLURM_(CLUSTERS|BITSTR_LEN)$|SBATCH_(WAIT|ERROR|CLUSTERS)$)/;

export interface ArrayName {
  readonly name: string;
  /** As in `UserOptions`. */
  readonly clusters: string;
}

/** The words that start one of Slurm's programs for these clusters. */
export function slurmCommand(program: string, clusters: string): string[] {
  const unset = Object.keys(Deno.env.toObject()).filter((name) => PERSONAL.test(name)).flatMap((name) => ["-u", name]);
  // Without this, `squeue` cuts a long list of tasks short.
  return ["env", ...unset, "SLURM_BITSTR_LEN=0", program, ...clusters === "" ? [] : [`--clusters=${clusters}`]];
}

async function slurm(program: string, clusters: string, ...args: string[]): Promise<string> {
  const [first, ...words] = slurmCommand(program, clusters);
  const { success, stdout, stderr } = await ask(first, ...words, ...args);
  if (!success) throw new SlurmError(`${program} failed: ${stderr}`);
  return stdout;
}

export interface SiteLimits {
  /** The most tasks in one array. */
  readonly arraySize: number;
  /** The shortest time limit of the partitions that a task may go to. */
  readonly minutes: number;
}

export async function siteLimits({ clusters, partitions }: UserOptions): Promise<SiteLimits> {
  let [configuration, rows] = ["", ""];
  for (const cluster of clusters.split(",")) {
    configuration += await slurm("scontrol", cluster, "show", "config").catch(() => "");
    rows += await slurm("scontrol", cluster, "--all", "--oneliner", "show", "partition").catch(() => "");
  }
  const numbers = (pattern: RegExp): number[] => [...configuration.matchAll(pattern).map(([, text]) => Number(text))];
  const sizes = numbers(/^MaxArraySize\s*=\s*(\d+)/gm);
  if (sizes.includes(0)) throw new SlurmError("This cluster does not allow job arrays: its MaxArraySize is 0");
  const times = [...rows.matchAll(/^PartitionName=(\S+).* Default=(\S+).* MaxTime=(\S+)/gm)]
    .filter(([, name, isDefault]) => partitions.length > 0 ? partitions.includes(name) : isDefault === "YES");
  return {
    arraySize: Math.min(...sizes.length > 0 ? sizes : [DEFAULT_ARRAY_SIZE], ...numbers(/max_array_tasks=(\d+)/g)),
    minutes: Math.min(...times.map(([, , , time]) => minutesIn(time))),
  };
}

export async function submitArray(
  { name, clusters }: ArrayName,
  script: string,
  options: readonly string[],
): Promise<void> {
  await slurm("sbatch", clusters, ...options, `--job-name=${name}`, script);
}

export interface TaskState {
  readonly state: string;
  /** Why it waits, if it does. */
  readonly reason?: string;
  /** True if that reason will not clear. With several partitions it may hold of only one. */
  readonly isBlocked: boolean;
}

/** By array and task. What Slurm has forgotten is absent. */
export type Queue = ReadonlyMap<string, ReadonlyMap<number, TaskState>>;

export async function readQueue(arrays: readonly ArrayName[]): Promise<Queue> {
  const flags = ["--noheader", "--all", "--array", "--states=all", "--format=%j|%K|%T|%r|%P"];
  const queue = new Map(arrays.map(({ name }) => [name, new Map<number, TaskState>()]));
  for (const [clusters, some] of Map.groupBy(arrays, (array) => array.clusters)) {
    const listing = await slurm("squeue", clusters, ...flags, `--name=${some.map(({ name }) => name).join(",")}`);
    for (
      const [name, tasks, state, reason, partitions = ""] of listing.split("\n").map((row) => row.trim().split("|"))
    ) {
      if (state === undefined) continue;
      const waits = state === "PENDING";
      const isBlocked = waits && isLasting(reason) && !partitions.includes(",");
      // Tasks that never started may share a row, as in `2-5,7%4` or, with a step, `1-7:2`.
      for (const [, first, last = first, step = 1] of tasks.split("%")[0].matchAll(/(\d+)(?:-(\d+)(?::(\d+))?)?/g)) {
        for (let task = +first; task <= +last; task += +step) {
          queue.get(name)?.set(task, { state, reason: waits ? reason : undefined, isBlocked });
        }
      }
    }
  }
  return queue;
}

export function isLasting(reason: string = ""): boolean {
  return LASTING_REASON.test(reason);
}

export function isOver(state: string | undefined): boolean {
  return state === undefined || FINAL_STATES.has(state);
}

/** `state` spares the tasks that are in any other. */
export async function cancelArray({ name, clusters }: ArrayName, state?: "PENDING"): Promise<void> {
  await slurm("scancel", clusters, `--name=${name}`, ...state === undefined ? [] : [`--state=${state}`]);
}
