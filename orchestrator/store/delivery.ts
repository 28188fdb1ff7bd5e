/** Hands a gathered certificate to the user. */
import { dirname, resolve } from "node:path";
import { InputError } from "../../trusted/base/errors.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import { INPUT_FILE, MANIFEST_FILE, readManifest, REDUCED_FILE } from "../../trusted/kernel/manifest.ts";
import { attempt, filesUnder, linkOrCopy, remove, statIfPresent, writingTo } from "../../system/files.ts";

const PARTIAL_PREFIX = ".countersign-partial-";

/** Refuses, before any work is done, a place where the certificate could not be delivered. */
export function requireDeliverable(out: string): void {
  let nearest = resolve(out);
  writingTo(out, () => {
    while (statIfPresent(nearest) === undefined) nearest = dirname(nearest);
    if (!Deno.statSync(nearest).isDirectory) throw new InputError(`--out wants a folder, but ${nearest} is a file`);
    Deno.removeSync(Deno.makeTempDirSync({ dir: nearest, prefix: PARTIAL_PREFIX }));
  });
  replaceableFiles(out);
}

/** The files of the certificate that `out` holds. Refuses a folder where writing might destroy something else. */
function replaceableFiles(out: string): string[] {
  if (statIfPresent(out) === undefined) return [];
  if (Array.from(Deno.readDirSync(out)).every(({ name }) => name.startsWith(PARTIAL_PREFIX))) return [];
  try {
    const { links, count } = readManifest(Folder.at(out));
    const linked = links.flatMap(({ files }) => Object.values(files));
    return [MANIFEST_FILE, INPUT_FILE, ...count === null ? [REDUCED_FILE] : [], ...linked];
  } catch {
    throw new InputError("--out wants a new or empty folder, or an earlier certificate", { file: out });
  }
}

/** Moves a certificate's files into a folder that stays, since it may be a mount point or where the user stands. */
function replaceContents(partial: string, out: string, names: readonly string[]): void {
  const old = new Set(replaceableFiles(out));
  const taken = names.find((name) => !old.has(name) && statIfPresent(`${out}/${name}`) !== undefined);
  if (taken !== undefined) {
    throw new InputError(`${taken} is not part of the certificate to be replaced`, { file: out });
  }
  for (const name of old) {
    attempt(() => Deno.removeSync(`${out}/${name}`));
    for (let inner = dirname(name); inner !== "." && attempt(() => Deno.removeSync(`${out}/${inner}`));) {
      inner = dirname(inner);
    }
  }
  for (const name of [...names.filter((other) => other !== MANIFEST_FILE), MANIFEST_FILE]) {
    Deno.mkdirSync(dirname(`${out}/${name}`), { recursive: true });
    Deno.renameSync(`${partial}/${name}`, `${out}/${name}`);
  }
}

/** Puts a gathered certificate at `out`. All copying is done under another name, and the manifest appears last. */
export function deliverCertificate(folder: string, out: string): void {
  const exists = statIfPresent(out) !== undefined;
  const parent = exists ? out : dirname(out);
  const partial = `${parent}/${PARTIAL_PREFIX}${crypto.randomUUID()}`;
  try {
    const names = filesUnder(folder);
    for (const name of names) linkOrCopy(`${folder}/${name}`, `${partial}/${name}`);
    if (exists) replaceContents(partial, out, names);
    else Deno.renameSync(partial, out);
  } finally {
    remove(partial);
  }
}
