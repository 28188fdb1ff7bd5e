/** What a pool and its workers say to each other: one line of JSON for each job, and one for its reply. */
import type { Answer } from "../request/result.ts";

/** Starts the line of a reply, since a user's stage may write to standard output too. */
const MARK = "\x1e";

export interface Reply {
  readonly kind: "answered";
  readonly answer: Answer;
  readonly seconds: number;
  /** True if the worker ends after this. */
  readonly isLast: boolean;
}

export function replyText(reply: Reply): string {
  return `\n${MARK}${JSON.stringify(reply)}\n`;
}

export function replyIn(line: string): Reply | undefined {
  try {
    return line.startsWith(MARK) ? JSON.parse(line.slice(MARK.length)) : undefined;
  } catch {
    return undefined;
  }
}

/** The complete lines of a stream. */
export async function* linesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<string, void> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of stream) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield* lines;
  }
}
