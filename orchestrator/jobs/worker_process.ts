/** The pool's end of a worker. It takes one job after another, since a new process is slow until its code is warm. */
import { attempt, remove } from "../../system/files.ts";
import { selfCommand } from "../../system/self.ts";
import type { Lost, TaskJob } from "./pool.ts";
import { linesOf, type Reply, replyIn } from "./protocol.ts";

/** A worker ends when its input does. One that cannot is killed after this long. */
const GRACE_MILLISECONDS = 2000;
/** How much of the end of a dead worker's standard error is reported. */
const LAST_WORDS = 500;

export class WorkerProcess {
  isAlive = true;
  /** Its `TMPDIR`, which takes what it leaves if it is killed. */
  private readonly scratch: string;
  private readonly child: Deno.ChildProcess;
  private readonly jobs: WritableStreamDefaultWriter<Uint8Array>;
  private readonly lines: AsyncGenerator<string, void>;
  private readonly lastWords: Promise<string>;
  /** Resolves a while after its death, since a process that a stage has left may hold the output open. */
  private readonly silence: Promise<void>;
  private ended?: Promise<Lost>;

  constructor(directory: string, temporary?: string) {
    const [program, ...args] = selfCommand("orchestrator/schedule/worker_main");
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    this.scratch = Deno.makeTempDirSync({ dir: temporary, prefix: "countersign-job-" });
    this.child = new Deno.Command(program, { args, cwd: directory, env: { TMPDIR: this.scratch }, ...pipes }).spawn();
    this.jobs = this.child.stdin.getWriter();
    this.lines = linesOf(this.child.stdout);
    this.lastWords = this.listen();
    this.silence = this.child.status.then(() => {
      this.isAlive = false;
      return new Promise<void>((resolve) => Deno.unrefTimer(setTimeout(resolve, GRACE_MILLISECONDS)));
    });
  }

  async perform(job: Pick<TaskJob, "task" | "limits">): Promise<Reply | Lost> {
    this.jobs.write(new TextEncoder().encode(`${JSON.stringify(job)}\n`)).catch(() => {});
    for (let line; (line = (await Promise.race([this.lines.next(), this.silence]))?.value) !== undefined;) {
      const reply = replyIn(line);
      if (reply?.isLast) await this.end();
      if (reply !== undefined) return reply;
    }
    return this.end();
  }

  /** Resolves to what becomes of a job that it was doing. */
  end(): Promise<Lost> {
    return this.ended ??= (async () => {
      this.jobs.close().catch(() => {});
      const { promise: overdue, resolve } = Promise.withResolvers<string>();
      const timer = setTimeout(() => {
        attempt(() => this.child.kill("SIGKILL"));
        resolve("");
      }, GRACE_MILLISECONDS);
      const [{ code }, words] = await Promise.all([this.child.status, Promise.race([this.lastWords, overdue])]);
      clearTimeout(timer);
      this.lines.return().catch(() => {});
      attempt(() => remove(this.scratch));
      return { kind: "lost", message: `code ${code} ${words}`.trim() };
    })();
  }

  private async listen(): Promise<string> {
    let text = "";
    for await (const line of linesOf(this.child.stderr)) text = `${text}\n${line}`.slice(-LAST_WORDS);
    return text.trim();
  }
}
