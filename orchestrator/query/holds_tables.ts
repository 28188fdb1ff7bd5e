import { Folder } from "../../trusted/kernel/folder.ts";
import { readManifest } from "../../trusted/kernel/manifest.ts";

/** True if a folder has a plan of tables in place of a circuit. What that cannot answer needs a search. */
export function holdsTables(path: string): boolean {
  return readManifest(Folder.at(path)).links.at(-1)?.kind === "tables";
}
