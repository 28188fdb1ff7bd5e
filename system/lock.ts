/**
 * One process at a time in a folder. A lock ends with its process, but a network file system may have none, or keep
 * each machine's to itself. So the holder also signs the file with its host and the time.
 */
import { attempt } from "./files.ts";

export const LOCK_FILE = "lock";
/** Signatures have one length, so that each covers the last. */
const SIGNATURE_BYTES = 300;

/** Who has the folder. Without a host it is a process that holds the lock, and so certainly lives. */
export interface Holder {
  readonly host?: string;
}

export class FolderLock implements Disposable {
  private constructor(private readonly file: Deno.FsFile) {}

  /** Takes the folder, unless a process holds it, or another machine has signed it within `staleMilliseconds`. */
  static take(folder: string, staleMilliseconds: number): FolderLock | Holder {
    // NFS gives an exclusive lock only on a file that is open for writing.
    const file = Deno.openSync(`${folder}/${LOCK_FILE}`, { create: true, read: true, write: true });
    let isLocked: boolean | undefined;
    attempt(() => isLocked = file.tryLockSync(true));
    const bytes = new Uint8Array(SIGNATURE_BYTES);
    const [time, host] = new TextDecoder().decode(bytes.subarray(0, file.readSync(bytes) ?? 0)).split(" ");
    const isSigned = Date.now() - Number(time) < staleMilliseconds && !(isLocked && host === Deno.hostname());
    const lock = new FolderLock(file);
    if (isLocked !== false && !isSigned) return lock.sign();
    lock.close();
    return isLocked === false ? {} : { host };
  }

  /** With `isShared`, it waits until other machines can see the signature. */
  sign(isShared: boolean = false): this {
    attempt(() => {
      this.file.seekSync(0, Deno.SeekMode.Start);
      this.file.writeSync(new TextEncoder().encode(`${Date.now()} ${Deno.hostname()}`.padEnd(SIGNATURE_BYTES)));
      if (isShared) this.file.syncDataSync();
    });
    return this;
  }

  [Symbol.dispose](): void {
    attempt(() => this.file.truncateSync());
    this.close();
  }

  private close(): void {
    // Closing is not enough: a process that another thread is just starting shares the lock until it runs its program.
    attempt(() => this.file.unlockSync());
    this.file.close();
  }
}
