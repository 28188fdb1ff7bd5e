import type { Circuit } from "../shared/circuit.ts";
import { FALSE, FoldingBuilder } from "../shared/circuit_folding.ts";
import { IntegerWeights } from "../shared/integer_weights.ts";
import { layOut } from "../shared/layout.ts";
import type { LinearProblem } from "../shared/constraint.ts";
import { shownVariables } from "../shared/shown_variables.ts";
import type { Rational } from "../../kernel/formula/rational.ts";
import type { Link, LinkContext, Verdict } from "../../kernel/link.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { countModels } from "../scpog/weighted_count.ts";
import { building, counting } from "./algebras.ts";
import { replay } from "./replay.ts";

function verdictOf(count: Rational, satisfiable: boolean): Verdict {
  return { count, satisfiable, guarantee: "exact", trusted: [] };
}

/** Settles a problem by the search or the sweep that has the role `proof`. */
export function checkLink(
  problem: LinearProblem,
  link: Link,
  context: Pick<LinkContext, "open" | "needsCircuit">,
): { readonly verdict: Verdict; readonly circuit?: Circuit } {
  const scanner = new Scanner(context.open("proof"), link.files.proof);
  if (context.needsCircuit) {
    const builder = new FoldingBuilder(problem.variables);
    const circuit = builder.build(replay(problem, scanner, building(builder, problem.shown)) ?? FALSE);
    return { verdict: verdictOf(countModels(problem, layOut(circuit)), circuit.root !== FALSE), circuit };
  }
  const weights = new IntegerWeights(problem, shownVariables(problem));
  const sum = replay(problem, scanner, counting(weights, problem.shown));
  return { verdict: verdictOf(weights.unscaled(sum ?? 0n).times(problem.factor), sum !== undefined) };
}
