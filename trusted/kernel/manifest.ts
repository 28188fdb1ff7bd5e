import { InputError } from "../base/errors.ts";
import { CURRENT_READING, type Reading, READING_FLAGS, type ReadingFlags, readingIn } from "./formula/reading.ts";
import { type Folder, isFile } from "./folder.ts";
import type { Link } from "./link.ts";
import { Rejection } from "./rejection.ts";
import { readFound } from "./link_files.ts";

export const MANIFEST_FILE = "manifest.json";
/** The user's file, byte for byte. The name is fixed so that no manifest can pass another file off as the input. */
export const INPUT_FILE = "input";
/** The formula that a chain ends in, if it gives no count. */
export const REDUCED_FILE = "reduced.cnf";
export const MANIFEST_FORMAT = "countersign-certificate";
/** Only stored folders have version 1, which records no reading. languages/stored_folders.ts has their rules. */
export const MANIFEST_VERSION = 2;

/** The table of contents of a certificate folder. Nothing in it is trusted. */
export interface Manifest {
  readonly format: typeof MANIFEST_FORMAT;
  readonly version: number;
  readonly input: ReadingFlags & { readonly name: string; readonly sha256: string; readonly reading: Reading };
  readonly links: readonly Link[];
  /** What the chain should come to, or null if it ends in a reduced formula. It is compared, never printed. */
  readonly count: string | null;
}

/** The `input` of a new certificate. */
export function inputEntry(name: string, sha256: string, flags: ReadingFlags): Manifest["input"] {
  return { name, sha256, ignoreHeader: false, reading: CURRENT_READING, ...readingIn(flags) };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** True for a relative path that cannot leave its folder. */
export function isInnerPath(path: unknown): boolean {
  return typeof path === "string" && /^\w[\w.-]*(\/\w[\w.-]*)*$/.test(path);
}

function isLink(value: unknown): value is Link {
  return isObject(value) && typeof value.kind === "string" && isObject(value.files) &&
    Object.values(value.files).every(isInnerPath) && (value.parameters === undefined || isObject(value.parameters));
}

function requireKnown(key: string, value: unknown, { latest, file }: { latest: number; file: string }): void {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 1) {
    throw new Rejection(`"${key}" is missing or malformed`, { file });
  }
  if (value > latest) {
    throw new InputError(`the format has ${key} ${value}, and this release reads up to ${latest}`, { file });
  }
}

function parseManifest(text: string, file: string): Manifest {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Rejection(`this is not JSON: ${(error as Error).message}`, { file });
  }
  if (!isObject(value) || value.format !== MANIFEST_FORMAT) {
    throw new Rejection("this is not the manifest of a certificate", { file });
  }
  const { version, input, links, count } = value;
  requireKnown("version", version, { latest: MANIFEST_VERSION, file });
  const stated = isObject(input) ? input : {};
  const { name, sha256, ignoreHeader } = stated;
  const flags: Record<string, unknown> = version === 1 ? { reading: 1, ignoreHeader } : stated;
  const { reading } = flags;
  requireKnown("reading", reading, { latest: CURRENT_READING, file });
  const wellFormed = {
    input: typeof name === "string" && typeof sha256 === "string" && typeof ignoreHeader === "boolean" &&
      Object.entries(READING_FLAGS).every(([key, { rule: [, holds] }]) =>
        flags[key] === undefined || holds(flags[key])
      ),
    links: Array.isArray(links) && links.every(isLink),
    count: typeof count === "string" || count === null,
  };
  for (const [key, good] of Object.entries(wellFormed)) {
    if (!good) throw new Rejection(`"${key}" is missing or malformed`, { file });
  }
  return { ...value, input: { name, sha256, reading, ...readingIn(flags) } } as Manifest;
}

export function readManifest(folder: Folder): Manifest {
  const file = `${folder.path}/${MANIFEST_FILE}`;
  if (!isFile(file)) {
    throw new InputError(`this is not a certificate folder: it has no ${MANIFEST_FILE}`, { file: folder.path });
  }
  return parseManifest(new TextDecoder().decode(readFound(folder.take(MANIFEST_FILE))), file);
}
