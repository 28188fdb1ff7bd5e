import { dirname, resolve } from "node:path";
import { InputError, type Place } from "../../trusted/base/errors.ts";
import { pipelineSchema, type PipelineSpec } from "./pipeline_schema.ts";
import { parseYaml, readYaml, validate, type YamlFile, type YamlPath } from "./yaml_file.ts";

const BUILT_IN = new URL("../../pipelines/", import.meta.url);

export interface Pipeline extends PipelineSpec {
  /** As the user named it. */
  readonly name: string;
  /** Where the paths of its own stage modules start. */
  readonly folder: string;

  placeOf(path: YamlPath): Place;
}

export function pipelineNames(): string[] {
  return Array.from(Deno.readDirSync(BUILT_IN), ({ name }) => name)
    .filter((name) => name.endsWith(".yaml")).map((name) => name.slice(0, -".yaml".length)).sort();
}

function builtInFile(name: string): YamlFile {
  const names = pipelineNames();
  if (!names.includes(name)) {
    throw new InputError(`there is no pipeline "${name}": choose one of ${names.join(", ")}, or name a .yaml file`);
  }
  const file = `pipeline ${name}`;
  // The user wrote none of its lines, so a message names none.
  return { ...parseYaml(Deno.readTextFileSync(new URL(`${name}.yaml`, BUILT_IN)), file), placeOf: () => ({ file }) };
}

/** Loads a built-in pipeline by name or, if the name has a dot or a slash, a user's file. */
export async function loadPipeline(name: string): Promise<Pipeline> {
  const file = /[./]/.test(name) ? await readYaml(name) : builtInFile(name);
  return { ...validate(file, pipelineSchema), name, folder: dirname(resolve(name)), placeOf: file.placeOf };
}
