/** Turns linear constraints into clauses with the same count. */
import type { Problem } from "../../kernel/formula/problem.ts";
import type { Budget } from "../budget.ts";
import { widened } from "../declarations.ts";
import { Gates } from "../gates.ts";
import { type EncoderLimits, requireLinear } from "./linear.ts";
import type { PseudoBoolean } from "./parser.ts";

export function encode(formula: PseudoBoolean, budget: Budget, limits?: EncoderLimits): Problem {
  const gates = new Gates(formula.variables, { file: budget.file }, budget);
  requireLinear(gates, formula.constraints, limits);
  const { type, variables, shown, weights, factor } = widened(formula, gates.variables);
  return { type, variables, shown, weights, factor, clauses: gates.clauses.build() };
}
