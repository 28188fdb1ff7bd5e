/**
 * BIRD's loop (Soos and Meel), between two solver calls. Recovered XORs keep their clauses, so there is nothing to blast.
 * The clauses are simplified with the units and binary clauses that the search has learned, and XORs are recovered anew.
 */
import { IntList } from "../../trusted/base/int_list.ts";
import { clauseAt, ClausesBuilder, type Problem } from "../../trusted/kernel/formula/problem.ts";
import { Rational } from "../../trusted/kernel/formula/rational.ts";
import { simplifyForSearch } from "../preprocess/for_hashing.ts";
import { Simplifier } from "../preprocess/simplifier.ts";
import { toDimacs } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Solver } from "../sat/solver.ts";
import { idsOf, type PreparedFormula } from "./hashed_solver.ts";
import { prepare } from "./prepare.ts";
import type { Trace } from "./trace.ts";
import { type Removal, TracedFormula } from "./traced_formula.ts";
import { TUNING } from "./tuning.ts";

const { leastShrinking } = TUNING;

export interface Inprocessed {
  /** It has the same solutions on the support, but for banned ones. */
  readonly formula: PreparedFormula;
  /** None has its pivot in the support. */
  readonly removals: readonly Removal[];
}

/** Clauses with their ids in the trace. */
class NamedClauses {
  readonly builder = new ClausesBuilder();
  readonly ids = new IntList();

  add(clause: Int32Array, id: ClauseId): void {
    this.builder.add(clause);
    this.ids.push(id);
  }

  problem({ variables, support }: PreparedFormula): Problem {
    const shown = new Uint8Array(variables + 1);
    for (const variable of support) shown[variable] = 1;
    return { type: "pmc", variables, clauses: this.builder.build(), shown, weights: new Map(), factor: Rational.ONE };
  }
}

/** Returns undefined if the formula has shrunk too little to pay for setting up a new solver. */
export function inprocess(
  formula: PreparedFormula,
  { solver, trace, effort }: { solver: Solver; trace: Trace; effort: number },
): Inprocessed | undefined {
  const before = new NamedClauses();
  idsOf(formula).forEach((id, index) => before.add(clauseAt(formula.clauses, index), id));
  for (const { clause, id } of solver.learned()) {
    if (clause.length <= 2 && clause.every((literal) => Math.abs(literal) <= formula.variables)) before.add(clause, id);
  }
  const problem = before.problem(formula);
  const working = new TracedFormula(problem, trace, before.ids.view());
  simplifyForSearch(new Simplifier(working, effort));

  const after = new NamedClauses();
  for (const clause of working.all()) {
    after.add(
      working.literals.slice(clause, working.end(clause)).map(toDimacs),
      working.proof.idInTrace(working.id(clause)),
    );
  }
  const removals: Removal[] = [];
  for (const removal of working.removals) {
    // The support is in the XORs and the bans too, so its units and equalities must stay.
    if (problem.shown[removal.pivot >> 1]) after.add(removal.literals.map(toDimacs), removal.id);
    else removals.push(removal);
  }
  const simpler = after.problem(formula);
  const [had, has] = [formula, simpler].map(({ clauses }) => new Set(clauses.literals.map(Math.abs)).size);
  if (!working.refuted && has > (1 - leastShrinking) * had) return undefined;
  return { formula: { ...prepare(simpler), ids: after.ids.view() }, removals };
}

/** Turns a model of what is left into one of the formula before the removals. A variable is a bit. */
export function restore(model: Int32Array, removals: readonly Removal[]): void {
  for (let index = removals.length - 1; index >= 0; index--) {
    const { pivot, literals } = removals[index];
    const holds = literals.some((literal) => ((model[literal >> 6] >>> (literal >> 1) ^ literal) & 1) === 1);
    if (!holds) model[pivot >> 6] ^= 1 << (pivot >> 1);
  }
}
