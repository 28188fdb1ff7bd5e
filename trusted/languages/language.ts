/** What each language provides. table.ts lists them. */
import type { Input } from "../kernel/formula/input.ts";
import type { Reading, ReadingFlags } from "../kernel/formula/reading.ts";

export interface ReadOptions extends ReadingFlags {
  /** What messages call the file. */
  readonly file: string;
  /** Keeps a file of linear constraints as those, for the link `linear`. */
  readonly linear?: boolean;
  /** The current one if absent. */
  readonly reading?: Reading;
  /** The size of the file before it was unpacked, with which some limits grow. `readInput` sets it. */
  readonly savedBytes?: number;
}

/** A file that has been parsed. Each translation is made when it is asked for, and the two have the same count. */
export interface Parsed {
  asClauses(): Input;
  /** Undefined unless the file consists of linear constraints. */
  asConstraints?(): Input | undefined;
}

export interface Language {
  /** What a pipeline's `formats` calls it. */
  readonly name: string;
  /** Matches the first kilobyte of a file after its leading blanks. The first row that matches is taken. */
  readonly start: RegExp;
  /** True if a file may consist of linear constraints, which the link `linear` can count without clauses. */
  readonly mayBeLinear?: boolean;
  /** How queries name the variables if `Input.named` is absent: by `c 12 NAME` comments, or as `x12`. */
  readonly defaultNames?: "comments" | "numbered";
  /** True if a name that is not UTF-8 is read with one character for each byte, in place of U+FFFD. */
  readonly keepsBytesOfNames?: boolean;
  /** `parse` takes text that is already unpacked and decoded, and throws an `InputError` if that is malformed. */
  load(): Promise<{ parse(text: Uint8Array, options: ReadOptions): Parsed }>;
}
