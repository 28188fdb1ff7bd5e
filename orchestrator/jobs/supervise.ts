/** Runs one job on this machine: starts it, measures it, holds it to its limits and leaves nothing of it behind. */
import { existsSync, readFileSync, truncateSync } from "node:fs";
import { cpus, hostname, release, totalmem } from "node:os";
import { join } from "node:path";
import { fileSink } from "../../system/files.ts";
import { ProcessTree, type TreeSample } from "../../system/process_tree.ts";
import { ask } from "../../system/programs.ts";
import { jobPaths, prepareFolder, settleFiles } from "./job_folder.ts";
import type { CommandJob, Ending, LimitName, Machine } from "./pool.ts";

const DEFAULT_OUTPUT_BYTES = 64 << 20;
const KEPT_FLOOD_BYTES = 64 << 10;
/** A sample costs a few milliseconds. A shorter run is never sampled, and so never disturbed. */
const SAMPLE_MILLISECONDS = 250;
/** How long to wait for the end of output that an unkillable process holds open. */
const DRAIN_MILLISECONDS = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Waits for a line before it starts the command, so that the clock does not include the cost of forking Deno. */
const LAUNCHER = `
ulimit -S -m "$1" 2>/dev/null
times=$2; shift 2
read -r _ || exit
"$@" </dev/null
code=$?; times >"$times"; exit $code`;

let gnuTime: Promise<string | undefined> | undefined;
let machine: Machine | undefined;

/** Only a parent learns the exact peak memory of a process, and Deno does not pass it on. GNU time does. */
async function findGnuTime(): Promise<string | undefined> {
  for (const name of ["time", "gtime"]) {
    const { stdout, stderr } = await ask(name, "--version");
    if (/GNU/.test(stdout + stderr)) return name;
  }
  return undefined;
}

function describeMachine(): Machine {
  const processors = cpus();
  return {
    host: hostname(),
    system: `${Deno.build.os} ${release()} ${Deno.build.arch}`,
    processor: processors[0]?.model ?? "unknown",
    cores: processors.length,
    memoryBytes: totalmem(),
  };
}

function lastLine(path: string): string {
  return existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").at(-1)! : "";
}

/** Reads what the launcher and GNU time wrote about the processes they waited for. Zeros if they did not get to it. */
function readAccounts(scratch: string): TreeSample {
  const times = lastLine(join(scratch, ".times")).matchAll(/(\d+)m(\d+)[.,](\d+)s/g);
  const cpuSeconds = times.reduce((sum, [, minutes, whole, part]) => sum + 60 * +minutes + +`${whole}.${part}`, 0);
  const bytes = 1024 * (Number(lastLine(join(scratch, ".memory"))) || 0);
  return { cpuSeconds, totalBytes: bytes, largestBytes: bytes };
}

export interface SuperviseOptions {
  /** The processors to pin the job to, with `taskset`. */
  readonly processors?: readonly number[];
  readonly signal?: AbortSignal;
}

export async function supervise(job: CommandJob, { processors, signal }: SuperviseOptions = {}): Promise<Ending> {
  const timer = await (gnuTime ??= findGnuTime());
  prepareFolder(job);
  const scratch = Deno.makeTempDirSync({ prefix: "countersign-job-" });
  const tree = new ProcessTree(scratch);
  try {
    const launcher = ["/bin/sh", "-c", LAUNCHER, "launcher", `${tree.markKibibytes}`, join(scratch, ".times")];
    if (processors) launcher.unshift("taskset", "-c", processors.join(","));
    if (timer) launcher.push(timer, "-f", "%M", "-o", join(scratch, ".memory"), "--");
    const child = new Deno.Command(launcher[0], {
      args: [...launcher.slice(1), ...job.command],
      cwd: job.directory,
      env: { TMPDIR: scratch },
      detached: true,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    await tree.adopt(child.pid);
    return await watch(job, { child, tree, scratch, signal });
  } finally {
    await tree.kill();
  }
}

interface Started {
  readonly child: Deno.ChildProcess;
  readonly tree: ProcessTree;
  readonly scratch: string;
  readonly signal?: AbortSignal;
}

async function watch(job: CommandJob, { child, tree, scratch, signal }: Started): Promise<Ending> {
  const { seconds = Infinity, memoryBytes = Infinity, outputBytes = DEFAULT_OUTPUT_BYTES } = job.limits;
  const paths = jobPaths(job.folder);
  const { promise: over, resolve: stop } = Promise.withResolvers<LimitName | "cancelled" | "exited">();
  const peak = { cpuSeconds: 0, totalBytes: 0, largestBytes: 0 };
  const note = (sample: TreeSample): void => {
    for (const key of ["cpuSeconds", "totalBytes", "largestBytes"] as const) {
      peak[key] = Math.max(peak[key], sample[key]);
    }
    if (peak.totalBytes > memoryBytes) stop("memory");
  };

  let printed = 0;
  const draining = new AbortController();
  const copies = Promise.allSettled((["stdout", "stderr"] as const).map(async (name) => {
    using file = Deno.createSync(paths[name]);
    const write = (chunk: Uint8Array): void => {
      if ((printed += chunk.length) > outputBytes) return stop("output");
      fileSink(file).write(chunk);
    };
    await child[name].pipeTo(new WritableStream({ write }), { signal: draining.signal });
  }));

  const cancel = (): void => stop("cancelled");
  signal?.addEventListener("abort", cancel);
  if (signal?.aborted) cancel();
  const deadline = setTimeout(() => stop("time"), Math.min(seconds * 1000, LONGEST_TIMER));
  // A sample that fails, say because the job has used up the process table, is only a missed sample.
  const sample = (): Promise<void> => tree.sample().then(note, () => {});
  let sampling = Promise.resolve();
  const sampler = setInterval(() => sampling = sample(), SAMPLE_MILLISECONDS);
  child.status.then(() => stop("exited"));
  const gate = child.stdin.getWriter();
  const start = performance.now();
  gate.write(Uint8Array.of(10)).then(() => gate.close()).catch(() => {});

  let cause = await over;
  const wallSeconds = Math.round(10 * (performance.now() - start)) / 1e4;
  clearTimeout(deadline);
  clearInterval(sampler);
  signal?.removeEventListener("abort", cancel);
  if (cause === "exited") note(readAccounts(scratch));
  else await sample();
  await Promise.all([sampling, tree.kill()]);
  const { code } = await child.status;
  const patience = setTimeout(() => draining.abort(), DRAIN_MILLISECONDS);
  const failure = (await copies).find((copy) => copy.status === "rejected");
  clearTimeout(patience);
  if (failure && !draining.signal.aborted) throw failure.reason;

  const fileBytes = settleFiles(job);
  if (cause === "cancelled") return { kind: "lost", message: "Cancelled" };
  // A limit can be passed between two looks, and the ending should not depend on when we looked.
  if (cause === "exited" && printed > outputBytes) cause = "output";
  if (cause === "exited" && peak.totalBytes > memoryBytes) cause = "memory";
  if (cause === "exited" && wallSeconds > seconds) cause = "time";
  if (cause === "output") {
    for (const path of [paths.stdout, paths.stderr]) {
      truncateSync(path, Math.min(Deno.statSync(path).size, KEPT_FLOOD_BYTES));
    }
  }
  const usage = {
    wallSeconds,
    cpuSeconds: Math.round(peak.cpuSeconds * 1000) / 1000,
    peakBytes: peak.totalBytes || undefined,
    largestProcessBytes: peak.largestBytes || undefined,
    fileBytes,
  };
  machine ??= describeMachine();
  return cause === "exited"
    ? { kind: "exited", code, usage, machine }
    : { kind: "limit", limit: cause, usage, machine };
}
