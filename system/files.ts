/** What the platform's own calls on files lack. */
import { dirname } from "node:path";
import type { ByteSink } from "../trusted/base/bytes.ts";
import { InputError } from "../trusted/base/errors.ts";

/** The codes of a place that takes no files. */
const UNWRITABLE: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  ENOTDIR: "not a directory",
  EISDIR: "is a directory",
  EROFS: "read-only file system",
};

export function statIfPresent(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return undefined;
    throw error;
  }
}

export function remove(path: string): void {
  try {
    Deno.removeSync(path, { recursive: true });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Runs something whose failure costs only time or disk space, and says whether it worked. */
export function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Runs something that writes where the user said. A place that takes no files is bad usage; a full disk is not. */
export function writingTo(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const cause = UNWRITABLE[(error as { code: string }).code];
    throw cause === undefined ? error : new InputError(`cannot write here: ${cause}`, { file: path });
  }
}

/** Orders `round-9` before `round-10`. */
function numericKey(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}

/** The paths, from `folder`, of all files under it, with numbers in ascending order. */
export function filesUnder(folder: string): string[] {
  const entries = Array.from(Deno.readDirSync(folder), (entry) => ({ ...entry, key: numericKey(entry.name) }));
  return entries.sort((left, right) => left.key < right.key ? -1 : 1).flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(`${folder}/${name}`).map((inner) => `${name}/${inner}`) : name
  );
}

export function bytesUnder(folder: string): number {
  return filesUnder(folder).reduce((sum, name) => sum + Deno.lstatSync(`${folder}/${name}`).size, 0);
}

/** Gives a file a second name, or copies it where the file system cannot. Makes the folder it goes into. */
export function linkOrCopy(from: string, to: string): void {
  Deno.mkdirSync(dirname(to), { recursive: true });
  try {
    Deno.linkSync(from, to);
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) throw error;
    Deno.copyFileSync(from, to);
  }
}

/** Makes a new, empty folder in `parent`. */
export function newFolder(parent: string, purpose: string): string {
  return Deno.makeTempDirSync({ dir: parent, prefix: `${purpose}-` });
}

export function fileSink(file: Pick<Deno.FsFile, "writeSync">): ByteSink {
  return {
    write(bytes: Uint8Array): void {
      for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
    },
  };
}

/**
 * Replaces a file of ours so that a reader sees all of the old text or all of the new. Not for a path that the user
 * names: that may be a link, a pipe or a device, which the rename would destroy.
 */
export function replaceTextFile(path: string, text: string): void {
  const partial = `${path}.${crypto.randomUUID()}.partial`;
  try {
    Deno.writeTextFileSync(partial, text);
    Deno.renameSync(partial, path);
  } finally {
    attempt(() => remove(partial));
  }
}
