import { FolderLock, type Holder, LOCK_FILE } from "../system/lock.ts";
import { InputError } from "../trusted/base/errors.ts";

const RENEWAL_MILLISECONDS = 20_000;
const STALE_MINUTES = 5;

function take(out: string): FolderLock | Holder {
  try {
    Deno.mkdirSync(out, { recursive: true });
    return FolderLock.take(out, 60_000 * STALE_MINUTES);
  } catch (error) {
    throw new InputError(`cannot keep the results here: ${(error as Error).message}`, { file: out });
  }
}

/** Keeps other campaigns out of the folder, on this machine and on others, until it is disposed. */
export function lockFolder(out: string): Disposable {
  const lock = take(out);
  if (!(lock instanceof FolderLock)) {
    const remedy = `If it was killed, wait ${STALE_MINUTES} minutes or delete the file named ${LOCK_FILE}`;
    const where = lock.host === undefined ? "" : `, on ${lock.host}. ${remedy}`;
    throw new InputError(`another campaign is running in this folder${where}`, { file: out });
  }
  lock.sign(true);
  const renewal = setInterval(() => lock.sign(true), RENEWAL_MILLISECONDS);
  return {
    [Symbol.dispose](): void {
      clearInterval(renewal);
      lock[Symbol.dispose]();
    },
  };
}
