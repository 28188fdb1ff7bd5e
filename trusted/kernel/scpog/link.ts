import { peek } from "../../base/peek.ts";
import type { Input } from "../formula/input.ts";
import type { Problem } from "../formula/problem.ts";
import { DEATHS_HEADER } from "../formula/scpog.ts";
import { numberedAsWritten, problemAsWritten } from "../formula_file.ts";
import type { Link, LinkContext, LinkOutcome } from "../link.ts";
import { Scanner } from "../scanner.ts";
import { PlainCounter } from "./count.ts";
import { ForgettingSteps } from "./forgetting.ts";
import { TextReader } from "./text.ts";

const FIRST_LINE = `c ${DEATHS_HEADER}\n`;

/** The kernel counts without weights, from a text proof that names its dead nodes. Other cases load links/scpog/. */
async function check(problem: Problem, { files: { proof: file } }: Link, context: LinkContext): Promise<LinkOutcome> {
  const { start, whole: proof } = peek(context.open("proof"), FIRST_LINE.length);
  if (context.needsCircuit || problem.weights.size > 0 || String.fromCharCode(...start) !== FIRST_LINE) {
    const { checkedCircuit, checkScpog } = await import("../../links/scpog/check.ts");
    return context.needsCircuit ? checkedCircuit(problem, proof, file) : checkScpog(problem, proof, { file });
  }
  const scanner = new Scanner(proof, file);
  const steps = new ForgettingSteps(problem, scanner, new PlainCounter(problem));
  new TextReader(scanner).read(steps);
  return { verdict: steps.summaries!.verdict(steps.operandOf(steps.provedRoot()), file) };
}

/** Settles a problem by the SCPOG proof with the role `proof`, about the DIMACS file with the role `formula`. */
export async function checkLink(problem: Problem, link: Link, context: LinkContext): Promise<LinkOutcome> {
  return check(await problemAsWritten(problem, link, context), link, context);
}

export function checkProof(input: Input, link: Link, context: LinkContext): Promise<LinkOutcome> {
  return check(numberedAsWritten(input), link, context);
}
