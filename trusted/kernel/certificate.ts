import { sha256 } from "../base/digest.ts";
import type { Problem } from "./formula/problem.ts";
import { loadBytes } from "../base/files.ts";
import type { ReadingFlags } from "./formula/reading.ts";
import { Chain } from "./chain.ts";
import { Folder } from "./folder.ts";
import { problemInFile } from "./formula_file.ts";
import type { Audit, LinkOutcome, Verdict } from "./link.ts";
import { asRejection, Rejection } from "./rejection.ts";
import { LinkFiles, readFound } from "./link_files.ts";
import { INPUT_FILE, type Manifest, MANIFEST_FILE, readManifest, REDUCED_FILE } from "./manifest.ts";
import { plainInput } from "./plain_input.ts";
import type { Checked } from "./verdict.ts";

export interface CheckedCertificate extends Checked {
  readonly manifest: Manifest;
  /** The user's file, as it lies in the folder. */
  readonly saved: Uint8Array;
  /** What each link's checker returned. */
  readonly outcomes: readonly LinkOutcome[];
}

export interface CertificateOptions extends ReadingFlags {
  readonly jobs?: number;
  /** The path of the file that the certificate must be about. */
  readonly about?: string;
  readonly audit?: Audit;
  readonly needsCircuit?: boolean;
  /** Is called with the input's problem, and then with the outcome of each link. Links of parts are not reported. */
  readonly onProgress?: (outcome: LinkOutcome) => void;
}

export interface PartOptions {
  readonly jobs: number;
  /** By the SHA-256 of a formula's file: what this checker accepted about it earlier in this run, in a job of its own. */
  readonly established?: ReadonlyMap<string, Verdict>;
}

async function readCertifiedInput(folder: Folder, manifest: Manifest): Promise<Uint8Array> {
  const bytes = readFound(folder.take(INPUT_FILE));
  if (await sha256(bytes) === manifest.input.sha256) return bytes;
  throw new Rejection("its SHA-256 is not the one in the manifest", { file: `${folder.path}/${INPUT_FILE}` });
}

/** Follows a manifest's links from `problem`, to the count that it states or to the reduced formula. */
async function followLinks(
  problem: Problem,
  folder: Folder,
  { manifest, jobs, audit, needsCircuit, onProgress }: CertificateOptions & { manifest: Manifest; jobs: number },
): Promise<Chain> {
  const chain = new Chain(problem);
  onProgress?.(chain.outcome);
  for (const link of manifest.links) {
    using files = new LinkFiles(link, (name) => folder.take(name));
    await chain.add(link, {
      open: files.open,
      find: files.find,
      jobs,
      audit,
      needsCircuit,
      checkPart: (name, part) => checkPart(folder.inner(name), part, { jobs }),
    });
    onProgress?.(chain.outcome);
  }
  const { outcome } = chain;
  if (manifest.count !== ("verdict" in outcome ? outcome.verdict.count.toString() : null)) {
    const file = `${folder.path}/${MANIFEST_FILE}`;
    throw new Rejection("the chain does not lead to the count that is stated here", { file });
  }
  if ("problem" in outcome) await problemInFile(outcome.problem, readFound(folder.take(REDUCED_FILE)), REDUCED_FILE);
  return chain;
}

/** Checks a certificate inside another. Its chain starts from `problem`, which its input must state. */
export async function checkPart(folder: Folder, problem: Problem, options: PartOptions): Promise<LinkOutcome> {
  const manifest = readManifest(folder);
  const verdict = options.established?.get(manifest.input.sha256);
  await problemInFile(problem, await readCertifiedInput(folder, manifest), INPUT_FILE);
  return verdict ? { verdict } : (await followLinks(problem, folder, { manifest, jobs: options.jobs })).outcome;
}

/** Checks a certificate from the files in its folder alone. Throws a `Rejection` if a rule is broken. */
export async function checkCertificate(path: string, options: CertificateOptions = {}): Promise<CheckedCertificate> {
  const { jobs = 1, about } = options;
  const folder = Folder.at(path);
  const manifest = readManifest(folder);
  if (about !== undefined && await sha256(await loadBytes(about)) !== manifest.input.sha256) {
    throw new Rejection("the certificate is about another file: their SHA-256 differ", { file: about });
  }
  try {
    const bytes = await readCertifiedInput(folder, manifest);
    // Not every reading may record `intBits`, and the rule for that is with the languages.
    const plain = manifest.input.intBits === undefined ? plainInput(bytes) : undefined;
    const recorded = { ...manifest.input, file: `${path}/${INPUT_FILE}`, linear: manifest.links[0]?.kind === "linear" };
    const { input, misreading } = plain !== undefined
      ? { input: plain }
      : await (await import("../languages/recorded_reading.ts")).readAsRecorded(bytes, recorded, options);
    const { outcome, outcomes } = await followLinks(input.problem, folder, { ...options, manifest, jobs });
    return { manifest, input, inputSha256: manifest.input.sha256, saved: bytes, misreading, outcomes, outcome };
  } catch (error) {
    throw asRejection(error);
  }
}
