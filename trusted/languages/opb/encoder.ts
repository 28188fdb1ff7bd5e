/** Turns linear constraints into clauses with the same count. */
import type { Problem } from "../../kernel/formula/problem.ts";
import type { Budget } from "../shared/budget.ts";
import { widened } from "../shared/declarations.ts";
import { Gates } from "../shared/gates.ts";
import { type EncoderLimits, requireLinear } from "../shared/linear/encode.ts";
import type { PseudoBoolean } from "./parser.ts";

export function encode(formula: PseudoBoolean, budget: Budget, limits?: EncoderLimits): Problem {
  const gates = new Gates(formula.variables, { file: budget.file }, budget);
  requireLinear(gates, formula.constraints, limits);
  const { type, variables, shown, weights, factor } = widened(formula, gates.variables);
  return { type, variables, shown, weights, factor, clauses: gates.clauses.build() };
}
