import { findProgram } from "../../../system/programs.ts";
import { slurmCommand } from "./commands.ts";

/**
 * Takes a name a line, until an empty line or the end of its input, which comes even if this process is killed. It
 * outlives a job that it is part of, as the watchdog of a `ProcessTree` does. It cancels twice, since an `sbatch` may
 * have been under way.
 */
const SCRIPT = `
trap '' TERM
ulimit -S -m "$(ulimit -H -m)" 2>/dev/null
names=
while read -r name; do
  [ -n "$name" ] || exit
  names="$name $names"
done
for pause in 5 0; do
  for name in $names; do "$@" "--name=$name"; done
  sleep $pause
done`;

/** Cancels arrays, unless it is dismissed before this process ends. */
export class Watchdog {
  private readonly process: Deno.ChildProcess;
  private readonly lifeline: WritableStreamDefaultWriter<Uint8Array>;

  constructor(clusters: string) {
    const args = ["-c", SCRIPT, "watchdog", ...slurmCommand(findProgram("scancel") ?? "scancel", clusters)];
    const quiet = { stdout: "null", stderr: "null" } as const;
    this.process = new Deno.Command("/bin/sh", { args, stdin: "piped", detached: true, ...quiet }).spawn();
    this.lifeline = this.process.stdin.getWriter();
  }

  watch(name: string): Promise<void> {
    return this.lifeline.write(new TextEncoder().encode(`${name}\n`));
  }

  async dismiss(): Promise<void> {
    await Promise.allSettled([this.watch(""), this.lifeline.close(), this.process.status]);
  }
}
