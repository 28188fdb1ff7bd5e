import type { Cursor } from "../shared/cursor.ts";
import type { Declarations } from "../shared/declarations.ts";
import type { Named } from "../../kernel/formula/input.ts";

/** A `Map` holds no more than 2^24 keys. */
const MOST_NAMES = 16_000_000;

/** The variables of a file that calls them by name, numbered in the order in which they first appear. */
export class Names {
  /** Whether the file has shown that it cannot mean `x1` for variable 1. */
  evident = false;
  /** As a user would type them: in UTF-8 and without quotes. */
  readonly named: Named[] = [];
  private readonly numbers = new Map<string, number>();

  /** The name stands from `start` up to the cursor. */
  numberOf(name: string, cursor: Cursor, start: number): number {
    const { numbers } = this;
    // A lone x may be the start of x-1.
    this.evident ||= !/^x\d*$/i.test(name);
    if (!numbers.has(name)) {
      numbers.set(name, numbers.size + 1);
      this.named.push({ name: cursor.since(start).replace(/^"(.+)"$/s, "$1"), variables: [numbers.size] });
    }
    if (numbers.size > MOST_NAMES) throw cursor.error(`more names than the limit of ${MOST_NAMES}`);
    return numbers.get(name)!;
  }

  /** Judges a file that was read to its end. `listLine` is its first line that lists variables by number. */
  check({ cursor, extent: { header }, remarks }: Declarations, listLine?: number): void {
    const { size } = this.numbers;
    if (listLine !== undefined) {
      throw cursor.error("weight, projection and parity lines need variables x1, x2, ..., not names", listLine);
    }
    // p2d counts over the names, and other tools over the header's number. It is also all that shows a misspelt name.
    if (header?.variables !== size) {
      const said = header === undefined ? "there is no header" : `the header says ${header.variables}`;
      throw cursor.error(
        `the file names ${size} variables, but ${said}; write "#variable= ${size}"`,
        header?.line ?? 1,
      );
    }
    if (this.numbers.keys().some((name) => /^x\d+$/i.test(name))) {
      remarks.notes.push("all variables are read as names and numbered as they appear, also those such as x1");
    }
  }
}
