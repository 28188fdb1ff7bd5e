/** Gathers a checked chain into a folder, and hands that to the user. */
import { InputError } from "../../trusted/base/errors.ts";
import { Folder } from "../../trusted/kernel/folder.ts";
import type { Link } from "../../trusted/kernel/link.ts";
import {
  INPUT_FILE,
  type Manifest,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  MANIFEST_VERSION,
  readManifest,
  REDUCED_FILE,
} from "../../trusted/kernel/manifest.ts";
import { CURRENT_READING } from "../../trusted/kernel/formula/reading.ts";
import {
  absolute,
  attempt,
  baseName,
  filesUnder,
  folderOf,
  linkOrCopy,
  remove,
  statIfPresent,
  writingTo,
} from "../files.ts";
import type { Listener } from "../run/journal.ts";
import { COMPACT_SUFFIX, convertProof, isText } from "../run/proof_forms.ts";
import type { Answer } from "../run/result.ts";
import type { PlacedLink } from "./chain_checker.ts";
import type { Checking } from "./checking.ts";

const PARTIAL_PREFIX = ".countersign-partial-";

/** A certificate shares no file with the cache or with another. A file that only this run has need not be copied. */
function placeUnshared(from: string, to: string): void {
  Deno.mkdirSync(folderOf(to), { recursive: true });
  (Deno.statSync(from).nlink === 1 ? linkOrCopy : Deno.copyFileSync)(from, to);
}

/** Puts a link's files in the folder. With `isCompact`, a SCPOG proof goes there in that form, under a name that says so. */
function gatherLink(folder: string, { link, paths }: PlacedLink, isCompact: boolean): Link {
  const proof = isCompact && link.kind === "scpog" ? link.files.proof : undefined;
  for (const [name, path] of Object.entries(paths)) if (name !== proof) placeUnshared(path, `${folder}/${name}`);
  if (proof === undefined) return link;
  const name = proof.replace(/\.scpog$/, "") + COMPACT_SUFFIX;
  if (isText(paths[proof])) convertProof(paths[proof], `${folder}/${name}`, "compact");
  else placeUnshared(paths[proof], `${folder}/${name}`);
  return { ...link, files: { ...link.files, proof: name } };
}

export function gatherCertificate(
  folder: string,
  { setup, links }: Checking,
  answer: Answer,
  isCompact: boolean,
): void {
  linkOrCopy(setup.inputPath, `${folder}/${INPUT_FILE}`);
  if (answer.reduced !== undefined) linkOrCopy(setup.reducedPath, `${folder}/${REDUCED_FILE}`);
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    version: MANIFEST_VERSION,
    input: {
      name: baseName(setup.file),
      sha256: setup.inputDigest,
      ignoreHeader: setup.ignoreHeader === true,
      reading: CURRENT_READING,
      defaultWeight: setup.defaultWeight,
      intBits: setup.intBits,
    },
    links: links.map((placed) => gatherLink(folder, placed, isCompact)),
    count: answer.count ?? null,
  };
  Deno.writeTextFileSync(`${folder}/${MANIFEST_FILE}`, `${JSON.stringify(manifest, null, 2)}\n`, { createNew: true });
}

/** Refuses, before any work is done, a place where the certificate could not be delivered. */
export function requireDeliverable(out: string): void {
  let nearest = absolute(out);
  writingTo(out, () => {
    while (statIfPresent(nearest) === undefined) nearest = folderOf(nearest);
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
    for (let inner = folderOf(name); inner !== "." && attempt(() => Deno.removeSync(`${out}/${inner}`));) {
      inner = folderOf(inner);
    }
  }
  for (const name of [...names.filter((other) => other !== MANIFEST_FILE), MANIFEST_FILE]) {
    Deno.mkdirSync(folderOf(`${out}/${name}`), { recursive: true });
    Deno.renameSync(`${partial}/${name}`, `${out}/${name}`);
  }
}

/** Puts a gathered certificate at `out`. All copying is done under another name, and the manifest appears last. */
export function deliverCertificate(folder: string, out: string, listener: Listener): void {
  const exists = statIfPresent(out) !== undefined;
  const parent = exists ? absolute(out) : folderOf(absolute(out).replace(/\/+$/, ""));
  const partial = `${parent}/${PARTIAL_PREFIX}${crypto.randomUUID()}`;
  listener({ kind: "temporary", path: partial });
  try {
    const names = filesUnder(folder);
    for (const name of names) linkOrCopy(`${folder}/${name}`, `${partial}/${name}`);
    if (exists) replaceContents(partial, out, names);
    else Deno.renameSync(partial, out);
  } finally {
    remove(partial);
  }
}
