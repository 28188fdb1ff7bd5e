/** The proofs of a chain, in the order that the proved checker takes them. */
import type { ByteSource } from "../../trusted/base/bytes.ts";
import { InputError } from "../../trusted/base/errors.ts";
import type { Folder } from "../../trusted/kernel/folder.ts";
import type { Link } from "../../trusted/kernel/link.ts";
import { LinkFiles } from "../../trusted/kernel/link_files.ts";
import { INPUT_FILE, readManifest } from "../../trusted/kernel/manifest.ts";

/** By kind of link that it covers, the role of the one file that it reads. */
const PROOF_ROLES: ReadonlyMap<string, string> = new Map([
  ["preprocess", "proof"],
  ["scpog", "proof"],
  ["cubes", "split"],
  ["tables", "plan"],
]);

export interface Proof {
  readonly name: string;
  readonly bytes: ByteSource;
}

export interface LinkSite {
  open(role: string): ByteSource;
  /** The certificate in a folder inside this one. */
  part(name: string): Folder;
}

/** Refuses a chain with a link that it cannot check, or one that ends without a count to compare. */
export function requireCovered(kinds: readonly string[]): void {
  const other = kinds.find((kind) => !PROOF_ROLES.has(kind));
  if (other !== undefined) {
    const covered = [...PROOF_ROLES.keys()].join(", ");
    throw new InputError(`--proved does not cover links of the kind ${other}, only ${covered}`);
  }
  if (kinds.every((kind) => kind === "preprocess")) {
    throw new InputError("--proved needs a chain of proofs that ends in a count");
  }
}

/** A link's own proof, and after a split those of each part in turn. */
export function* proofsOfLink({ kind, files }: Link, site: LinkSite): Generator<Proof, void> {
  const role = PROOF_ROLES.get(kind)!;
  yield { name: files[role], bytes: site.open(role) };
  for (let part = 1, input; kind === "cubes" && (input = files[`part-${part}/${INPUT_FILE}`]); part++) {
    yield* proofsIn(site.part(input.slice(0, -INPUT_FILE.length - 1)));
  }
}

export function* proofsIn(folder: Folder): Generator<Proof, void> {
  const { links } = readManifest(folder);
  requireCovered(links.map(({ kind }) => kind));
  for (const link of links) {
    using files = new LinkFiles(link, (name) => folder.take(name));
    yield* proofsOfLink(link, { open: files.open, part: (name) => folder.inner(name) });
  }
}
