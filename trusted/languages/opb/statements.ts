/** The statements of OPB that hold literals: constraints, parity lines and objectives. */
import { END } from "../shared/cursor.ts";
import type { Declarations } from "../shared/declarations.ts";
import type { Term } from "../../links/shared/constraint.ts";
import { spendOnSum } from "../shared/linear/costs.ts";
import type { Literals } from "./literals.ts";
import type { Comparison, Parity } from "./nonlinear.ts";
import { readInteger, readNatural, readRelation, readSign } from "../shared/linear/tokens.ts";

const PRODUCT_FORM = 'a product is a coefficient and then its literals on one line, as in "+2 x1 ~x2"';

/** Reads a constraint up to the end of its bound. `skipComments` passes what may stand between two terms. */
export function readComparison(
  { budget, cursor, remarks }: Declarations,
  literals: Literals,
  skipComments: () => void,
): Comparison {
  const terms: Term[] = [];
  const products: Comparison["products"][number][] = [];
  for (;; skipComments()) {
    if (["==>", "<==", "<=>"].some((arrow) => cursor.skip(arrow))) {
      throw cursor.error("a reified constraint cannot be counted; write it as inequalities");
    }
    const relation = readRelation(cursor, remarks.rules);
    if (relation !== undefined) {
      spendOnSum(budget, [...terms, ...products], cursor.line);
      cursor.skipSpace();
      return { terms, products, relation, bound: readInteger(cursor, "an integer after the relation") };
    }
    budget.spend("summands", 1, cursor.line);
    // Without these rules, a lost sign or relation would pass for a product.
    if (terms.length + products.length > 0 && literals.comesNext()) throw cursor.error(PRODUCT_FORM);
    const sign = readSign(cursor);
    const isBare = literals.comesNext();
    const coefficient = sign * (isBare ? 1n : readNatural(cursor, "a coefficient or one of >=, <=, =, !=, >, <"));
    cursor.skip("*");
    cursor.skipSpace();
    const start = cursor.offset;
    const factors = [literals.read()];
    while (!isBare && cursor.atWordEnd() && literals.comesNext()) factors.push(literals.read());
    // A "*" is no comment here: taking it for one would drop the rest of the line.
    if (cursor.skip("*") || (factors.length > 1 && literals.isLoose(start))) throw cursor.error(PRODUCT_FORM);
    if (factors.length > 1) products.push({ coefficient, literals: factors });
    else terms.push({ coefficient, literal: factors[0] });
  }
}

/** Reads the rest of a line `* xor x1 x2 1`. */
export function readParity({ budget, cursor, readLiteral }: Declarations, literals: Literals): Parity {
  const listed: number[] = [];
  while (literals.comesNext()) listed.push(readLiteral());
  if (listed.length === 0) throw cursor.expected("a literal such as x1 in a parity line");
  const odd = cursor.accept("1");
  if (!odd && !cursor.accept("0")) throw cursor.expected("a literal, or the parity 0 or 1");
  if (!cursor.atLineEnd()) throw cursor.expected("the end of the line after the parity");
  budget.spend("summands", 1, cursor.line);
  return { literals: listed, odd };
}

/** Passes an objective after its `min:` or `max:`. Its variables count. */
export function skipObjective({ cursor, remarks }: Declarations, literals: Literals): void {
  const line = cursor.line;
  remarks.warn("the objective is ignored; all solutions are counted");
  // A relation here means that the ";" is missing, and reading on to the next would swallow a constraint.
  while (!cursor.skip(";")) {
    if (cursor.peek() === END || readRelation(cursor, remarks.rules)) {
      throw cursor.error('the objective has no closing ";"', line);
    }
    if (literals.comesNext()) literals.read();
    else if (cursor.peek() !== END) cursor.advance();
  }
}
