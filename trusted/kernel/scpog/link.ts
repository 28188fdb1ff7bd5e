import type { Problem } from "../formula/problem.ts";
import type { Input } from "../../languages/reading.ts";
import { numberedAsWritten, problemAsWritten } from "../formula_file.ts";
import type { Link, LinkContext, LinkOutcome } from "../link.ts";
import { checkedCircuit, checkScpog } from "./check.ts";

function check(written: Problem, { files: { proof: file } }: Link, context: LinkContext): LinkOutcome {
  const proof = context.open("proof");
  return context.needsCircuit ? checkedCircuit(written, proof, file) : checkScpog(written, proof, { file });
}

/** Settles a problem by the SCPOG proof with the role `proof`, about the DIMACS file with the role `formula`. */
export function checkLink(problem: Problem, link: Link, context: LinkContext): LinkOutcome {
  return check(problemAsWritten(problem, link, context), link, context);
}

export function checkProof(input: Input, link: Link, context: LinkContext): LinkOutcome {
  return check(numberedAsWritten(input), link, context);
}
