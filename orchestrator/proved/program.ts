/** The proved checker as a process, which is sent its proofs in frames on standard input. */
import { join } from "node:path";
import type { ByteSource } from "../../trusted/base/bytes.ts";
import { InputError } from "../../trusted/base/errors.ts";
import { BinaryReader } from "../../trusted/links/scpog/binary.ts";
import { formOf } from "../../trusted/links/scpog/reader.ts";
import { BINARY_MAGIC } from "../../trusted/links/shared/compact_scpog.ts";
import { findProgram } from "../../system/programs.ts";

const PROGRAM = "countersign-proved";
/** Where `deno task proved` puts it. */
export const BUILT_PROGRAM: string = join(import.meta.dirname ?? ".", "../../proved/build", PROGRAM);
const PIECE_BYTES = 1 << 18;

export function provedProgram(): string {
  const named = Deno.env.get("COUNTERSIGN_PROVED");
  const program = named ? findProgram(named) : findProgram(BUILT_PROGRAM) ?? findProgram(PROGRAM);
  if (program !== undefined) return program;
  const cause = named ? `COUNTERSIGN_PROVED names ${named}, which is no program` : "it is neither built nor on PATH";
  throw new InputError(`--proved needs ${PROGRAM}, but ${cause}: run \`deno task proved\` in a checkout`);
}

/** The count that it printed, or why it gave none. It has not ruled if it was killed or crashed. */
export type Ruling = { readonly count: string } | { readonly reason: string; readonly hasRuled: boolean };

function words(...values: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  values.forEach((value, index) => view.setUint32(4 * index, value, true));
  return new Uint8Array(view.buffer);
}

/** A proof's bytes, with the blocks of a compact one inflated. Each piece is stale after the next. */
function* piecesOf(proof: ByteSource, name: string): Generator<Uint8Array, void> {
  const { isBinary, bytes } = formOf(proof, name);
  if (isBinary) {
    yield Uint8Array.from(BINARY_MAGIC);
    for (const block of new BinaryReader(bytes, name).blocks()) yield* [words(block.length, block.length), block];
    yield words(0, 0);
  } else {
    const buffer = new Uint8Array(PIECE_BYTES);
    for (let size; (size = bytes.read(buffer)) > 0;) yield buffer.subarray(0, size);
  }
}

export class ProvedProcess implements AsyncDisposable {
  private readonly child: Deno.ChildProcess;
  private readonly input: WritableStreamDefaultWriter<Uint8Array>;
  private ruling?: Promise<Ruling>;
  private isListening = true;

  /** `isNormalised` says that the proofs number the formula's clauses without its tautologies. */
  constructor(formula: string, isNormalised: boolean) {
    const args = [...isNormalised ? ["--normalised"] : [], formula, "--frames"];
    this.child = new Deno.Command(provedProgram(), { args, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
    this.input = this.child.stdin.getWriter();
  }

  /** It prints a line once it has read the formula, and else ends without one. */
  async readsFormula(): Promise<boolean> {
    const output = this.child.stdout.getReader();
    const { done } = await output.read();
    output.releaseLock();
    return !done;
  }

  /** Reads the proof to its end even if the program has stopped, since a stage may be waiting to write the rest. */
  async send(proof: ByteSource, name: string): Promise<void> {
    for (const piece of piecesOf(proof, name)) await this.frame(piece);
    await this.frame(new Uint8Array(0));
  }

  /** Says that no proof follows. */
  end(): Promise<Ruling> {
    return this.ruling ??= this.input.close().catch(() => {}).then(async () => {
      const { code, signal, stdout, stderr } = await this.child.output();
      const count = /^s PROVED (-?\d+(?:\/\d+)?)$/m.exec(new TextDecoder().decode(stdout))?.[1];
      if (code === 0 && count !== undefined) return { count };
      const said = new TextDecoder().decode(stderr).trim();
      const hasRuled = code === 1 && !/out of memory/i.test(said);
      return { reason: said || `it ended with ${signal ?? `the code ${code}`} and no count`, hasRuled };
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.ruling === undefined) this.child.kill("SIGKILL");
    await this.end();
  }

  private async frame(piece: Uint8Array): Promise<void> {
    if (!this.isListening) return;
    try {
      await this.input.write(words(piece.length));
      if (piece.length > 0) await this.input.write(piece);
    } catch {
      this.isListening = false;
    }
  }
}
