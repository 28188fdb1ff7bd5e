/** Finds a campaign's instances, with their hashes and expected counts. */
import { createHash } from "node:crypto";
import { globSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { InputError } from "../../formula/errors.ts";
import type { Spec } from "./spec.ts";

export interface Instance {
  /** The path from the corpus folder, so that the corpus can move. */
  readonly name: string;
  readonly path: string;
  readonly sha256: string;
  readonly expected?: string;
}

const buffer = new Uint8Array(1 << 20);

export function hashFile(path: string): string {
  const hash = createHash("sha256");
  using file = Deno.openSync(path);
  for (let size; (size = file.readSync(buffer)) !== null;) hash.update(buffer.subarray(0, size));
  return hash.digest("hex");
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export async function findInstances(spec: Spec): Promise<Instance[]> {
  const { corpus } = spec;
  const counts = new Map<string, string>();
  const paths = new Set<string>();
  for (const { file, expected, place } of spec.instances) {
    // A name that exists is not a pattern, whatever brackets it holds.
    const matches = isFile(resolve(corpus, file)) ? [file] : globSync(file, { cwd: corpus }).sort();
    const found = matches.map((match) => resolve(corpus, match)).filter(isFile);
    if (found.length === 0) {
      throw new InputError(`no file matches "${file}" in ${corpus}; --corpus FOLDER looks elsewhere`, place);
    }
    for (const path of found) {
      paths.add(path);
      if (expected !== undefined) counts.set(path, expected);
    }
  }
  if (spec.expected !== undefined) {
    const file = resolve(corpus, spec.expected);
    const table = await (await import("./expected.ts")).readExpected(file);
    if (table.size > 0 && table.keys().every((path) => !isFile(path))) {
      throw new InputError(`none of the files that it lists exists, such as ${table.keys().next().value}`, { file });
    }
    for (const [path, count] of table) if (!counts.has(path)) counts.set(path, count);
  }
  return [...paths].map((path) => ({
    name: relative(corpus, path),
    path,
    sha256: hashFile(path),
    expected: counts.get(path),
  }));
}
