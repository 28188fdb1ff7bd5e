import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { Clause } from "./clause_set.ts";
import { Definitions } from "./definitions.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { leastSaving } = TUNING;

/** Clauses that join each of some literals to each of some remainders: `rows[j][i]` has `literals[i]` and the j-th. */
interface Product {
  readonly literals: readonly Literal[];
  readonly rows: readonly (readonly Clause[])[];
}

/** How many clauses fewer there are with a variable for the conjunction of the literals, its definition included. */
function savingOf(literals: number, rows: number): number {
  return literals * rows - literals - rows - 1;
}

/**
 * Bounded variable addition (Manthey, Heule and Biere), with each new variable defined and shown so that the count is
 * kept. A product of clauses ties all its variables together, whereas afterwards one decision cuts them apart.
 */
export function addVariables(formula: WorkingFormula, budget: number): void {
  const { spare } = formula;
  const limit = formula.ticks + budget;
  const definitions = new Definitions(formula);
  for (let before = Infinity; spare.length < before;) {
    before = spare.length;
    const literals = formula.activeVariables().flatMap((variable) => [2 * variable, 2 * variable + 1])
      .filter((literal) => formula.shown[literal >> 1] && formula.counts[literal] > 2)
      .sort((a, b) => formula.counts[b] - formula.counts[a]);
    for (const literal of literals) {
      if (spare.length === 0 || formula.ticks >= limit || formula.refuted) return;
      const product = productAround(formula, literal, limit);
      if (savingOf(product.literals.length, product.rows.length) < leastSaving) continue;
      const variable = spare.pop()!;
      definitions.toggle(variable, factorOut(formula, product, variable));
    }
  }
}

/** Starts from a literal's clauses, and takes the literal that shares most of their remainders while that saves more. */
function productAround(formula: WorkingFormula, first: Literal, limit: number): Product {
  const literals = [first];
  let rows = formula.occurrences(first).filter((clause) => formula.size(clause) > 1).map((clause) => [clause]);
  /** By literal: the clause that joins it to each row's remainder, where there is one. */
  const columns = new Map<Literal, Map<Clause, Clause>>();
  for (const [clause] of rows) {
    if (formula.ticks >= limit) break;
    forEachVariant(formula, clause, first, (literal, variant) => {
      if (!formula.shown[literal >> 1] || literal >> 1 === first >> 1) return;
      if (!columns.has(literal)) columns.set(literal, new Map());
      columns.get(literal)!.set(clause, variant);
    });
  }
  for (;;) {
    let best: Literal = 0;
    let most = 0;
    for (const [literal, column] of columns) {
      if (column.size < 2) columns.delete(literal);
      else if (column.size > most) [best, most] = [literal, column.size];
    }
    formula.ticks += columns.size;
    if (savingOf(literals.length + 1, most) <= savingOf(literals.length, rows.length)) return { literals, rows };
    const column = columns.get(best)!;
    columns.delete(best);
    columns.delete(best ^ 1);
    literals.push(best);
    for (const [clause] of rows) {
      if (!column.has(clause)) {
        for (const other of columns.values()) other.delete(clause);
      }
    }
    formula.ticks += (rows.length - most) * columns.size;
    rows = rows.filter(([clause]) => column.has(clause));
    for (const row of rows) row.push(column.get(row[0])!);
  }
}

/** Visits the clauses that are this one with another literal in place of `replaced`. */
function forEachVariant(
  formula: WorkingFormula,
  clause: Clause,
  replaced: Literal,
  visit: (literal: Literal, variant: Clause) => void,
): void {
  const { literals, marks, counts } = formula;
  const size = formula.size(clause);
  let rarest = 0;
  for (let i = clause; i < clause + size; i++) {
    if (literals[i] === replaced) continue;
    marks[literals[i]] = 1;
    if (rarest === 0 || counts[literals[i]] < counts[rarest]) rarest = literals[i];
  }
  for (const other of formula.occurrences(rarest)) {
    if (formula.size(other) !== size) continue;
    let strangers = 0;
    let stranger = 0;
    for (let i = other; i < other + size && strangers < 2; i++) {
      if (marks[literals[i]] === 1) continue;
      strangers++;
      stranger = literals[i];
    }
    formula.ticks += 4;
    if (strangers === 1) visit(stranger, other);
  }
  for (let i = clause; i < clause + size; i++) marks[literals[i]] = 0;
}

/** Makes a spare variable the conjunction of the literals. Returns that it implies each of them, and then the converse. */
export function defineConjunction(formula: WorkingFormula, variable: Variable, literals: readonly Literal[]): Clause[] {
  const all = 2 * variable;
  const implications = literals.map((literal) =>
    formula.addBlocked(IntList.from([all ^ 1, literal]), all ^ 1, new IntList())
  );
  const converse = formula.addBlocked(
    IntList.from([all, ...literals.map((literal) => literal ^ 1)]),
    all,
    IntList.from(implications.flatMap((clause) => [formula.id(clause), 0])),
  );
  return [...implications, converse];
}

/** Makes the variable the conjunction of the literals, and puts it in their place. Returns its definition. */
function factorOut(formula: WorkingFormula, { literals, rows }: Product, variable: Variable): Clause[] {
  const definition = defineConjunction(formula, variable, literals);
  const [all, converse] = [2 * variable, definition[literals.length]];
  const remainder = new IntList();
  for (const row of rows) {
    // A clause that stands twice in the formula has two rows, which share their other clauses.
    if (row.some((clause) => formula.isRemoved(clause))) continue;
    formula.copy(row[0], remainder, literals[0]).push(all);
    const factored = formula.add(remainder, IntList.from([...row, converse].map((clause) => formula.id(clause))));
    row.forEach((clause, i) =>
      formula.removeImplied(clause, formula.hints(formula.id(factored), formula.id(definition[i])))
    );
  }
  return definition;
}
