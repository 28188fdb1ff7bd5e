import { sha256 } from "../../formula/digest.ts";
import type { Cache } from "../cache.ts";
import { filesUnder, remove } from "../files.ts";
import { describeFile, type FileRecord } from "../stage_record.ts";

/**
 * What earlier runs have left of one part: its certificate, or the knowledge that it is slow. The key needs no code
 * version, since a certificate from here is checked again before it counts.
 */
export class PartCache {
  /** `identity` stands for the part's content and for how it is certified. */
  constructor(private readonly cache: Cache | undefined, private readonly identity: string) {}

  /** Links the certificate into a new folder, if there is one. */
  async fetch(folder: string): Promise<boolean> {
    const found = await this.cache?.fetch(await sha256(this.identity), folder);
    if (typeof found === "object") return true;
    if (found === "damaged") await this.discard(folder);
    return false;
  }

  async discard(folder: string): Promise<void> {
    this.cache?.discard(await sha256(this.identity));
    remove(folder);
  }

  async store(folder: string): Promise<void> {
    if (this.cache === undefined) return;
    const files: Record<string, FileRecord> = {};
    for (const name of filesUnder(folder)) files[name] = await describeFile(`${folder}/${name}`, { isProof: true });
    const record = { stage: "fan-out", warnings: [], notes: [], files };
    await this.cache.store(await sha256(this.identity), record, folder).catch(() => {});
  }

  async wasSlow(patience: number): Promise<boolean> {
    return (this.cache?.recall<number>(await sha256(this.identity)) ?? 0) >= patience;
  }

  async markSlow(patience: number): Promise<void> {
    this.cache?.remember(await sha256(this.identity), patience);
  }
}
