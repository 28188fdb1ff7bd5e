import { Cursor, END } from "../shared/cursor.ts";
import type { Declarations } from "../shared/declarations.ts";

/** The word after `p`. `cnf+` has cardinality lines; the last three are the 2020 competition's and D4's. */
const KINDS = ["cnf", "cnf+", "wcnf", "pcnf", "pwcnf"] as const;
export type Kind = typeof KINDS[number];

const OTHER_KINDS = {
  "wcnf+": "a MaxSAT file",
  dnf: "a formula in disjunctive normal form",
  knf: "cardinality clauses in KNF",
};
const PERCENT = 37;

/** Reads a header after its `p`. `earlier` is the kind of the file's first header, if this is not that one. */
export function readHeader({ cursor, extent, remarks }: Declarations, earlier?: Kind): Kind {
  for (const [word, what] of Object.entries(OTHER_KINDS)) {
    if (cursor.accept(word)) throw cursor.error(`expected "cnf" after "p", but "${word}" marks ${what}`);
  }
  const kind = KINDS.find((word) => (word === "cnf" || remarks.rules.hasOtherHeaders) && cursor.accept(word));
  if (kind === undefined) throw cursor.expected('"cnf" after "p"');
  if (kind !== (earlier ?? kind)) throw cursor.error(`this header differs from the one on line ${extent.header?.line}`);
  const variables = cursor.integer("the number of variables");
  const constraints = cursor.integer("the number of clauses");
  const shown = kind.startsWith("p") && !cursor.atLineEnd()
    ? cursor.integer("the number of shown variables")
    : undefined;
  // A MaxSAT clause starts with its cost, so this is settled before any clause is read.
  if (kind.endsWith("wcnf") && earlier === undefined) {
    const sign = !hasWeightLine(cursor) ? "without w lines" : cursor.atLineEnd() ? undefined : "with a top weight";
    if (sign !== undefined) throw cursor.error(`"p ${kind}" ${sign} marks a MaxSAT file; counting needs "p cnf"`);
  }
  extent.setHeader({ variables, constraints, shown });
  cursor.skipLine();
  return kind;
}

function hasWeightLine({ text, file }: Cursor): boolean {
  const cursor = new Cursor(text, file);
  for (; cursor.skipSpace() !== END && cursor.peek() !== PERCENT; cursor.skipLine()) {
    if (cursor.accept("w")) return true;
  }
  return false;
}
