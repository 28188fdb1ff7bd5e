import { identityOf, isFile } from "../kernel/folder.ts";
import type { FoundFile } from "../kernel/link.ts";
import { Rejection } from "../kernel/rejection.ts";

/** Follows symbolic links, so it is for a path that the user or the runner has named. */
export function findFile(path: string, name: string): FoundFile {
  if (!isFile(path)) throw new Rejection("this file of the certificate is missing", { file: name });
  const info = Deno.statSync(path);
  return { name, path, bytes: info.size, identity: identityOf(info) };
}
