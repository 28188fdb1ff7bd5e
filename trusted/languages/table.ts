/** Every language that a user's file may be in. To add one, give it a folder here and a row below. */
import type { Parsed, ReadOptions } from "./reading.ts";

export interface Language {
  /** What a pipeline's `formats` calls it. */
  readonly name: string;
  /** Matches the first kilobyte of a file after its leading blanks. The first row that matches is taken. */
  readonly start: RegExp;
  /** True if a file may consist of linear constraints, which the link `linear` can count without clauses. */
  readonly mayBeLinear?: boolean;
  /** `parse` takes text that is already unpacked and decoded, and throws an `InputError` if that is malformed. */
  load(): Promise<{ parse(text: Uint8Array, options: ReadOptions): Parsed }>;
}

export const LANGUAGES: readonly Language[] = [
  { name: "smtlib", start: /^[(;]/, mayBeLinear: true, load: () => import("./smtlib/read.ts") },
  {
    name: "opb",
    start: /^(\*|#variable|(min|max|soft|preserved) *:|w\s+~?x|[+-]?[ \t]*(\d+[ \t*]*|\*[ \t*]*)?~?x[^;]*[<=>;+x])/i,
    mayBeLinear: true,
    load: () => import("./opb/read.ts"),
  },
  // Last, since it takes whatever fits no other, and says what it expected.
  { name: "dimacs", start: /^/, load: () => import("./dimacs/read.ts") },
];
