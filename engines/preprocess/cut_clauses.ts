/**
 * Cuts each long clause into a chain of short ones, so that its variables need not meet in one table. A new variable
 * says that all literals so far are false, and the literals come in the order of a tree decomposition.
 */
import type { ByteSink } from "../../trusted/base/bytes.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import type { Clauses, Problem } from "../../trusted/kernel/formula/problem.ts";
import { fixedRandom } from "../compile/random.ts";
import { Decomposer } from "../decompose/decomposer.ts";
import { primalGraph } from "../decompose/graph.ts";
import { Subtrees } from "../decompose/subtrees.ts";
import type { Literal } from "../sat/literal.ts";
import { defineConjunction } from "./add_variables.ts";
import type { Clause } from "./clause_set.ts";
import { Definitions } from "./definitions.ts";
import { TUNING } from "./tuning.ts";
import { WorkingFormula } from "./working_formula.ts";

function cut(formula: WorkingFormula, clause: Clause, literals: readonly Literal[], definitions: Definitions): void {
  const hints: number[] = [];
  const converses: number[] = [];
  let allFalse = literals[0] ^ 1;
  for (const literal of literals.slice(1, -1)) {
    const variable = formula.spare.pop()!;
    const definition = defineConjunction(formula, variable, [allFalse, literal ^ 1]);
    if (formula.shown[allFalse >> 1] && formula.shown[literal >> 1]) definitions.toggle(variable, definition);
    hints.push(formula.id(definition[0]), formula.id(definition[1]));
    converses.push(formula.id(definition[2]));
    allFalse = 2 * variable;
  }
  const end = formula.add(
    IntList.from([allFalse ^ 1, literals.at(-1)!]),
    IntList.from([...hints.reverse(), formula.id(clause)]),
  );
  formula.removeImplied(clause, IntList.from([...converses, formula.id(end)]));
}

/** How many new variables it takes to cut the clauses that are longer than this. */
export function variablesToCut({ count, starts }: Clauses, longest: number): number {
  let added = 0;
  for (let index = 0; index < count; index++) {
    const size = starts[index + 1] - starts[index];
    if (size > longest) added += size - 2;
  }
  return added;
}

/** Pre: `longest` is at least 3. */
export function cutClauses(problem: Problem, proof: ByteSink, longest: number): Problem {
  const { count, starts } = problem.clauses;
  const formula = new WorkingFormula(problem, proof, variablesToCut(problem.clauses, longest));
  const graph = primalGraph(formula.toClauses(), formula.variables, longest);
  const tickLimit = TUNING.cuttingTicks * starts[count];
  const { numbers } = new Subtrees(new Decomposer(graph, fixedRandom(), { tickLimit }).best);
  const definitions = new Definitions(formula);
  for (const clause of [...formula.all()].filter((one) => formula.size(one) > longest)) {
    const literals = Array.from(formula.literals.subarray(clause, clause + formula.size(clause)));
    cut(formula, clause, literals.sort((left, right) => numbers[left >> 1] - numbers[right >> 1]), definitions);
  }
  return formula.finish();
}
