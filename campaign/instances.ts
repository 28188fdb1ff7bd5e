/** Finds a campaign's instances, with their hashes and expected counts. */
import { globSync } from "node:fs";
import { relative, resolve } from "node:path";
import { InputError } from "../trusted/base/errors.ts";
import { isFile } from "../trusted/kernel/folder.ts";
import { hashFile } from "./hash_file.ts";
import { RUNS_FOLDER } from "./records.ts";
import type { Spec } from "./spec.ts";

export interface Instance {
  /** The path from the corpus folder, so that the corpus can move. */
  readonly name: string;
  readonly path: string;
  readonly sha256: string;
  readonly expected?: string;
}

type Warn = (message: string) => void;

/** By normalised path, since some systems store an accented name as letters and marks. */
async function readTable(file: string, paths: ReadonlySet<string>, warn?: Warn): Promise<Map<string, string>> {
  const table = await (await import("./expected.ts")).readExpected(file);
  const used = new Set(paths.values().map((path) => path.normalize()));
  // A name that is misspelt or in another encoding would otherwise leave its instance unchecked without a word.
  const strays = [...table.keys().filter((path) => !used.has(path.normalize()) && !isFile(path))];
  if (strays.length > 0) {
    warn?.(`warning: ${file}: ${strays.length} of its ${table.size} counts are for no file, such as ${strays[0]}`);
  }
  return new Map(table.entries().map(([path, count]) => [path.normalize(), count]));
}

/** `out` is the campaign's folder. */
export async function findInstances(spec: Spec, out: string, warn?: Warn): Promise<Instance[]> {
  const { corpus } = spec;
  // Certificates hold formulas, so a glob that reached them would find more instances each time.
  const ownRuns = `${resolve(out, RUNS_FOLDER)}/`;
  const counts = new Map<string, string>();
  const paths = new Set<string>();
  for (const { file, expected, place } of spec.instances) {
    // A name that exists is not a pattern, whatever brackets it holds.
    const matches = isFile(resolve(corpus, file)) ? [file] : globSync(file, { cwd: corpus }).sort();
    const found = matches.map((match) => resolve(corpus, match)).filter((path) =>
      !path.startsWith(ownRuns) && isFile(path)
    );
    if (found.length === 0) {
      throw new InputError(`no file matches "${file}" in ${corpus}; --corpus FOLDER looks elsewhere`, place);
    }
    for (const path of found) {
      paths.add(path);
      if (expected !== undefined) counts.set(path, expected);
    }
  }
  const table = spec.expected === undefined ? undefined : await readTable(resolve(corpus, spec.expected), paths, warn);
  return Array.from(paths, (path) => {
    const expected = counts.get(path) ?? table?.get(path.normalize());
    try {
      return { name: relative(corpus, path), path, sha256: hashFile(path), expected };
    } catch (error) {
      throw new InputError(`cannot read it: ${(error as Error).message}`, { file: path });
    }
  });
}
