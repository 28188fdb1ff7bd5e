import type { Display } from "../orchestrator/schedule/scheduler.ts";
import { fileSink } from "../system/files.ts";

const REDRAW_MILLISECONDS = 100;
/** In a log, the first line of progress comes after this long, and each wait is so much longer, up to the longest. */
const FIRST_LOG_MILLISECONDS = 10_000;
const LOG_GROWTH = 0.5;
const LONGEST_LOG_MILLISECONDS = 300_000;
const ERASE_LINE = "\r\x1b[K";

/** Text as one line that cannot steer a terminal or pose as a line of ours, whatever a file is called or holds. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => control === "\n" || control === "\t" ? " " : "\uFFFD");
}

/** Writes all of it before it returns. A reader that has gone away, as `head` does, is no error. */
export function print(text: string): void {
  try {
    fileSink(Deno.stdout).write(new TextEncoder().encode(`${text}\n`));
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

export function warn(text: string): void {
  console.error("warning: %s", printable(text));
}

/** Lines of cells, in columns. */
export function table(rows: readonly (readonly string[])[], indent: string = ""): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd())
    .join("\n");
}

/** Warnings, and progress: a line that is redrawn in place on a terminal, and elsewhere `c o` lines now and then. */
export class TerminalDisplay implements Display {
  private readonly live = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  /** When it was last drawn. Starting at zero keeps a short run from flickering. */
  private drawn = 0;
  private visible = false;
  private nextLog = FIRST_LOG_MILLISECONDS;

  constructor(
    private readonly log: (line: string) => void,
    private readonly now: () => number = () => performance.now(),
  ) {}

  show(text: string): void {
    if (!this.live && this.now() >= this.nextLog) {
      this.nextLog = this.now() + Math.min(LOG_GROWTH * this.now(), LONGEST_LOG_MILLISECONDS);
      this.log(`c o ${printable(text).trimEnd()}`);
    }
    if (!this.live || performance.now() - this.drawn < REDRAW_MILLISECONDS) return;
    this.drawn = performance.now();
    this.visible = true;
    // With wrapping off, a line that is too long is cut at the edge of the window.
    this.write(`${ERASE_LINE}\x1b[?7l${printable(text)}\x1b[?7h`);
  }

  clear(): void {
    if (this.visible) this.write(ERASE_LINE);
    this.visible = false;
  }

  warn(text: string): void {
    this.clear();
    warn(text);
  }

  private write(text: string): void {
    fileSink(Deno.stderr).write(new TextEncoder().encode(text));
  }
}
