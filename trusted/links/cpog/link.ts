import type { ByteSource } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { IntList } from "../../base/int_list.ts";
import type { NodeKind } from "../../kernel/formula/circuit.ts";
import { type Circuit, CircuitBuilder } from "../shared/circuit.ts";
import { layOut } from "../shared/layout.ts";
import type { Problem } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import type { Input } from "../../kernel/formula/input.ts";
import { numberedAsWritten, problemAsWritten } from "../../kernel/formula_file.ts";
import type { Link, LinkContext, LinkOutcome, Verdict } from "../../kernel/link.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { countModels, NEGATION } from "../scpog/weighted_count.ts";
import { requireDecomposable } from "../scpog/check.ts";
import { CpogSteps } from "./steps.ts";

/** Settles a problem by the CPOG proof with the role `proof`, about the DIMACS file with the role `formula`. */
export async function checkLink(problem: Problem, link: Link, context: LinkContext): Promise<LinkOutcome> {
  const written = await problemAsWritten(problem, link, context);
  return { verdict: checkCpog(written, context.open("proof"), link.files.proof) };
}

export function checkProof(input: Input, link: Link, context: LinkContext): LinkOutcome {
  return { verdict: checkCpog(numberedAsWritten(input), context.open("proof"), link.files.proof) };
}

/** Checks a proof in the CPOG format of 2023 and counts its graph. Throws a `Rejection` if a rule is broken. */
export function checkCpog(problem: Problem, proof: ByteSource, file: string): Verdict {
  if (problem.shown.includes(0, 1)) {
    throw new InputError("the formula is projected, and only a SCPOG proof can certify a projected count", { file });
  }
  const steps = new CpogSteps(problem, new Scanner(proof, file));
  const { circuit, origins } = withNegationNodes(steps.check());
  const layout = layOut(circuit);
  requireDecomposable(layout, (argument) => steps.names.nameOf(origins[argument - problem.variables - 1]), { file });
  const count = countModels(problem, layout);
  const unweighted = { ...problem, weights: new Map(), factor: Rational.ONE };
  const satisfiable = count.numerator !== 0n || countModels(unweighted, layout).numerator !== 0n;
  return { count, satisfiable, guarantee: "exact", trusted: [] };
}

/** Gives each negated node a node of its own. `origins` has, by new node, the old argument that it comes from. */
function withNegationNodes(graph: Circuit): { circuit: Circuit; origins: Int32Array } {
  const { variables, count, kinds, starts, args } = graph;
  const builder = new CircuitBuilder(variables);
  const origins = new IntList();
  const copies = new Int32Array(count);
  const copyOf = (argument: number): number => {
    if (Math.abs(argument) <= variables) return argument;
    const copy = copies[Math.abs(argument) - variables - 1];
    if (argument > 0) return copy;
    origins.push(-argument);
    return builder.add(NEGATION as NodeKind, [copy]);
  };
  for (let node = 0; node < count; node++) {
    copies[node] = builder.add(kinds[node] as NodeKind, args.subarray(starts[node], starts[node + 1]).map(copyOf));
    origins.push(variables + 1 + node);
  }
  return { circuit: builder.build(copyOf(graph.root)), origins: origins.view() };
}
