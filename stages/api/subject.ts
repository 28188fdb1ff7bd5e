import { sha256 } from "../../trusted/base/digest.ts";
import type { Input } from "../../trusted/kernel/formula/input.ts";
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";
import { parseSource, type Source, sourceOf } from "../../trusted/languages/input.ts";
import type { Parsed } from "../../trusted/languages/language.ts";

/** A file from the command line. */
export interface GivenFile {
  /** What messages call it. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The SHA-256 of the bytes. */
  readonly digest: string;
}

export async function givenFile(name: string, bytes: Uint8Array): Promise<GivenFile> {
  return { name, bytes, digest: await sha256(bytes) };
}

/**
 * The user's formula, which the planner, the stages and `query` share so that it is unpacked and parsed once. It is
 * parsed only when somebody asks, since a cached run need not. The checker reads the bytes for itself.
 */
export class Subject {
  private readonly kept: { parsed?: Promise<Parsed>; clauses?: Promise<Input>; constraints?: Promise<Input> } = {};

  private constructor(readonly file: GivenFile, readonly source: Source, readonly reading: ReadingFlags) {}

  static async of(file: GivenFile): Promise<Subject> {
    return new Subject(file, await sourceOf(file.bytes, file.name), {});
  }

  get name(): string {
    return this.file.name;
  }

  /** The same file, to be read with these flags. */
  readAs(reading: ReadingFlags): Subject {
    return new Subject(this.file, this.source, reading);
  }

  asClauses(): Promise<Input> {
    return this.kept.clauses ??= this.parsed().then((parsed) => parsed.asClauses());
  }

  /** Its linear constraints if it consists of such, and otherwise its clauses. */
  asConstraints(): Promise<Input> {
    return this.kept.constraints ??= this.parsed().then((parsed) => parsed.asConstraints?.() ?? this.asClauses());
  }

  /** Frees the memory of what has been parsed, which a long search has better use for. */
  release(): void {
    this.kept.parsed = this.kept.clauses = this.kept.constraints = undefined;
  }

  private parsed(): Promise<Parsed> {
    return this.kept.parsed ??= parseSource(this.source, { ...this.reading, file: this.name });
  }
}
