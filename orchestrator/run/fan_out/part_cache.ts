import type { Cache } from "../../store/cache.ts";
import { remove } from "../../../system/files.ts";

/**
 * What earlier runs have left of one part: its certificate, or the knowledge that it is slow. The key needs no code
 * version, since a certificate from here is checked again before it counts.
 */
export class PartCache {
  /** `key` stands for the part's content and for how it is certified. */
  constructor(private readonly cache: Cache | undefined, private readonly key: string) {}

  /** Links the certificate into a new folder, if there is one. */
  async fetch(folder: string): Promise<boolean> {
    const found = await this.cache?.fetch(this.key, folder);
    if (typeof found === "object") return true;
    if (found === "damaged") this.discard(folder);
    remove(folder);
    return false;
  }

  discard(folder: string): void {
    this.cache?.discard(this.key);
    remove(folder);
  }

  async store(folder: string): Promise<void> {
    await this.cache?.store(this.key, { stage: "fan-out", warnings: [], notes: [] }, folder).catch(() => {});
  }

  wasSlow(patience: number): boolean {
    return (this.cache?.recall<number>(this.key) ?? 0) >= patience;
  }

  markSlow(patience: number): void {
    this.cache?.remember(this.key, patience);
  }
}
