import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Stage } from "../../stages/api/stage.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { statIfPresent } from "../../system/files.ts";
import { findModule, moduleNames } from "../../system/modules.ts";

export interface LoadedStage {
  readonly stage: Stage;
  /** Absent for a stage whose code cannot be found, and whose outputs are therefore not cached. */
  readonly module?: URL;
}

function isStage(value: unknown): value is Stage {
  const { name, run, inputs, outputs } = (value ?? {}) as Partial<Stage>;
  return typeof name === "string" && typeof run === "function" && inputs !== undefined && outputs !== undefined;
}

export async function builtInStage(name: string): Promise<LoadedStage | undefined> {
  const module = findModule(`stages/${name.replaceAll("-", "_")}`);
  const stage = module && Object.values(await import(module.href)).filter(isStage).find((one) => one.name === name);
  return stage && { stage, module };
}

export async function builtInStages(): Promise<Stage[]> {
  const names = moduleNames("stages").map((name) => name.replaceAll("_", "-")).sort();
  return (await Promise.all(names.map(builtInStage))).flatMap((loaded) => loaded?.stage ?? []);
}

async function usersStage(use: string, folder: string, place?: Place): Promise<LoadedStage> {
  const [, path, wanted] = /^(.*?)(?:#(\w+))?$/s.exec(use)!;
  if (!statIfPresent(resolve(folder, path))?.isFile) throw new InputError(`there is no module ${path}`, place);
  const module = pathToFileURL(resolve(folder, path));
  const exports: Record<string, unknown> = await import(module.href).catch((error: Error) => {
    throw new InputError(`cannot load ${path}: ${error.message}`, place);
  });
  const stages = [...new Set(wanted === undefined ? Object.values(exports) : [exports[wanted]])].filter(isStage);
  if (stages.length === 0) throw new InputError(`${use} exports no stage: make one with defineStage`, place);
  if (stages.length > 1) throw new InputError(`${path} exports several stages: choose one as ${path}#EXPORT`, place);
  return { stage: stages[0], module };
}

/** Finds what an entry's `use` names: a built-in stage or, if it has a dot or a slash, a user's module. */
export async function loadStage(use: string, folder: string, place?: Place): Promise<LoadedStage> {
  const loaded = await (/[./]/.test(use) ? usersStage(use, folder, place) : builtInStage(use));
  if (loaded !== undefined) return loaded;
  const names = (await builtInStages()).map(({ name }) => name).join(", ");
  throw new InputError(`there is no stage "${use}": choose one of ${names}, or a module as ./mine.ts`, place);
}
