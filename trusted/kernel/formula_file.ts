import { differingPart } from "./formula/difference.ts";
import type { Input } from "./formula/input.ts";
import type { Problem } from "./formula/problem.ts";
import { strictDimacs } from "./formula/strict_dimacs.ts";
import type { Link, LinkContext } from "./link.ts";
import { Rejection } from "./rejection.ts";
import { readAll } from "./link_files.ts";

/** An input's problem with its clauses numbered as in the file, where tautologies have numbers too. */
export function numberedAsWritten({ problem, written }: Pick<Input, "problem" | "written">): Problem {
  return written?.xors.count === 0 ? { ...problem, clauses: written.clauses } : problem;
}

/**
 * Rejects unless a formula file states this very problem, so that outside checkers and counters read the same one.
 * Returns the problem with its clauses numbered as in that file.
 */
export async function problemInFile(problem: Problem, bytes: Uint8Array, file: string): Promise<Problem> {
  const read = strictDimacs(bytes) ?? (await import("../links/stored_formula.ts")).looseDimacs(bytes, file);
  const part = differingPart(problem, read.problem);
  if (part === undefined) {
    return "format" in read ? numberedAsWritten({ ...read, problem }) : { ...problem, clauses: read.written };
  }
  throw new Rejection(`this is not the formula to be counted: it differs in its ${part}`, { file });
}

/** As `problemInFile`, for the file with the role `formula`. */
export function problemAsWritten(problem: Problem, { files }: Link, context: LinkContext): Promise<Problem> {
  return problemInFile(problem, readAll(context.open("formula"), files.formula), files.formula);
}
