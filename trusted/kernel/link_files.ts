import type { ByteSource } from "../base/bytes.ts";
import { checkSize } from "../base/files.ts";
import { openFound } from "./folder.ts";
import type { FoundFile, Link } from "./link.ts";
import { Rejection } from "./rejection.ts";

/** Gives a link's checker its files, and closes them when disposed. */
export class LinkFiles implements Disposable {
  private readonly opened = new Set<Deno.FsFile>();

  /** `locate` finds the file that has a name in the link. */
  constructor(private readonly link: Link, private readonly locate: (name: string) => FoundFile) {}

  readonly find = (role: string): FoundFile => {
    if (Object.hasOwn(this.link.files, role)) return this.locate(this.link.files[role]);
    throw new Rejection(`the ${this.link.kind} link has no file with the role "${role}"`);
  };

  readonly open = (role: string): ByteSource => {
    const file = openFound(this.find(role));
    this.opened.add(file);
    return {
      // Closing at the end lets a link have more files than a process may hold open.
      read: (buffer: Uint8Array): number => {
        const size = this.opened.has(file) ? file.readSync(buffer) : null;
        if (size === null && this.opened.delete(file)) file.close();
        return size ?? 0;
      },
    };
  };

  [Symbol.dispose](): void {
    for (const file of this.opened) file.close();
    this.opened.clear();
  }
}

/** All that is left in a source, within the limit on a file's size. */
export function readAll(source: ByteSource, name: string): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(1 << 16);
  let size = 0;
  for (let more; (more = source.read(bytes.subarray(size))) > 0;) {
    checkSize(size += more, name);
    if (size === bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(2 * size));
  }
  return bytes.subarray(0, size);
}

/** A file's bytes, as far as it reached when it was found. */
export function readFound(found: FoundFile): Uint8Array<ArrayBuffer> {
  checkSize(found.bytes, found.name);
  using file = openFound(found);
  const bytes = new Uint8Array(found.bytes);
  let size = 0;
  for (let more; size < bytes.length && (more = file.readSync(bytes.subarray(size))) !== null;) size += more;
  return bytes.subarray(0, size);
}
