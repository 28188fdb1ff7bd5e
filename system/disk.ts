import type { ByteSink } from "../trusted/base/bytes.ts";
import { LimitError } from "../trusted/base/errors.ts";
import { sizeText } from "./sizes.ts";

/** The disk is looked at after every so many bytes, and other programs are left this much of it. */
const LOOK_BYTES = 16 << 20;
const RESERVE_BYTES = 64 << 20;

/** A run has stopped before it filled a disk. */
class DiskLimit extends LimitError {}

export function isDiskFull(error: unknown): boolean {
  // Deno gives no `code` for a file past its limit (27) or a quota (122), and an error from a thread has lost its own.
  return error instanceof DiskLimit || /\(os error (27|28|122)\)|^(ENOSPC|EDQUOT):/.test((error as Error)?.message);
}

function freeBytes(path: string): number {
  const { bavail, bsize, blocks } = process.getBuiltinModule("node:fs").statfsSync(path);
  // Some network file systems give no figures.
  return blocks === 0 ? Infinity : bavail * bsize;
}

/** A sink into the file at `path` that ends the run before that fills its disk. `remedy` says what would help. */
export function sparingDisk(
  sink: ByteSink,
  path: string,
  remedy: string,
  free: typeof freeBytes = freeBytes,
): ByteSink {
  let written = 0;
  let nextLook = LOOK_BYTES;
  return {
    write(bytes: Uint8Array): void {
      if (written + bytes.length >= nextLook) {
        nextLook = written + bytes.length + LOOK_BYTES;
        const left = free(path);
        if (left < RESERVE_BYTES + bytes.length) {
          throw new DiskLimit(`the disk has ${sizeText(left)} left after ${sizeText(written)} of output; ${remedy}`);
        }
      }
      sink.write(bytes);
      written += bytes.length;
    },
  };
}
