import { sha256 } from "../formula/digest.ts";
import type { StageReport } from "../stages/api/stage.ts";
import type { Answer } from "./result.ts";

/** A file up to this size is hashed in one piece. A larger proof is not hashed: its checker reads it anyway. */
const SMALL_BYTES = 4 << 20;

export interface FileRecord {
  readonly bytes: number;
  readonly modified: number;
  /** The SHA-256 of the content or, for a large proof, a random word that no other file has. */
  readonly identity: string;
  readonly hashed: boolean;
}

/** All that a stage leaves besides the content of its files. */
export interface StageRecord extends Omit<StageReport, "estimate"> {
  readonly stage: string;
  readonly estimate?: Answer;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly counters?: Readonly<Record<string, number>>;
  /** By path from the stage's folder, which starts with the name of an output. Empty when there is no cache. */
  readonly files: Readonly<Record<string, FileRecord>>;
}

async function hashFile(path: string, bytes: number): Promise<string> {
  if (bytes <= SMALL_BYTES) return sha256(Deno.readFileSync(path));
  const hash = (await import("node:crypto")).createHash("sha256");
  using file = Deno.openSync(path);
  const buffer = new Uint8Array(SMALL_BYTES);
  for (let size; (size = file.readSync(buffer)) !== null;) hash.update(buffer.subarray(0, size));
  return hash.digest("hex");
}

export async function describeFile(path: string, { isProof }: { isProof: boolean }): Promise<FileRecord> {
  const { size: bytes, mtime } = Deno.statSync(path);
  const hashed = !isProof || bytes <= SMALL_BYTES;
  return {
    bytes,
    modified: mtime!.getTime(),
    hashed,
    identity: hashed ? await hashFile(path, bytes) : crypto.randomUUID(),
  };
}

/** True if the file at `path` is as it was when it was described, as far as the description can tell. */
export async function isIntact(path: string, record: FileRecord): Promise<boolean> {
  const { size, mtime } = Deno.statSync(path);
  if (size !== record.bytes) return false;
  return record.hashed ? await hashFile(path, size) === record.identity : mtime!.getTime() === record.modified;
}
