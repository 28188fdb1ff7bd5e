import { Folder } from "../../trusted/kernel/folder.ts";
import { readManifest } from "../../trusted/kernel/manifest.ts";

/** True for a folder of tables or cubes, which `exact` may make in place of a circuit. Its input is then searched. */
export function mayNeedSearch(path: string): boolean {
  return ["tables", "cubes"].includes(readManifest(Folder.at(path)).links.at(-1)?.kind ?? "");
}
