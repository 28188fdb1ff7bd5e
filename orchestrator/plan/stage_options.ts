import { z } from "zod";
import type { Stage } from "../../stages/api/stage.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import type { RunOptions } from "../request/request.ts";
import { explain, type YamlPath } from "./yaml_file.ts";

export type Options = Readonly<Record<string, unknown>>;

function asJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function optionsSchema({ options = z.object({}) }: Stage): z.ZodObject {
  return options;
}

interface Site {
  /** The stage's name in the pipeline. */
  readonly name: string;
  readonly written?: Options;
  placeOf(path: YamlPath): Place;
}

/** A stage's options: its defaults, then the YAML, then the shared flags, then `--set`. A fault names its source. */
export function resolveOptions(stage: Stage, site: Site, overrides: RunOptions): Options {
  const { name, written, placeOf } = site;
  const schema = optionsSchema(stage);
  const { shape } = schema;
  const values = new Map(Object.entries(written ?? {}));
  if (Object.hasOwn(shape, "workers") && !values.has("workers")) {
    values.set("workers", overrides.jobs ?? navigator.hardwareConcurrency);
  }
  const flags = new Map<unknown, string>();
  for (const option of ["seed", "epsilon", "delta"] as const) {
    if (overrides[option] === undefined || !Object.hasOwn(shape, option)) continue;
    values.set(option, overrides[option]);
    flags.set(option, `--${option}`);
  }
  const assignments = Object.entries(overrides.set ?? {}).filter(([target]) => target.startsWith(`${name}.`));
  for (const [target, value] of assignments) {
    const option = target.slice(name.length + 1);
    const refused = typeof value === "string" && Object.hasOwn(shape, option) &&
      !shape[option].safeParse(value).success;
    values.set(option, refused ? asJson(value) : value);
    flags.set(option, `--set ${target}`);
  }
  const fault = (cause: string, path: YamlPath): InputError =>
    flags.has(path[0])
      ? new InputError(cause.replace(`${String(path[0])}: `, ""), { file: flags.get(path[0])! })
      : new InputError(cause, placeOf(path));
  for (const option of values.keys()) {
    if (Object.hasOwn(shape, option)) continue;
    throw fault(`${stage.name} has no option "${option}"; it has ${Object.keys(shape).join(", ") || "none"}`, [option]);
  }
  const outcome = schema.safeParse(Object.fromEntries(values), { jitless: true });
  if (outcome.success) return outcome.data;
  const { cause, path } = explain(outcome.error);
  throw fault(cause, path);
}
