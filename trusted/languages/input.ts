import { Budget } from "./shared/budget.ts";
import { Cursor } from "./shared/cursor.ts";
import { checkDigits } from "./shared/number_limits.ts";
import type { Input } from "../kernel/formula/input.ts";
import { InputError } from "../base/errors.ts";
import { READING_FLAGS, type ReadingFlags, readingIn } from "../kernel/formula/reading.ts";
import { LANGUAGES } from "./table.ts";
import type { Language, Parsed, ReadOptions } from "./language.ts";
import { plainText } from "./text.ts";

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
  for (const [key, value] of Object.entries(readingIn(options))) {
    const [wanted, holds] = READING_FLAGS[key as keyof ReadingFlags].rule;
    if (!holds(value)) throw new InputError(`${key} must be ${wanted}`);
  }
  checkDigits(text, new Budget(options.file, savedBytes));
  return (await language.load()).parse(text, { ...options, savedBytes });
}

/** Reads a file as the user saved it. Throws `InputError`. */
export async function readInput(saved: Uint8Array, options: ReadOptions): Promise<Input> {
  const parsed = await parseSource(await sourceOf(saved, options.file), options);
  return (options.linear ? parsed.asConstraints?.() : undefined) ?? parsed.asClauses();
}
