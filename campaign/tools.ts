/** A campaign's tools: whether they can run, which version they are, and the command line of each run. */
import { availableParallelism } from "node:os";
import { basename, resolve } from "node:path";
import { loadPipeline } from "../orchestrator/plan/pipeline.ts";
import { checkFlagsAreUsed, planPipeline, routesOf } from "../orchestrator/plan/plan.ts";
import { setFlags } from "../orchestrator/request/command_line.ts";
import { CodeVersions } from "../orchestrator/store/code_version.ts";
import { findModule } from "../system/modules.ts";
import { findProgram } from "../system/programs.ts";
import { selfCommand } from "../system/self.ts";
import { artifacts } from "../stages/api/stage.ts";
import { sha256 } from "../trusted/base/digest.ts";
import { InputError } from "../trusted/base/errors.ts";
import { isFile } from "../trusted/kernel/folder.ts";
import { hashFile } from "./hash_file.ts";
import type { Spec, ToolDefinition } from "./spec.ts";

const VERSION_DIGITS = 12;

/** It has either a version or a fault. A fault matters only if the tool is to run. */
export interface Tool {
  readonly name: string;
  readonly definition: ToolDefinition;
  readonly version?: string;
  readonly fault?: InputError;
}

function pipelinePath(pipeline: string, { directory }: Spec): string {
  return /[./]/.test(pipeline) ? resolve(directory, pipeline) : pipeline;
}

/** Plans the pipeline, so that a wrong option is refused now and not once for each instance. */
async function pipelineVersion({ pipeline: name, set, epsilon, delta }: ToolDefinition, spec: Spec): Promise<string> {
  const pipeline = await loadPipeline(pipelinePath(name!, spec));
  const plan = await planPipeline(pipeline, { set, epsilon, delta }, { given: [artifacts.input] });
  checkFlagsAreUsed(plan);
  const modules = routesOf(plan).flatMap(({ steps }) => steps.map(({ module }) => module));
  const runner = ["cli/commands/certify", "orchestrator/run/certify"].map(findModule);
  const versions = new CodeVersions();
  const code = await Promise.all([...runner, ...modules].map((module) => module && versions.of(module)));
  const hash = await sha256(
    JSON.stringify([pipeline.stages, pipeline.accepts, pipeline.alternatives, pipeline.whenLinear, code]),
  );
  return `countersign ${hash.slice(0, VERSION_DIGITS)}, Deno ${Deno.version.deno}`;
}

function commandVersion({ command, programs = [] }: ToolDefinition, { directory }: Spec): string {
  const [program, ...args] = command!.map(String);
  const executables = [program, ...programs].map((name) => {
    const path = findProgram(name, directory);
    if (path === undefined) throw new InputError(`${name} is not installed`);
    return path;
  });
  const files = [...executables, ...args.map((word) => resolve(directory, word)).filter(isFile)];
  return files.map((path) => `${basename(path)} ${hashFile(path).slice(0, VERSION_DIGITS)}`).join(", ");
}

export function inspectTools(spec: Spec): Promise<Tool[]> {
  return Promise.all(
    Object.entries(spec.tools).map(async ([name, definition]) => {
      try {
        const version = await (definition.command ? commandVersion : pipelineVersion)(definition, spec);
        return { name, definition, version };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const cause = `the tool ${name} cannot run (--tool selects others): ${error.message}`;
        return { name, definition, fault: new InputError(cause, spec.placeOf(["tools", name])) };
      }
    }),
  );
}

/** `instance` and `out` are absolute paths. */
export function commandLine(spec: Spec, tool: string, run: { instance: string; out: string; seed?: number }): string[] {
  const { command, pipeline, set = {}, epsilon, delta } = spec.tools[tool];
  const { instance, out, seed } = run;
  const { seconds, memoryBytes: memory, cores } = spec.limits;
  if (command) {
    const granted = cores ?? (spec.executor === "slurm" ? 1 : availableParallelism());
    const values = { instance, out, seed: seed ?? 1, seconds, cores: granted };
    // `${out}` is left for the shell. One pass, so that braces in a file's name stay as they are.
    const placeholder = /(?<!\$)\{(instance|out|seed|seconds|cores)\}/g;
    return command.map((word) => `${word}`.replace(placeholder, (_, name: keyof typeof values) => `${values[name]}`));
  }
  const values = { pipeline: pipelinePath(pipeline!, spec), out, seed, epsilon, delta, memory, jobs: cores };
  const flags = Object.entries(values).flatMap(([name, value]) => value === undefined ? [] : `--${name}=${value}`);
  return [...selfCommand(), "certify", instance, "--json", "--quiet", "--no-cache", ...flags, ...setFlags(set)];
}
