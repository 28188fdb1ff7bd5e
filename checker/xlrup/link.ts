import { readDimacs } from "../../formula/dimacs.ts";
import { loadBytes, type ReadOptions } from "../../formula/input.ts";
import { clauseAt, type Problem } from "../../formula/problem.ts";
import { Rational } from "../../formula/rational.ts";
import { plainText } from "../../formula/text.ts";
import type { Link, LinkContext, LinkOutcome, Verdict } from "../link.ts";
import type { CheckedProof } from "../proof.ts";
import { Scanner } from "../scanner.ts";
import { checkRefutation } from "./refutation.ts";

const NO_MODEL: Verdict = { count: Rational.ZERO, satisfiable: false, guarantee: "exact", trusted: [] };

export function checkLink({ variables, clauses }: Problem, link: Link, context: LinkContext): LinkOutcome {
  checkRefutation({ variables, clauses, xors: [] }, new Scanner(context.open("proof"), link.files.proof));
  return { verdict: NO_MODEL };
}

/** Serves `verify FORMULA PROOF.xlrup`, where the formula's `x` lines stay XORs and its clauses keep their numbers. */
export async function checkProof(link: Link, context: LinkContext, options: ReadOptions): Promise<CheckedProof> {
  const { file } = options;
  const text = await plainText(await loadBytes(context.path("formula"), file), file);
  const input = readDimacs(text, options);
  const { problem, userVariables, written: { clauses, xors } } = input;
  checkRefutation(
    { variables: userVariables, clauses, xors: Array.from({ length: xors.count }, (_, i) => clauseAt(xors, i)) },
    new Scanner(context.open("proof"), link.files.proof),
  );
  return { type: problem.type, outcome: { verdict: NO_MODEL }, input };
}
