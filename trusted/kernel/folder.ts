/** Opens a certificate's files safely: a name may point outside the folder, and a file may change during the check. */
import { InputError } from "../base/errors.ts";
import type { FoundFile } from "./link.ts";
import { Rejection, Unreadable } from "./rejection.ts";

/** The ways in which a path can lead to nothing. */
const LEADS_NOWHERE = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"];

/** Undefined if the path leads to nothing. Throws `Unreadable`, about `name`, if we may not look. */
function ifPresent<Found>(name: string, look: () => Found): Found | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof Deno.errors.PermissionDenied) throw new Unreadable("permission denied", { file: name });
    if (LEADS_NOWHERE.includes((error as { code: string }).code)) return undefined;
    throw error;
  }
}

/** False for a pipe or a device too, which might never end. Throws `Unreadable` if we may not look. */
export function isFile(path: string): boolean {
  return ifPresent(path, () => Deno.statSync(path).isFile) ?? false;
}

export function identityOf({ dev, ino }: Deno.FileInfo): string {
  return `${dev} ${ino}`;
}

export function openFound({ name, path, identity }: FoundFile): Deno.FsFile {
  const file = ifPresent(path, () => Deno.openSync(path));
  if (file !== undefined && identityOf(file.statSync()) === identity) return file;
  file?.close();
  throw new Rejection("this file was replaced during the check", { file: name });
}

/** Gives out each regular file inside a folder once, so that no check can see two contents under one name. */
export class Folder {
  /** `root` has no symbolic link in it. `taken` has real paths, and is shared with the folders around this one. */
  private constructor(readonly path: string, private readonly root: string, private readonly taken: Set<string>) {}

  static at(path: string): Folder {
    const root = ifPresent(path, () => Deno.realPathSync(path));
    if (root === undefined) throw new InputError("there is no such folder", { file: path });
    if (Deno.statSync(root).isDirectory) return new Folder(path, root.replace(/\/$/, ""), new Set());
    throw new InputError("this is a file; name a certificate folder, or a formula together with its proof", {
      file: path,
    });
  }

  inner(name: string): Folder {
    return new Folder(`${this.path}/${name}`, `${this.root}/${name}`, this.taken);
  }

  take(name: string): FoundFile {
    const [path, root] = [`${this.path}/${name}`, `${this.root}/${name}`];
    const info = ifPresent(path, () => Deno.lstatSync(root));
    if (info?.isSymlink || (info !== undefined && Deno.realPathSync(root) !== root)) {
      throw new Rejection("this file of the certificate is missing: a symbolic link stands in for it", { file: name });
    }
    if (!info?.isFile) throw new Rejection("this file of the certificate is missing", { file: name });
    if (this.taken.size === this.taken.add(root).size) {
      throw new Rejection("the certificate names this file twice", { file: name });
    }
    return { name, path, bytes: info.size, identity: identityOf(info) };
  }
}
