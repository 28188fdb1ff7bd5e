import { type Problem, weightOf } from "./formula/problem.ts";
import { readDimacs } from "../languages/dimacs/parser.ts";
import type { Input, Reading } from "../languages/reading.ts";
import { asRejection, type Link, type LinkContext, Rejection } from "./link.ts";
import { readAll } from "./link_files.ts";

/** An input's problem with its clauses numbered as in the file, where tautologies have numbers too. */
export function numberedAsWritten({ problem, written }: Pick<Input, "problem" | "written">): Problem {
  return written?.xors.count === 0 ? { ...problem, clauses: written.clauses } : problem;
}

/**
 * Rejects unless a file that outside checkers are pointed at states this very problem, in plain DIMACS and no other
 * format. They know no other counter's dialect, and nor does reading 1. Returns the problem, numbered as in that file.
 */
export function problemInFile(problem: Problem, bytes: Uint8Array, file: string, reading: Reading = 1): Problem {
  let input: Input;
  try {
    input = readDimacs(bytes, { file, ignoreHeader: true, reading });
  } catch (error) {
    throw asRejection(error);
  }
  const part = differingPart(problem, input.problem);
  if (part === undefined) return numberedAsWritten({ ...input, problem });
  throw new Rejection(`this is not the formula to be counted: it differs in its ${part}`, { file });
}

/** As `problemInFile`, for the file with the role `formula`. */
export function problemAsWritten(problem: Problem, { files }: Link, context: LinkContext): Problem {
  return problemInFile(problem, readAll(context.open("formula"), files.formula), files.formula);
}

/** The first part in which two problems differ, if there is one. */
export function differingPart(left: Problem, right: Problem): string | undefined {
  if (left.variables !== right.variables) return "number of variables";
  const { count, starts, literals } = left.clauses;
  const sameClauses = count === right.clauses.count && agree(starts, right.clauses.starts, count + 1) &&
    agree(literals, right.clauses.literals, starts[count]);
  if (!sameClauses) return "clauses";
  if (!agree(left.shown, right.shown, left.variables + 1)) return "shown variables";
  for (const literal of [...left.weights.keys(), ...right.weights.keys()]) {
    if (!weightOf(left, literal).equals(weightOf(right, literal))) return "weights";
  }
  return left.factor.equals(right.factor) ? undefined : "factor";
}

function agree(left: Int32Array | Uint8Array, right: Int32Array | Uint8Array, length: number): boolean {
  for (let i = 0; i < length; i++) if (left[i] !== right[i]) return false;
  return true;
}
