/** Finding and asking the system's programs. */
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a shell standing in `directory` would run for this name, or undefined if there is none. */
export function findProgram(name: string, directory: string = Deno.cwd()): string | undefined {
  const folders = name.includes("/") ? ["."] : (Deno.env.get("PATH") ?? "").split(delimiter);
  return folders.map((folder) => resolve(directory, folder, name)).find(isExecutable);
}

export interface Reply {
  readonly success: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a short command to its end. A program that is not installed counts as a failure. */
export async function ask(program: string, ...args: string[]): Promise<Reply> {
  try {
    const { success, stdout, stderr } = await new Deno.Command(program, { args, stdin: "null" }).output();
    const decoder = new TextDecoder();
    return { success, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr).trim() };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    return { success: false, stdout: "", stderr: `${program} is not on PATH` };
  }
}
