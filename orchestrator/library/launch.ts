/** Runs a command of ours in a process of its own, since only a process can be stopped at a limit. */
import { resultIn } from "../request/command_line.ts";
import { bareResult, type Result } from "../request/result.ts";

export interface Launch {
  readonly input?: Uint8Array;
  readonly signal?: AbortSignal;
}

export interface Ended {
  readonly code: number | null;
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
}

export const IS_DENO: boolean = "Deno" in globalThis;

/** Not through Node's module, which would need leave to read the environment. */
async function fromDeno(words: readonly string[], { input, signal }: Launch): Promise<Ended> {
  const [program, ...start] = (await import("../../system/self.ts")).selfCommand();
  const child = new Deno.Command(program, {
    args: [...start, ...words],
    env: { INIT_CWD: "" },
    stdin: input === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
    signal,
  }).spawn();
  // A command that refuses its flags does not read on, and says why.
  if (input !== undefined) ReadableStream.from([input]).pipeTo(child.stdin).catch(() => {});
  return await child.output();
}

/** The package's command finds the Deno that came with it. */
async function fromNode(words: readonly string[], { input, signal }: Launch): Promise<Ended> {
  const [{ spawn }, { buffer }, { fileURLToPath }, { env }] = await Promise.all([
    import("node:child_process"),
    import("node:stream/consumers"),
    import("node:url"),
    import("node:process"),
  ]);
  const script = fileURLToPath(new URL("../../../bin/countersign", import.meta.url));
  const child = spawn("/bin/sh", [script, ...words], { env: { ...env, INIT_CWD: "" }, signal });
  const ended = new Promise<number | null>((resolve, reject) =>
    child.on("close", resolve).on("error", (error) => signal?.aborted || reject(error))
  );
  child.stdin.on("error", () => {}).end(input);
  const [code, stdout, stderr] = await Promise.all([ended, buffer(child.stdout), buffer(child.stderr)]);
  return { code, stdout, stderr };
}

export async function launch([name, ...words]: readonly string[], options: Launch): Promise<Ended> {
  options.signal?.throwIfAborted();
  const ended = await (IS_DENO ? fromDeno : fromNode)([name, "--json", "--quiet", ...words], options);
  options.signal?.throwIfAborted();
  return ended;
}

export function resultOf({ code, stdout, stderr }: Ended): Result {
  const decoder = new TextDecoder();
  const message = `the process ended with code ${code}: ${decoder.decode(stderr).trim()}`;
  return resultIn(decoder.decode(stdout)) ?? bareResult({ status: "failed", message });
}
