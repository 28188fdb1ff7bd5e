import { ClausesBuilder } from "../../kernel/formula/problem.ts";
import type { Parsed, ReadOptions } from "../language.ts";
import { encode } from "./encoder.ts";
import { parseOpb } from "./parser.ts";

export function parse(text: Uint8Array, options: ReadOptions): Parsed {
  const formula = parseOpb(text, options);
  const { userVariables, named, warnings, notes, doubts, trusted } = formula;
  const { type, variables, shown, weights, factor, constraints, isLinearized } = formula;
  const said = { format: "opb", userVariables, named, warnings, notes, doubts } as const;
  return {
    asClauses: () => ({
      ...said,
      problem: encode(formula, formula.budget),
      trusted: [...trusted, "the translation from OPB to clauses"],
    }),
    asConstraints: () => ({
      ...said,
      problem: { type, variables, shown, weights, factor, constraints, clauses: new ClausesBuilder().build() },
      trusted: isLinearized
        ? [...trusted, "the translation of products, != and parity lines to linear constraints"]
        : trusted,
    }),
  };
}
