import type { RoundStorage } from "../../engines/hashing/approxmc.ts";
import type { RoundFiles } from "../../engines/hashing/round.ts";
import { fileSink } from "../../system/files.ts";
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { LimitError } from "../../trusted/base/errors.ts";

/** 64 MB a thread. Most rounds never fill one page. */
const PAGE_WORDS = 1 << 24;

export interface RoundFolders {
  /** For the rounds' formulas and refutations. */
  readonly output: string;
  /** For the pages of long traces. */
  readonly scratch: string;
  readonly pageWords?: number;
  /** The most that one round may keep there. */
  readonly scratchMegabytes?: number;
}

/** Lets any thread write its rounds to disk. */
export function roundStorage(place: RoundFolders): RoundStorage<RoundFolders> {
  return { place, open: roundFiles, helper: new URL("./round_worker.ts", import.meta.url) };
}

export function roundFiles(place: RoundFolders): RoundFiles {
  const { output, scratch, pageWords = PAGE_WORDS, scratchMegabytes = Infinity } = place;
  const stored: string[] = [];
  let storedBytes = 0;
  return {
    write(name: string, write: (sink: ByteSink) => void): void {
      using file = Deno.createSync(`${output}/${name}`);
      write(fileSink(file));
    },
    pageWords,
    put(page: Int32Array): () => Int32Array {
      if ((storedBytes += page.byteLength) > scratchMegabytes * 2 ** 20) {
        throw new LimitError(
          `a round's derivations pass ${scratchMegabytes} MB of disk; raise scratchMegabytes with --set`,
        );
      }
      const path = Deno.makeTempFileSync({ dir: scratch });
      stored.push(path);
      Deno.writeFileSync(path, new Uint8Array(page.buffer, page.byteOffset, page.byteLength));
      return () => new Int32Array(Deno.readFileSync(path).buffer);
    },
    clearPages(): void {
      for (const path of stored.splice(0)) Deno.removeSync(path);
      storedBytes = 0;
    },
  };
}
