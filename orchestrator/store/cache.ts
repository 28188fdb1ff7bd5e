/**
 * Finished stages by key. An entry appears by one rename and goes by one rename, and a run works on hard links of its
 * own, so runs can share a cache and evict each other's entries without locks.
 */
import { sha256 } from "../../trusted/base/digest.ts";
import { attempt, bytesUnder, linkOrCopy, remove, replaceTextFile, statIfPresent } from "../../system/files.ts";
import { parseSize } from "../../system/sizes.ts";
import { removeAbandonedWorkspaces, Workspace } from "../../system/workspace.ts";
import { describeFolder, isIntact, type StageRecord } from "./stage_record.ts";

const LAYOUT = "v1";
const RECORD_FILE = ".record";
const DEFAULT_CAPACITY = "5G";
/** What an entry's folders and record take on disk. */
const ENTRY_BYTES = 16 << 10;

export interface CacheEntry {
  readonly key: string;
  readonly stage: string;
  readonly bytes: number;
  readonly used: number;
}

function defaultFolder(): string {
  const home = Deno.env.get("XDG_CACHE_HOME") || `${Deno.env.get("HOME") || "."}/.cache`;
  return Deno.env.get("COUNTERSIGN_CACHE") || `${home}/countersign`;
}

function sizeOf(record: StageRecord): number {
  return Object.values(record.files!).reduce((sum, file) => sum + file.bytes, ENTRY_BYTES);
}

export class Cache {
  readonly capacity: number = parseSize(
    Deno.env.get("COUNTERSIGN_CACHE_SIZE") || DEFAULT_CAPACITY,
    "COUNTERSIGN_CACHE_SIZE",
  );
  private readonly entriesFolder: string;
  private readonly runsFolder: string;

  constructor(readonly folder: string = defaultFolder()) {
    this.entriesFolder = `${folder}/${LAYOUT}/entries`;
    this.runsFolder = `${folder}/${LAYOUT}/runs`;
  }

  /** A folder on the cache's own file system, so that files enter and leave the cache without being copied. */
  workspace(): Workspace {
    Deno.mkdirSync(this.entriesFolder, { recursive: true });
    return new Workspace(this.runsFolder);
  }

  /** Looks an entry up and, given a folder, links its files into that. The record covers its key with a checksum. */
  async fetch(key: string, into?: string): Promise<StageRecord | "absent" | "damaged"> {
    const entry = `${this.entriesFolder}/${key}`;
    try {
      const [checksum, text] = Deno.readTextFileSync(`${entry}/${RECORD_FILE}`).split("\n");
      if (checksum !== await sha256(key + text)) return "damaged";
      const record: StageRecord = JSON.parse(text);
      for (const [name, file] of Object.entries(record.files!)) {
        if (into !== undefined) linkOrCopy(`${entry}/${name}`, `${into}/${name}`);
        if (!await isIntact(`${entry}/${name}`, file)) return "damaged";
      }
      if (into !== undefined) attempt(() => Deno.utimeSync(entry, new Date(), new Date()));
      return record;
    } catch {
      return statIfPresent(entry) === undefined ? "absent" : "damaged";
    }
  }

  /**
   * Keeps the files of a finished stage, unless they would fill half the cache or another run was faster. Returns the
   * record, with its files described if it was worth keeping.
   */
  async store(key: string, made: StageRecord, from: string): Promise<StageRecord> {
    const bytes = bytesUnder(from) + ENTRY_BYTES;
    if (bytes > this.capacity / 2) return made;
    const record = { ...made, files: await describeFolder(from) };
    const text = JSON.stringify(record);
    const partial = `${from}.entry`;
    Deno.mkdirSync(partial);
    for (const name of Object.keys(record.files)) linkOrCopy(`${from}/${name}`, `${partial}/${name}`);
    Deno.writeTextFileSync(`${partial}/${RECORD_FILE}`, `${await sha256(key + text)}\n${text}\n`);
    attempt(() => Deno.renameSync(partial, `${this.entriesFolder}/${key}`));
    // Listing the cache is too slow for every small entry. This does it once for each hundredth of the capacity added.
    if (Math.random() * this.capacity < 100 * bytes) this.prune(this.capacity);
    return record;
  }

  discard(key: string): void {
    const doomed = `${this.entriesFolder}/discarded-${crypto.randomUUID()}`;
    if (attempt(() => Deno.renameSync(`${this.entriesFolder}/${key}`, doomed))) attempt(() => remove(doomed));
  }

  /** Most recently used first. What cannot be read counts as the oldest. */
  entries(): CacheEntry[] {
    if (statIfPresent(this.entriesFolder) === undefined) return [];
    return Array.from(Deno.readDirSync(this.entriesFolder), ({ name: key }): CacheEntry => {
      try {
        const entry = `${this.entriesFolder}/${key}`;
        const record: StageRecord = JSON.parse(Deno.readTextFileSync(`${entry}/${RECORD_FILE}`).split("\n")[1]);
        return { key, stage: record.stage, bytes: sizeOf(record), used: Deno.statSync(entry).mtime!.getTime() };
      } catch {
        return { key, stage: "(damaged)", bytes: ENTRY_BYTES, used: 0 };
      }
    }).sort((left, right) => right.used - left.used);
  }

  /** Removes the least recently used entries until the rest fit in `bytes`, and what killed runs have left. */
  prune(bytes: number): CacheEntry[] {
    removeAbandonedWorkspaces(this.runsFolder);
    let total = 0;
    const evicted = this.entries().filter((entry) => (total += entry.bytes) > bytes || entry.used === 0);
    for (const { key } of evicted) this.discard(key);
    return evicted;
  }

  /** Reads what `remember` wrote, if it is still there. */
  recall<Memo>(topic: string): Memo | undefined {
    try {
      const stored = JSON.parse(Deno.readTextFileSync(this.memoPath(topic)));
      return stored.topic === topic ? stored.memo : undefined;
    } catch {
      return undefined;
    }
  }

  /** Keeps a small note under a hash. Notes share 4096 files, so they need no eviction. */
  remember(topic: string, memo: unknown): void {
    attempt(() => {
      Deno.mkdirSync(`${this.folder}/${LAYOUT}/memos`, { recursive: true });
      replaceTextFile(this.memoPath(topic), JSON.stringify({ topic, memo }));
    });
  }

  private memoPath(topic: string): string {
    return `${this.folder}/${LAYOUT}/memos/${topic.slice(0, 3)}`;
  }
}
