import { InputError } from "../../base/errors.ts";
import { clauseAt, type Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { Input } from "../../kernel/formula/input.ts";
import type { Link, LinkContext, LinkOutcome, Verdict } from "../../kernel/link.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { checkRefutation } from "./refutation.ts";

const NO_MODEL: Verdict = { count: Rational.ZERO, satisfiable: false, guarantee: "exact", trusted: [] };

export function checkLink({ variables, clauses }: Problem, link: Link, context: LinkContext): LinkOutcome {
  checkRefutation({ variables, clauses, xors: [] }, new Scanner(context.open("proof"), link.files.proof));
  return { verdict: NO_MODEL };
}

/** Serves `verify FORMULA PROOF.xlrup`, where the formula's `x` lines stay XORs and its clauses keep their numbers. */
export function checkProof({ userVariables, written }: Input, link: Link, context: LinkContext): LinkOutcome {
  if (written === undefined) throw new InputError("an XLRUP proof needs a DIMACS file", { file: link.files.formula });
  const { clauses, xors } = written;
  checkRefutation(
    { variables: userVariables, clauses, xors: Array.from({ length: xors.count }, (_, i) => clauseAt(xors, i)) },
    new Scanner(context.open("proof"), link.files.proof),
  );
  return { verdict: NO_MODEL };
}
