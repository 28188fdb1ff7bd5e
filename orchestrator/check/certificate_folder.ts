/** Gathers a checked chain into a folder. */
import { basename, dirname } from "node:path";
import { linkOrCopy } from "../../system/files.ts";
import type { Link } from "../../trusted/kernel/link.ts";
import {
  INPUT_FILE,
  inputEntry,
  type Manifest,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  MANIFEST_VERSION,
  REDUCED_FILE,
} from "../../trusted/kernel/manifest.ts";
import type { Conclusion, PlacedLink } from "./chain_checker.ts";
import type { Checking } from "./checking.ts";
import { COMPACT_SUFFIX, convertProof, isText } from "./proof_forms.ts";

/** A certificate shares no file with the cache or with another. A file that only this run has need not be copied. */
function placeUnshared(from: string, to: string): void {
  Deno.mkdirSync(dirname(to), { recursive: true });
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
  { answer, measured }: Conclusion,
  isCompact: boolean,
): void {
  placeUnshared(setup.inputPath, `${folder}/${INPUT_FILE}`);
  if (answer.reduced !== undefined) placeUnshared(setup.reducedPath, `${folder}/${REDUCED_FILE}`);
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    version: MANIFEST_VERSION,
    input: inputEntry(basename(setup.file), setup.inputDigest, setup),
    links: links.map((placed, index) => ({ ...gatherLink(folder, placed, isCompact), ...measured[index] })),
    count: answer.count ?? null,
  };
  Deno.writeTextFileSync(`${folder}/${MANIFEST_FILE}`, `${JSON.stringify(manifest, null, 2)}\n`, { createNew: true });
}
