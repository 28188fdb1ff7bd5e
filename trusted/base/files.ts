import { InputError } from "./errors.ts";

/** The largest file that is read whole, packed or unpacked. */
export const MAX_FILE_BYTES = 2 ** 30;

export function checkSize(size: number, file: string): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new InputError(`the file is larger than the limit of ${MAX_FILE_BYTES} bytes`, { file });
}

/** The bytes of the file at `path`, or of standard input for `-`. Throws an `InputError` about `file`. */
export async function loadBytes(path: string, file: string = path): Promise<Uint8Array> {
  try {
    const info = path === "-" ? undefined : await Deno.stat(path);
    if (info?.isDirectory) throw new InputError("this is a folder, not a file", { file });
    checkSize(info?.size ?? 0, file);
    if (info?.isFile) return await Deno.readFile(path);
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const piece of (info === undefined ? Deno.stdin : await Deno.open(path)).readable) {
      checkSize(size += piece.length, file);
      pieces.push(piece);
    }
    return await new Blob(pieces).bytes();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Deno.errors.NotFound ? "there is no such file" : (error as Error).message;
    throw new InputError(cause, { file });
  }
}
