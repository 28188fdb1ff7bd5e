import { IntList } from "../../trusted/base/int_list.ts";
import { toDimacs, type Variable } from "../sat/literal.ts";
import { type Answer, Solver } from "../sat/solver.ts";
import { Budget } from "./budget.ts";
import type { Clause } from "./clause_set.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { worthwhileVariables } = TUNING;

export interface PadoaLimits {
  readonly budget: number;
  /** The most that one question may take. A variable whose question takes more stays as it is. */
  readonly conflicts: number;
}

/** A solver over the formula and a copy of it, for Padoa's question: can two models differ in this variable? */
export class PadoaSolver {
  readonly solver: Solver;
  private readonly variables: number;
  private readonly inputs = new IntList();
  readonly budget: Budget;

  /** The copy may lack clauses, which loses only definitions. */
  constructor(
    private readonly formula: WorkingFormula,
    private readonly limits: PadoaLimits,
    copied: readonly Clause[] = formula.all(),
  ) {
    const variables = this.variables = formula.variables;
    formula.proof.discardDerivations();
    this.solver = new Solver(3 * variables, { proof: formula.proof });
    const signed = new IntList();
    const add = (clause: Clause, shift: number): void => {
      const { items, size } = formula.copy(clause, signed);
      for (let i = 0; i < size; i++) items[i] = toDimacs(items[i] + 2 * shift);
      this.solver.addClause(signed.view(), shift === 0 ? formula.id(clause) : -formula.id(clause));
      formula.ticks += 2 * size;
    };
    for (const clause of formula.all()) add(clause, 0);
    for (const clause of copied) add(clause, variables);
    this.budget = new Budget(formula, this.solver, { ticks: limits.budget, worth: worthwhileVariables });
  }

  /** Adds the clauses that make a variable equal to its copy while its selector holds. Returns the selector. */
  select(variable: Variable): Variable {
    const selector = 2 * this.variables + variable;
    const id = this.formula.proof.selectorClause(variable);
    this.solver.addClause([-selector, -variable, this.variables + variable], id);
    this.solver.addClause([-selector, variable, -this.variables - variable], -id);
    return selector;
  }

  /** Makes a selector true for good. Its variable must stay shown. */
  tie(selector: Variable): void {
    this.solver.addClause([selector], this.formula.proof.tie(selector - 2 * this.variables));
  }

  /** Hides or shows the variable if the assumed and the tied selectors define it. Leaves two assumptions to retract. */
  toggleIfDefined(variable: Variable): Answer {
    const { solver, formula, inputs, variables } = this;
    solver.assume(variable);
    solver.assume(-variables - variable);
    const answer = solver.solve({ conflicts: this.limits.conflicts, ticks: this.budget.left() });
    if (answer !== "unsatisfiable") return answer;
    const hints = formula.hints(solver.refutation.id);
    inputs.clear();
    for (const literal of solver.refutation.clause) {
      if (-literal > 2 * variables) inputs.push(2 * (-literal - 2 * variables));
    }
    if (solver.inconsistent) formula.add(inputs, hints);
    else formula.toggleDefined(variable, inputs, hints);
    return answer;
  }
}

/**
 * Hides each candidate, last first, that the other shown variables define. As in Arjun (Soos and Meel), the selectors
 * of the candidates not yet asked about are a stack of assumptions, so a defined variable costs no work for the rest.
 * Returns the candidates that the limits left undecided.
 */
export function hideDefined(formula: WorkingFormula, candidates: readonly Variable[], limits: PadoaLimits): Variable[] {
  if (formula.refuted || candidates.length === 0) return [];
  const undecided: Variable[] = [];
  const padoa = new PadoaSolver(formula, limits);
  const isCandidate = new Set(candidates);
  for (const variable of formula.activeVariables()) {
    if (formula.shown[variable] && !isCandidate.has(variable)) padoa.tie(padoa.select(variable));
  }
  const selectors = candidates.map((variable) => padoa.select(variable));
  for (const selector of selectors) padoa.solver.assume(selector);
  let index = candidates.length - 1;
  for (; index >= 0 && padoa.budget.left() > 0; index--) {
    padoa.solver.retractTo(index);
    const answer = padoa.toggleIfDefined(candidates[index]);
    if (answer === "unsatisfiable") continue;
    if (answer === "unknown") undecided.push(candidates[index]);
    padoa.solver.retractTo(index);
    padoa.tie(selectors[index]);
  }
  formula.proof.untie();
  return [...undecided, ...candidates.slice(0, index + 1)];
}

/** Shows each hidden variable that the shown ones define. Returns how many the limits left undecided. */
export function showDefined(formula: WorkingFormula, limits: PadoaLimits): number {
  const active = formula.activeVariables();
  let candidates = active.filter((variable) => !formula.shown[variable]).reverse();
  if (formula.refuted || candidates.length === 0) return 0;
  const padoa = new PadoaSolver(formula, limits);
  const { solver, solver: { cdcl: { phases } } } = padoa;
  let undecided = 0;
  for (const variable of active) if (formula.shown[variable]) padoa.tie(padoa.select(variable));
  while (candidates.length > 0 && padoa.budget.left() > 0) {
    const variable = candidates.pop()!;
    const answer = padoa.toggleIfDefined(variable);
    if (answer === "satisfiable") {
      // Two models refute every candidate in which they differ, so the next search is steered towards differences.
      candidates = candidates.filter((other) => solver.isTrue(other) === solver.isTrue(formula.variables + other));
      solver.retractTo(0);
      for (const other of candidates) phases[formula.variables + other] = phases[other] ^ 1;
      continue;
    }
    solver.retractTo(0);
    if (formula.shown[variable]) padoa.tie(padoa.select(variable));
    else undecided++;
  }
  formula.proof.untie();
  return undecided + candidates.length;
}
