import type { Ask } from "../../engines/smt/word_solver.ts";
import { attempt } from "../../system/files.ts";
import { findProgram } from "../../system/programs.ts";
import { InputError } from "../../trusted/base/errors.ts";

const END_OF_REPLY = "end-of-reply";

/** Runs `use` with one Z3 process, found on `PATH`, and ends the process afterwards. */
export async function withZ3<Result>(
  adopt: (processId: number) => void,
  use: (ask: Ask) => Promise<Result>,
): Promise<Result> {
  const path = findProgram("z3");
  if (path === undefined) {
    throw new InputError("z3 is not on PATH; install it (apt-get install z3), or use --pipeline exact or approx");
  }
  const child = new Deno.Command(path, { args: ["-in", "-smt2"], stdin: "piped", stdout: "piped", stderr: "null" })
    .spawn();
  adopt(child.pid);
  const commands = child.stdin.getWriter();
  const replies = child.stdout.getReader();
  const decoder = new TextDecoder();

  async function ask(text: string): Promise<string> {
    // Not awaited: Z3 may stop reading until its reply is read, and a broken pipe shows as the end of the replies.
    commands.write(new TextEncoder().encode(`${text}(echo "${END_OF_REPLY}")\n`)).catch(() => {});
    for (let reply = "";;) {
      const { done, value } = await replies.read();
      if (done) throw new Error(`z3 ended with code ${(await child.status).code} before it answered. ${reply}`.trim());
      reply += decoder.decode(value, { stream: true });
      // Versions differ in whether `echo` keeps the quotes.
      const end = new RegExp(`"?${END_OF_REPLY}"?\\s*\\n$`).exec(reply);
      if (end !== null) return reply.slice(0, end.index);
    }
  }

  try {
    return await use(ask);
  } finally {
    commands.close().catch(() => {});
    attempt(() => child.kill("SIGKILL"));
    await Promise.all([child.status, replies.cancel()]);
  }
}
