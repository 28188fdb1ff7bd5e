import type { LinearProblem } from "../../links/shared/constraint.ts";
import { ClausesBuilder, problemType } from "../../kernel/formula/problem.ts";
import { Rational } from "../../kernel/formula/rational.ts";
import { quoted } from "../shared/cursor.ts";
import type { Parsed, ReadOptions } from "../language.ts";
import type { Input } from "../../kernel/formula/input.ts";
import { blast } from "./blast.ts";
import { integerBounds } from "./bounds.ts";
import { constantBits } from "./constant_bits.ts";
import { linearConstraints, linearFacts } from "./linear.ts";
import { parseSmtLib } from "./script.ts";

const LISTED_NAMES = 5;

function rangeNote(names: readonly string[], bits: number): string {
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "";
  const listed = names.slice(0, LISTED_NAMES).map((name) => quoted(name)).join(", ");
  return `the signed range of ${bits} bits (--int-bits ${bits}) for ${listed}${more}, for which no bounds were found`;
}

/** The problem is projected on the bits that are counted. */
export function parse(text: Uint8Array, options: ReadOptions): Parsed {
  const script = parseSmtLib(text, options);
  const { ranges, limited } = integerBounds(script);
  const constants = constantBits(script, ranges);
  const { userVariables, variablesOf, named } = constants;

  function inputOf(translation: Pick<LinearProblem, "variables" | "clauses" | "constraints">): Input {
    const shown = new Uint8Array(translation.variables + 1);
    for (const constant of script.shown) for (const variable of variablesOf.get(constant)!) shown[variable] = 1;
    const weights = new Map<number, Rational>();
    for (const [constant, [no, yes]] of script.weights) {
      const [variable] = variablesOf.get(constant)!;
      weights.set(variable, yes).set(-variable, no);
    }
    const type = problemType({ projected: true, weighted: weights.size > 0 });
    const problem = { type, ...translation, shown, weights, factor: Rational.ONE };
    const trusted = [`the translation from SMT-LIB to ${translation.constraints ? "linear constraints" : "clauses"}`];
    if (limited.length > 0) trusted.push(rangeNote(limited, options.intBits!));
    return { format: "smtlib", problem, userVariables, named, warnings: [], notes: script.notes, trusted };
  }

  return {
    asClauses(): Input {
      // A copy, since the ranges of the terms are added to it.
      const { variables, clauses } = blast(script, new Map(ranges), constants);
      return inputOf({ variables, clauses: clauses.build() });
    },
    asConstraints(): Input | undefined {
      const facts = linearFacts(script);
      const constraints = facts && linearConstraints(facts, script, ranges, constants);
      return constraints && inputOf({ variables: userVariables, clauses: new ClausesBuilder().build(), constraints });
    },
  };
}
