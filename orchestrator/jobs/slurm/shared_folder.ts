/** When a file that another machine has written can be seen here. */
import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../../system/files.ts";

/** NFS may answer from its copy of a folder for `acdirmax`, which is 60 s unless the site says otherwise. */
export const FILE_DELAY_MILLISECONDS = 90_000;

/** Linux's numbers for ext4, XFS, Btrfs, ZFS, tmpfs and overlayfs. */
const LOCAL_TYPES = new Set([0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0x01021994, 0x794c7630]);

/** True if the folder is on this machine's own disks, where a file that has been closed is seen at once. */
export function isLocal(folder: string): boolean {
  let type = 0;
  attempt(() => type = statfsSync(folder).type >>> 0);
  return LOCAL_TYPES.has(type);
}

/** Changes the folder, from which an NFS client learns that its copy is stale. */
export function refresh(folder: string): void {
  const path = join(folder, `.${crypto.randomUUID()}`);
  attempt(() => writeFileSync(path, ""));
  rmSync(path, { force: true });
}
