import { MemorySink } from "../base/bytes.ts";
import { InputError } from "../base/errors.ts";
import { Budget } from "./budget.ts";
import { Cursor } from "./cursor.ts";
import { checkDigits } from "./number_limits.ts";
import type { Input, Parsed, ReadOptions } from "./reading.ts";
import { type Language, LANGUAGES } from "./table.ts";
import { checkSize, plainText } from "./text.ts";

/** Enough to see past the first coefficient of an OPB file that has no comment at its top. */
const START_BYTES = 1024;

/** A user's file, unpacked and decoded. Its content decides packing, encoding and language. */
export interface Source {
  readonly text: Uint8Array;
  readonly savedBytes: number;
  readonly language: Language;
}

export async function sourceOf(saved: Uint8Array, file: string): Promise<Source> {
  const text = await plainText(saved, file);
  const cursor = new Cursor(text, file);
  cursor.skipSpace();
  const opening = String.fromCharCode(...text.subarray(cursor.offset, cursor.offset + START_BYTES));
  return { text, savedBytes: saved.length, language: LANGUAGES.find(({ start }) => start.test(opening))! };
}

export async function parseSource({ text, savedBytes, language }: Source, options: ReadOptions): Promise<Parsed> {
  checkDigits(text, new Budget(options.file, savedBytes));
  return (await language.load()).parse(text, { ...options, savedBytes });
}

/** Reads a file as the user saved it. Throws `InputError`. */
export async function readInput(saved: Uint8Array, options: ReadOptions): Promise<Input> {
  const parsed = await parseSource(await sourceOf(saved, options.file), options);
  return (options.linear ? parsed.asConstraints?.() : undefined) ?? parsed.asClauses();
}

/** The bytes of the file at `path`, or of standard input for `-`. Throws an `InputError` about `file`. */
export async function loadBytes(path: string, file: string = path): Promise<Uint8Array> {
  try {
    const info = path === "-" ? undefined : await Deno.stat(path);
    if (info?.isDirectory) throw new InputError("this is a folder, not a file", { file });
    checkSize(info?.size ?? 0, file);
    if (info?.isFile) return await Deno.readFile(path);
    const sink = new MemorySink();
    for await (const piece of (info === undefined ? Deno.stdin : await Deno.open(path)).readable) {
      checkSize(sink.bytes().length + piece.length, file);
      sink.write(piece);
    }
    return sink.bytes();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Deno.errors.NotFound ? "there is no such file" : (error as Error).message;
    throw new InputError(cause, { file });
  }
}
