import { z } from "zod";
import type { Stage } from "../../stages/api/stage.ts";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { explain, type YamlPath } from "./yaml_file.ts";

export type Options = Readonly<Record<string, unknown>>;

/** What the command line says about options. */
export interface Overrides extends ReadingFlags {
  /** By `STAGE.OPTION`. A string that the option refuses is read as JSON. */
  readonly set?: Options;
  /** Each of these sets the option of its name on every stage that has one. */
  readonly seed?: number;
  readonly epsilon?: number;
  readonly delta?: number;
  /** The value of each option `workers` that nothing else sets. */
  readonly jobs?: number;
}

const SHARED_FLAGS = {
  seed: "--seed",
  epsilon: "--epsilon",
  delta: "--delta",
  ignoreHeader: "--ignore-header",
  defaultWeight: "--default-weight",
  intBits: "--int-bits",
};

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
export function resolveOptions(stage: Stage, site: Site, overrides: Overrides): Options {
  const { name, written, placeOf } = site;
  const schema = optionsSchema(stage);
  const { shape } = schema;
  const values = new Map(Object.entries(written ?? {}));
  if (Object.hasOwn(shape, "workers") && !values.has("workers")) {
    values.set("workers", overrides.jobs ?? navigator.hardwareConcurrency);
  }
  const flags = new Map<unknown, string>();
  for (const [option, flag] of Object.entries(SHARED_FLAGS)) {
    const value = overrides[option as keyof typeof SHARED_FLAGS];
    if (value === undefined || !Object.hasOwn(shape, option)) continue;
    values.set(option, value);
    flags.set(option, flag);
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
