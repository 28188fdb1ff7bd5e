/** Apart from disk.ts, because the browser verifier loads this and has no file system. */
import { LimitError } from "../../trusted/base/errors.ts";

/** A run has stopped before it filled a disk. */
export class DiskLimit extends LimitError {}

export function isDiskFull(error: unknown): boolean {
  // Deno gives no `code` for a file past its limit (27) or a quota (122), and an error from a thread has lost its own.
  return error instanceof DiskLimit || /\(os error (27|28|122)\)|^(ENOSPC|EDQUOT):/.test((error as Error)?.message);
}
