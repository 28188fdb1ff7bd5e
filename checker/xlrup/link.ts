import { readDimacs } from "../../formula/dimacs.ts";
import { loadBytes } from "../../formula/input.ts";
import { clauseAt, type Problem, type ProblemType } from "../../formula/problem.ts";
import { Rational } from "../../formula/rational.ts";
import { plainText } from "../../formula/text.ts";
import type { Link, LinkContext, LinkOutcome, Verdict } from "../link.ts";
import { Scanner } from "../scanner.ts";
import { checkRefutation } from "./refutation.ts";

const NO_MODEL: Verdict = { count: Rational.ZERO, satisfiable: false, guarantee: "exact", trusted: [] };

export function checkLink({ variables, clauses }: Problem, link: Link, context: LinkContext): LinkOutcome {
  checkRefutation({ variables, clauses, xors: [] }, new Scanner(context.open("proof"), link.files.proof));
  return { verdict: NO_MODEL };
}

/** Serves `verify FORMULA PROOF.xlrup`, where the formula's `x` lines stay XORs and its clauses keep their numbers. */
export async function checkProof(link: Link, context: LinkContext): Promise<{ type: ProblemType; verdict: Verdict }> {
  const file = link.files.formula;
  const text = await plainText(await loadBytes(context.path("formula"), file), file);
  const { problem, userVariables, written: { clauses, xors } } = readDimacs(text, { file });
  checkRefutation(
    { variables: userVariables, clauses, xors: Array.from({ length: xors.count }, (_, i) => clauseAt(xors, i)) },
    new Scanner(context.open("proof"), link.files.proof),
  );
  return { type: problem.type, verdict: NO_MODEL };
}
