/** Reads the flags of `query` that hold weights or a module. */
import { lackingInSemiring, type Semiring } from "../../engines/query/semiring.ts";
import { fileUrl } from "../../orchestrator/files.ts";
import type { Weights } from "../../orchestrator/query/conditions.ts";
import { InputError, placed } from "../../trusted/base/errors.ts";
import { Cursor, END, quoted } from "../../trusted/readers/cursor.ts";
import { Declarations } from "../../trusted/readers/declarations.ts";
import { readComment } from "../../trusted/readers/directives/comment.ts";
import { DIMACS_DIRECTIVES } from "../../trusted/readers/directives/table.ts";
import { loadBytes } from "../../trusted/readers/input.ts";
import { plainText } from "../../trusted/readers/text.ts";

type Weighed = [variable: string, Weights];

export function weightFlags(texts: readonly string[] = []): Weighed[] {
  return texts.map((text) => {
    const [variable, high, low] = /^(.+)=([^=,]+)(?:,([^=,]+))?$/s.exec(text)?.slice(1).map((part) => part?.trim()) ??
      [];
    if (variable === undefined || /^-\d+$/.test(variable)) {
      throw new InputError(`--weight wants VARIABLE=W or VARIABLE=TRUE,FALSE, not ${quoted(text)}`);
    }
    return [variable, low === undefined ? high : [high, low]];
  });
}

/** The weight lines of a file, by the rules that hold for them in a formula. */
export async function weightsFile(file: string, warn: (text: string) => void): Promise<Weighed[]> {
  const cursor = new Cursor(await plainText(await loadBytes(file), file), file);
  const declarations = new Declarations(cursor, { file });
  while (cursor.skipSpace() !== END) {
    if (!cursor.accept("c")) throw cursor.expected('a line such as "c p weight 3 0.25 0", or a comment');
    readComment(declarations, DIMACS_DIRECTIVES);
  }
  const { type, weights, factor } = declarations.settle(0, "clauses");
  if (type !== "wmc" || factor.numerator !== factor.denominator) {
    throw new InputError('this file must have "c p weight" lines, and no projection or factor', { file });
  }
  const { warnings, notes } = declarations.remarks.said();
  for (const text of [...warnings, ...notes.map((note) => placed(note, { file }))]) warn(text);
  const textOf = (literal: number): string => `${weights.get(literal) ?? 1}`;
  return Array.from(weights.keys().map(Math.abs), (variable) => [`${variable}`, [textOf(variable), textOf(-variable)]]);
}

export async function loadSemiring(path: string | undefined): Promise<Semiring<unknown>> {
  if (path === undefined) throw new InputError("semiring needs --module FILE");
  const { default: semiring }: { default?: unknown } = await import(fileUrl(path).href).catch(
    (error: Error) => {
      throw new InputError(`cannot load the module: ${error.message}`, { file: path });
    },
  );
  const lacking = lackingInSemiring(semiring);
  if (lacking !== undefined) {
    throw new InputError(`the default export is not a semiring: it lacks ${lacking}`, { file: path });
  }
  return semiring as Semiring<unknown>;
}
