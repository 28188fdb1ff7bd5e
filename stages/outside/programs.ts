import { findProgram } from "../../system/programs.ts";
import { InputError } from "../../trusted/base/errors.ts";
import type { ToolOutcome } from "../api/stage.ts";

/** The path of the first of these programs that is installed. `source` tells a user who has none where to get one. */
export function installed(names: readonly string[], source: string): string {
  const path = names.map((name) => findProgram(name)).find(Boolean);
  if (path !== undefined) return path;
  throw new InputError(`found no program named ${names.join(" or ")}; build it from ${source} and put it on PATH`);
}

/** A tool's last words, for a message. */
export function lastLine({ output }: ToolOutcome): string {
  return output.trim().split("\n").at(-1)!.slice(0, 300);
}
