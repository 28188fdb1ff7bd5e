/** PBCounter's two preprocessing steps (Lai, Xu and Yin). Both keep the set of models, and both work to a budget. */
import { bitLength } from "../../trusted/kernel/formula/integers.ts";
import { Budget } from "../../trusted/languages/shared/budget.ts";
import { LIMITS } from "../../trusted/languages/shared/limits.ts";
import { type Constraint, CONTRADICTION, isTrivial, normalized } from "../../trusted/links/shared/constraint.ts";
import { SlackPropagator } from "../../trusted/links/shared/linear/slack_propagator.ts";
import { remainderOf } from "../../trusted/links/shared/linear/sweep.ts";
import { encode } from "../../trusted/languages/opb/encoder.ts";
import type { PseudoBoolean } from "../../trusted/languages/opb/parser.ts";
import { type Answer, Solver } from "../sat/solver.ts";
import { withoutImplied } from "./deletion.ts";
import { TUNING } from "./tuning.ts";

const { backboneBits, backboneTicks } = TUNING;

/** Literals that hold in every model, as far as the budget finds them. Two opposite ones if there is no model. */
function backboneOf(formula: PseudoBoolean): number[] {
  const terms = formula.constraints.flatMap((constraint) => constraint.terms);
  if (terms.reduce((bits, { coefficient }) => bits + bitLength(coefficient), 0) > backboneBits) return [];
  // `backboneBits` already bounds this encoding, so it gets the budget of the largest file that is allowed.
  const { variables, clauses } = encode(formula, new Budget("", LIMITS.bytes), { clauses: 8, diagram: 1 });
  const solver = new Solver(variables, { clauses });
  // Each call assigns every variable. The solver's ticks do not count that, so it is taken from the budget here.
  let budget = backboneTicks;
  const solve = (): Answer => solver.solve({ ticks: (budget -= variables) - solver.propagator.ticks });
  const first = solve();
  if (first !== "satisfiable") {
    return first === "unknown" || terms.length === 0 ? [] : [terms[0].literal, -terms[0].literal];
  }
  const named = new Set(terms.map(({ literal }) => Math.abs(literal)));
  let candidates = [...named].map((variable) => solver.isTrue(variable) ? variable : -variable);
  const backbone: number[] = [];
  while (candidates.length > 0 && solver.propagator.ticks < budget) {
    const literal = candidates.pop()!;
    solver.assume(-literal);
    const answer = solve();
    if (answer === "satisfiable") candidates = candidates.filter((candidate) => solver.isTrue(candidate));
    solver.retractTo(0);
    if (answer === "unsatisfiable") solver.addClause([backbone[backbone.push(literal) - 1]]);
  }
  return backbone;
}

export interface Simplified {
  readonly constraints: readonly Constraint[];
  /** How many variables were fixed. Each has a constraint of its own, and stands in no other. */
  readonly fixed: number;
  readonly deleted: number;
}

/** Later steps break ties by the order of a constraint's terms, and should prefer the large coefficients. */
function largestFirst(constraint: Constraint): Constraint {
  return { ...constraint, terms: constraint.terms.toSorted((a, b) => Number(b.coefficient - a.coefficient)) };
}

/** Fixes the variables that propagation and the backbone decide, and then deletes implied constraints. */
export function simplify(formula: PseudoBoolean, steps: { backbone: boolean; deletion: boolean }): Simplified {
  const propagator = new SlackPropagator(formula.variables, formula.constraints);
  const { trail, values } = propagator;
  const fix = (literal: number): boolean =>
    values[Math.abs(literal)] === 0 ? propagator.assume(literal) : values[Math.abs(literal)] === Math.sign(literal);
  const isConsistent = propagator.start() && (!steps.backbone || backboneOf(formula).every(fix));
  if (!isConsistent) return { constraints: [CONTRADICTION], fixed: 0, deleted: 0 };

  const units = Array.from(trail.view(), (literal) => normalized([{ coefficient: 1n, literal }], { least: 1n }));
  const open = formula.constraints.map((constraint) => largestFirst(remainderOf(constraint, values)))
    .filter((constraint) => !isTrivial(constraint));
  const kept = steps.deletion ? withoutImplied(open, formula.variables) : open;
  return { constraints: units.concat(kept), fixed: units.length, deleted: open.length - kept.length };
}
