import type { Input } from "./formula/input.ts";
import { ClausesBuilder, isWeighted } from "./formula/problem.ts";
import { strictDimacs } from "./formula/strict_dimacs.ts";

/** Within what the full reader allows any file: its variables, and its digits in a row. */
const LIMITS = { variables: 2 ** 22, lineBytes: 100_000 };

/**
 * A user's file, if the full reader in languages/ would give this same `Input` under every reading and flag:
 *
 * - Strict DIMACS is neither packed nor UTF-16, and no other language starts as it does.
 * - Readings differ on dialects, on ambiguous weights and on a wrong `c t` line, and strict DIMACS has none of these.
 * - The flags concern a wrong header, `w` lines and SMT-LIB, and it has none of these either.
 * - Its comments are none that the full reader acts on or remarks on. That leaves two notes, for a factor and for
 *   weights without a type, and the limits on size. Such files are left to the full reader here.
 *
 * plain_input_test.ts compares the two readers on mutated files.
 */
export function plainInput(saved: Uint8Array): Input | undefined {
  const read = strictDimacs(saved, LIMITS);
  if (read === undefined) return undefined;
  const { problem, written, statedType, statedFactor } = read;
  if (statedFactor !== undefined || (statedType === undefined && isWeighted(problem.type))) return undefined;
  const remarks = { warnings: [], notes: [], trusted: [], doubts: [] };
  const xors = new ClausesBuilder().build();
  return {
    format: "dimacs",
    problem,
    userVariables: problem.variables,
    ...remarks,
    written: { clauses: written, xors },
  };
}
