import { placed } from "../../../base/errors.ts";
import { type Cursor, quoted } from "../cursor.ts";
import type { Rules } from "../../stored_folders.ts";
import type { Input } from "../../../kernel/formula/input.ts";

export type Said = Required<Pick<Input, "warnings" | "notes" | "trusted" | "doubts">>;

const NAMED_LINES = 3;

/** Comments of one kind: the first few, and how many there are. */
export class Sightings {
  readonly first: { readonly line: number; readonly text: string }[] = [];
  count = 0;

  add(line: number, text: string): void {
    if (this.count++ < NAMED_LINES) this.first.push({ line, text: quoted(text) });
  }

  /** A note that names them, if there are any. Notes are cached by a file's content, so it has no file name. */
  notes(kind: string): string[] {
    const named = this.first.map(({ line, text }) => `${text} on line ${line}`);
    if (this.count > NAMED_LINES) named.push(`and ${this.count - NAMED_LINES} more`);
    return this.count === 0 ? [] : [`the count ignores ${kind}: ${named.join(", ")}`];
  }
}

/** All that a reader says of a file besides the problem. */
export class Remarks {
  readonly notes: string[] = [];
  readonly trusted: string[] = [];
  /** `c p` lines that are no known directive. */
  readonly unknown = new Sightings();
  /** Other comments that look like directives. */
  readonly lookalikes = new Sightings();
  private readonly warnings: string[] = [];

  constructor(private readonly cursor: Cursor, readonly rules: Rules) {}

  warn(cause: string, line: number = this.cursor.line): void {
    this.warnings.push(placed(cause, this.cursor.place(line)));
  }

  warnOnce(cause: string, lines: readonly number[]): void {
    if (lines.length > 0) this.warn(lines.length > 1 ? `${cause} (and ${lines.length - 1} more)` : cause, lines[0]);
  }

  /** Refuses what counters read differently. It returns only for a stored folder whose rules allow the line. */
  ambiguous(cause: string, line?: number): void {
    if (this.rules.refusesAmbiguity) throw this.cursor.error(cause, line);
  }

  said(): Said {
    const { cursor, unknown, lookalikes, trusted } = this;
    const doubts = unknown.first.map(({ line, text }) =>
      placed(`${text} is no known directive, so it is ignored as a comment`, cursor.place(line))
    );
    const notes = [
      ...this.notes,
      ...unknown.notes("problem lines that are unknown"),
      ...lookalikes.notes("comments that look like directives"),
    ];
    return { warnings: [...this.warnings, ...doubts], notes, trusted, doubts };
  }
}
