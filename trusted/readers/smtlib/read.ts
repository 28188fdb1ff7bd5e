import { ClausesBuilder, problemType } from "../../formula/problem.ts";
import { Rational } from "../../formula/rational.ts";
import { quoted } from "../cursor.ts";
import type { Input, ReadOptions } from "../reading.ts";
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

/** Reads SMT-LIB text that is already unpacked and decoded. The problem is projected on the bits that are counted. */
export function readSmtLib(text: Uint8Array, options: ReadOptions): Input {
  const script = parseSmtLib(text, options);
  const { ranges, limited } = integerBounds(script);
  const constants = constantBits(script, ranges);
  const { userVariables, variablesOf, named } = constants;
  const facts = options.linear ? linearFacts(script) : undefined;
  const { variables, clauses } = facts === undefined
    ? blast(script, ranges, constants)
    : { variables: userVariables, clauses: new ClausesBuilder() };
  const shown = new Uint8Array(variables + 1);
  for (const constant of script.shown) for (const variable of variablesOf.get(constant)!) shown[variable] = 1;
  const weights = new Map<number, Rational>();
  for (const [constant, [no, yes]] of script.weights) {
    const [variable] = variablesOf.get(constant)!;
    weights.set(variable, yes).set(-variable, no);
  }
  const type = problemType({ projected: true, weighted: weights.size > 0 });
  const linear = facts && { constraints: linearConstraints(facts, script, ranges, constants) };
  const problem = { type, variables, clauses: clauses.build(), shown, weights, factor: Rational.ONE, ...linear };
  const trusted = [`the translation from SMT-LIB to ${linear ? "linear constraints" : "clauses"}`];
  if (limited.length > 0) trusted.push(rangeNote(limited, options.intBits!));
  return { format: "smtlib", problem, userVariables, named, warnings: [], notes: script.notes, trusted };
}
