/** The lines that `p cnf+` adds, as PySAT and MiniCard write them. */
import type { Declarations } from "../shared/declarations.ts";
import { type Constraint, normalized, type Term } from "../../links/shared/constraint.ts";
import { spendOnSum } from "../shared/linear/costs.ts";
import { readInteger } from "../shared/linear/tokens.ts";

/** Reads the relation and the bound that end a line with these terms. */
function readBound({ budget, cursor }: Declarations, terms: readonly Term[]): Constraint {
  // PySAT takes ">" for ">=" and "=" for "<=".
  const side = cursor.skip("<=") ? "most" : cursor.skip(">=") ? "least" : undefined;
  if (side === undefined) throw cursor.expected('"<=" or ">=", the two relations on which tools agree');
  const bound = readInteger(cursor, "an integer after the relation");
  if (!cursor.atLineEnd()) throw cursor.expected("the end of the line");
  spendOnSum(budget, terms, cursor.line);
  return normalized(terms, { [side]: bound });
}

/** Reads the rest of a line such as `1 -2 3 <= 2` after its literals. */
export function readCardinality(declarations: Declarations, literals: Int32Array): Constraint {
  declarations.budget.spend("summands", literals.length, declarations.cursor.line);
  return readBound(declarations, Array.from(literals, (literal) => ({ coefficient: 1n, literal })));
}

/** Reads a line such as `w 2*1 3*-2 <= 3` after its `w`. */
export function readWeightedSum(declarations: Declarations): Constraint {
  const { budget, cursor, extent } = declarations;
  const terms: Term[] = [];
  while (!cursor.atLineEnd() && !"<=>".includes(String.fromCharCode(cursor.peek()))) {
    budget.spend("summands", 1, cursor.line);
    const coefficient = readInteger(cursor, "a term such as 2*1");
    if (!cursor.skip("*")) throw cursor.expected('"*" after the coefficient');
    const literal = cursor.integer("a literal");
    if (literal === 0) throw cursor.error("0 is no literal, so it cannot have a coefficient");
    extent.mention(Math.abs(literal));
    terms.push({ coefficient, literal });
  }
  return readBound(declarations, terms);
}
