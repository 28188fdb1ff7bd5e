/** Reads the flags of `query` that hold weights or a module. */
import { pathToFileURL } from "node:url";
import { lackingInSemiring, type Semiring } from "../../engines/query/semiring.ts";
import type { UserFormula } from "../../engines/query/user_formula.ts";
import type { Conditioned, Weights } from "../../questions/conditions.ts";
import { InputError, placed } from "../../trusted/base/errors.ts";
import { loadBytes } from "../../trusted/base/files.ts";
import { Cursor, END, quoted } from "../../trusted/languages/shared/cursor.ts";
import { Declarations } from "../../trusted/languages/shared/declarations.ts";
import { readComment } from "../../trusted/languages/shared/directives/comment.ts";
import { DIMACS_DIRECTIVES } from "../../trusted/languages/shared/directives/table.ts";
import { plainText } from "../../trusted/languages/text.ts";
import type { Flags } from "./table.ts";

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
  const { type, variables, weights, factor } = declarations.settle(0, "clauses");
  if (type !== "wmc" || factor.numerator !== factor.denominator) {
    throw new InputError('this file must have "c p weight" lines, and no projection or factor', { file });
  }
  const { warnings, notes } = declarations.remarks.said();
  for (const text of [...warnings, ...notes.map((note) => placed(note, { file }))]) warn(text);
  const textOf = (literal: number): string => `${weights.get(literal) ?? 1}`;
  // `weights` leaves out those that are 1, and they too replace the formula's.
  const { stated, list } = declarations.weights;
  const given = list
    ? Array.from({ length: variables }, (_, index) => index + 1)
    : new Set(stated.keys().map(Math.abs));
  return Array.from(given, (variable) => [`${variable}`, [textOf(variable), textOf(-variable)]]);
}

/** Refuses a file of weights that leaves out some of the formula's, unless a flag says what becomes of those. */
export function requireWeightsSettled(flags: Flags, { inherited }: Conditioned, { names }: UserFormula): void {
  if (flags.weights === undefined || flags.keepWeights || inherited.size === 0) return;
  const [first] = inherited;
  const which = `${names.describe(first)}${inherited.size > 1 ? ` and ${inherited.size - 1} more` : ""}`;
  const remedy =
    "add --keep-weights to keep the formula's weights for what the file leaves out, or --uniform to drop them";
  throw new InputError(`the file has no weight for ${which}, which the formula weighs; ${remedy}`, {
    file: flags.weights,
  });
}

export async function loadSemiring(path: string | undefined): Promise<Semiring<unknown>> {
  if (path === undefined) throw new InputError("semiring needs --module FILE");
  const { default: semiring }: { default?: unknown } = await import(pathToFileURL(path).href).catch(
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
