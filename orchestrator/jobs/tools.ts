import type { ToolOptions, ToolOutcome } from "../../stages/api/stage.ts";
import { InputError, LimitError } from "../../trusted/base/errors.ts";
import { findProgram } from "../../system/programs.ts";
import { jobPaths } from "./job_folder.ts";
import { supervise } from "./supervise.ts";

const KEPT_BYTES = 1 << 19;

export interface ToolSite extends ToolOptions {
  /** Where the tool runs. */
  readonly directory: string;
  /** An empty folder for its output. */
  readonly folder: string;
  /** The limit on this process and the tool together. */
  readonly memoryBytes: number;
}

function tailOf(path: string): string {
  return new TextDecoder().decode(Deno.readFileSync(path).subarray(-KEPT_BYTES));
}

/** Runs an outside program to its end. It and all its children die with this process, however that ends. */
export async function runTool(command: readonly string[], site: ToolSite): Promise<ToolOutcome> {
  const { directory, folder, seconds, whenMissing } = site;
  const program = findProgram(command[0]);
  if (program === undefined) {
    throw new InputError(`${command[0]} is not on PATH${whenMissing ? `. ${whenMissing}` : ""}`);
  }
  const limits = { seconds, memoryBytes: site.memoryBytes - Deno.memoryUsage().rss };
  const ending = await supervise({ command: [program, ...command.slice(1)], folder, directory, limits });
  if (ending.kind === "limit" && ending.limit !== "time") {
    throw new LimitError(`${command[0]} passed the ${ending.limit} limit`);
  }
  const { stdout, stderr } = jobPaths(folder);
  return { code: ending.kind === "exited" ? ending.code : undefined, output: tailOf(stdout) + tailOf(stderr) };
}
