import { dirname } from "node:path";
import type { ProofForm } from "../../engines/scpog/forms.ts";
import type { InputArtifact, OutputArtifact } from "../../stages/api/artifacts.ts";
import { sparingDisk } from "../../system/disk.ts";
import { attempt, fileSink, filesUnder } from "../../system/files.ts";
import { deserialise, serialise } from "../../system/serialise.ts";
import type { ByteSink, ByteSource } from "../../trusted/base/bytes.ts";
import { isInnerPath } from "../../trusted/kernel/manifest.ts";
import type { WriteWatcher } from "../check/checking.ts";
import type { PlacedFile } from "./run.ts";

const ELSEWHERE = "COUNTERSIGN_CACHE, or TMPDIR with --no-cache, names the disk to use";
/** By form of a proof, what helps when it fills the disk. */
const REMEDIES: Readonly<Partial<Record<ProofForm, string>>> = {
  text: `--proof compact needs a fifth or less, and without --out no proof is stored. ${ELSEWHERE}`,
  compact: `without --out no proof is stored. ${ELSEWHERE}`,
};
/** A binary proof stands for about this many times its bytes of text, and takes as long to check. */
const BINARY_WEIGHT = 5;

function within(folder: string, name: string): string {
  if (!isInnerPath(name)) throw new TypeError(`Cannot name a file of an artifact ${JSON.stringify(name)}`);
  return `${folder}/${name}`;
}

/** Gives one stage its artifacts, and closes what it has opened when disposed. */
export class ArtifactFiles implements Disposable {
  /** How many bytes have gone to its outputs. */
  written = 0;
  /** How many of them to a stream. */
  streamed = 0;
  private readonly opened: Deno.FsFile[] = [];

  constructor(private readonly watcher?: WriteWatcher) {}

  input({ path, name }: PlacedFile): InputArtifact {
    return {
      path,
      name,
      source: (): ByteSource => {
        const file = Deno.openSync(path);
        this.opened.push(file);
        return { read: (buffer) => file.readSync(buffer) ?? 0 };
      },
      bytes: () => Deno.readFileSync(path),
      problem: () => deserialise(Deno.readFileSync(path)),
      list: () => filesUnder(path),
      file: (inner) => this.input({ path: within(path, inner), name: inner }),
    };
  }

  output(path: string, form?: ProofForm): OutputArtifact {
    // Never truncating means that a checker which follows the file has read the bytes that stay.
    const create = (): Deno.FsFile => Deno.openSync(path, { write: true, createNew: true });
    const write: OutputArtifact["write"] = (content) => {
      using file = create();
      const sink = this.watched(file, path, form);
      if (typeof content === "function") content(sink);
      else sink.write(typeof content === "string" ? new TextEncoder().encode(content) : content);
      this.watcher?.closed(path);
    };
    return {
      path,
      form,
      sink: (): ByteSink => {
        const file = create();
        this.opened.push(file);
        return this.watched(file, path, form);
      },
      write,
      writeProblem: (problem) => write((sink) => serialise(problem, sink)),
      file: (name): OutputArtifact => {
        Deno.mkdirSync(dirname(within(path, name)), { recursive: true });
        return this.output(within(path, name));
      },
    };
  }

  /** A proof that goes to `stream`. The file is only a copy for the cache, and is dropped once it passes `keptBytes`. */
  stream(path: string, stream: ByteSink, keptBytes: number): OutputArtifact {
    const file = keptBytes > 0 ? Deno.openSync(path, { write: true, createNew: true }) : undefined;
    let copy = file && fileSink(file);
    if (file !== undefined) this.opened.push(file);
    const write = (bytes: Uint8Array): void => {
      this.written += bytes.length;
      this.streamed += bytes.length;
      if (copy !== undefined && !(this.streamed <= keptBytes && attempt(() => copy!.write(bytes)))) {
        copy = undefined;
        file!.truncateSync();
        Deno.removeSync(path);
      }
      this.watcher?.wrote(BINARY_WEIGHT * bytes.length);
      stream.write(bytes);
    };
    return { ...this.output(path, "binary"), sink: () => ({ write }) };
  }

  [Symbol.dispose](): void {
    for (const file of this.opened.splice(0)) file.close();
  }

  private watched(file: Deno.FsFile, path: string, form?: ProofForm): ByteSink {
    const sink = sparingDisk(fileSink(file), path, (form && REMEDIES[form]) ?? ELSEWHERE);
    return {
      write: (bytes: Uint8Array): void => {
        sink.write(bytes);
        this.written += bytes.length;
        this.watcher?.wrote(bytes.length);
      },
    };
  }
}
