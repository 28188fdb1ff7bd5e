import type { StageReport } from "../../stages/api/stage.ts";
import { sha256 } from "../../trusted/base/digest.ts";
import type { StatedCount } from "../../trusted/kernel/verdict.ts";
import { filesUnder } from "../../system/files.ts";

const PIECE_BYTES = 4 << 20;

export interface FileRecord {
  readonly bytes: number;
  /** The digests of its content. */
  readonly identity: string;
}

/** By path from a stage's folder, which starts with the name of an output. */
export type FileRecords = Readonly<Record<string, FileRecord>>;

/** All that a stage leaves besides the content of its files. */
export interface StageRecord extends Omit<StageReport, "estimate" | "detour"> {
  readonly stage: string;
  readonly estimate?: StatedCount;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly counters?: Readonly<Record<string, number>>;
  /** The size of a proof that went to the checker through memory. */
  readonly streamedBytes?: number;
  /** Present if it goes into the cache. */
  readonly files?: FileRecords;
}

/** Hashes the file piece by piece: Web Crypto cannot stream, and `node:crypto` would add an eighth to start-up. */
export async function describeFile(path: string): Promise<FileRecord> {
  using file = Deno.openSync(path);
  const bytes = file.statSync().size;
  const buffer = new Uint8Array(Math.min(bytes + 1, PIECE_BYTES));
  const digests: string[] = [];
  for (let size; (size = file.readSync(buffer)) !== null;) digests.push(await sha256(buffer.subarray(0, size)));
  return { bytes, identity: digests.join(" ") };
}

export async function describeFolder(folder: string): Promise<FileRecords> {
  const files: Record<string, FileRecord> = {};
  for (const name of filesUnder(folder)) files[name] = await describeFile(`${folder}/${name}`);
  return files;
}

export async function isIntact(path: string, { identity }: FileRecord): Promise<boolean> {
  return (await describeFile(path)).identity === identity;
}
