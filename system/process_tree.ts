/**
 * Finds, measures and kills everything that a command has started.
 *
 * A descendant can leave its process group, its session and its parent. What it keeps is its resource limits, so each
 * tree is marked with a random, enormous limit on resident size: Linux does not enforce that limit, and shows it in
 * `/proc/PID/stat`. Control groups would be tidier, but ordinary users seldom have one delegated to them.
 */
import { randomInt } from "node:crypto";
import { processesUnder } from "./process_table.ts";

/**
 * Waits for the leader's id and then for the end of its input, which comes even if this process is killed. It sits out
 * the signal that Slurm sends to every process of a cancelled task. It sheds any mark that it inherits: inside another
 * job, it has to outlive that job to end its own.
 */
const WATCHDOG = `
trap '' TERM
ulimit -S -m "$(ulimit -H -m)" 2>/dev/null
read -r leader && { read -r _; kill -9 "-$leader"; }
for _ in 1 2 3 4 5 6 7 8 9 10; do
  marked=$(grep -ls " $1 " /proc/[0-9]*/stat)
  [ -n "$marked" ] || break
  for path in $marked; do path=\${path#/proc/}; kill -9 "\${path%/stat}"; done
done
rm -rf "$2"`;

export interface TreeSample {
  readonly cpuSeconds: number;
  readonly totalBytes: number;
  readonly largestBytes: number;
}

export class ProcessTree {
  /** What the leader passes to `ulimit -m`. */
  readonly markKibibytes: number = randomInt(2 ** 41, 2 ** 42);
  private readonly watchdog: Deno.ChildProcess;
  private readonly lifeline: WritableStreamDefaultWriter<Uint8Array>;
  private leader?: number;
  private ended?: Promise<void>;

  /** `scratch` is a folder to remove once the tree is dead. */
  constructor(scratch: string) {
    const args = ["-c", WATCHDOG, "watchdog", `${this.markKibibytes * 1024}`, scratch];
    const quiet = { stdout: "null", stderr: "null" } as const;
    this.watchdog = new Deno.Command("/bin/sh", { args, stdin: "piped", detached: true, ...quiet }).spawn();
    this.lifeline = this.watchdog.stdin.getWriter();
  }

  /** Names the tree's first process, which leads a session of its own. */
  async adopt(leader: number): Promise<void> {
    this.leader = leader;
    await this.lifeline.write(new TextEncoder().encode(`${leader}\n`));
  }

  /** What the living processes hold, and the time that they and their finished children took. Zeros outside Linux. */
  async sample(): Promise<TreeSample> {
    // Descendants count too, because a job that runs jobs of its own gives them other marks and sessions.
    const members = await processesUnder(({ residentLimit, session }) =>
      residentLimit === this.markKibibytes * 1024 || session === this.leader
    );
    return {
      cpuSeconds: members.reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0),
      totalBytes: members.reduce((sum, { residentBytes }) => sum + residentBytes, 0),
      largestBytes: Math.max(0, ...members.map(({ residentBytes }) => residentBytes)),
    };
  }

  /** Kills whatever is left of the tree. */
  kill(): Promise<void> {
    return this.ended ??= Promise.allSettled([this.lifeline.close(), this.watchdog.status]).then(() => {});
  }
}
