import { attempt, newFolder, remove, statIfPresent } from "./files.ts";
import { FolderLock, LOCK_FILE } from "./lock.ts";

const PREFIX = "countersign-run";
/** The whole name that `newFolder` gives, so that no folder of a user's is taken for one. */
const NAME = new RegExp(`^${PREFIX}-[0-9a-f]{12,16}$`);
const HOUR = 3_600_000;
/** A run does not renew its signature, so one on another machine is taken to be alive for this long. */
const WEEK = 168 * HOUR;
/** A thread that could not be stopped may still add a file to a folder that is being removed. */
const REMOVAL_ATTEMPTS = 5;

export function temporaryFolder(): string {
  return Deno.env.get("TMPDIR") || "/tmp";
}

export function removeWorkspace(path: string): void {
  for (let left = REMOVAL_ATTEMPTS; left > 0 && !attempt(() => remove(path)); left--);
}

function removeIfAbandoned(folder: string): void {
  // A young folder without a signature belongs to a run that is about to lock it.
  const isSigned = (statIfPresent(`${folder}/${LOCK_FILE}`)?.size ?? 0) > 0;
  if (!isSigned && Date.now() - Deno.statSync(folder).mtime!.getTime() < HOUR) return;
  const taken = FolderLock.take(folder, WEEK);
  using lock = taken instanceof FolderLock ? taken : undefined;
  if (lock !== undefined) remove(folder);
}

/** Removes what killed runs have left in `parent`. */
export function removeAbandonedWorkspaces(parent: string): void {
  attempt(() => {
    for (const { name, isDirectory } of Deno.readDirSync(parent)) {
      if (isDirectory && NAME.test(name)) attempt(() => removeIfAbandoned(`${parent}/${name}`));
    }
  });
}

/** One run's private folder. It is locked for as long as the run lives, however that ends. */
export class Workspace implements Disposable {
  readonly path: string;
  private readonly lock: FolderLock;

  constructor(parent: string = temporaryFolder()) {
    Deno.mkdirSync(parent, { recursive: true });
    removeAbandonedWorkspaces(parent);
    this.path = Deno.realPathSync(newFolder(parent, PREFIX));
    this.lock = FolderLock.take(this.path, WEEK) as FolderLock;
  }

  [Symbol.dispose](): void {
    removeWorkspace(this.path);
    this.lock[Symbol.dispose]();
    // NFS keeps a file that was removed while it was open, and with it the folder.
    attempt(() => remove(this.path));
  }
}
