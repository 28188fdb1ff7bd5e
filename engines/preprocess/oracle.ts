import { IntList } from "../../trusted/base/int_list.ts";
import { type ClauseRef, LITERALS, NO_CLAUSE } from "../sat/clause_arena.ts";
import { fromDimacs, toDimacs } from "../sat/literal.ts";
import type { Propagator } from "../sat/propagator.ts";
import type { Cdcl } from "../sat/cdcl.ts";
import { type Answer, Solver } from "../sat/solver.ts";
import { Budget } from "./budget.ts";
import type { Clause } from "./clause_set.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { advancedLiterals, usualLiterals, worthwhileShare } = TUNING;

/** Budgets are for a formula of the usual size. On a larger one, a technique can earn as many times more. */
export function oracleScale({ literalCount }: WorkingFormula): number {
  return Math.max(1, literalCount / usualLiterals);
}

/** A SAT solver over the working formula's clauses as they are now, with a budget. Pre: there are no unit clauses. */
export class Oracle {
  readonly solver: Solver;
  readonly cdcl: Cdcl;
  readonly propagator: Propagator;
  /** The clauses, and in the same order where the solver keeps them. With `forgetful`, they never move. */
  readonly clauses: readonly Clause[];
  readonly references: ClauseRef[] = [];
  readonly budget: Budget;
  /** How much of level 0 has its unit clauses in the working formula. */
  private committed = 0;
  private readonly literals = new IntList();

  constructor(private readonly formula: WorkingFormula, ticks: number, forgetful: boolean = false) {
    formula.proof.discardDerivations();
    this.solver = new Solver(formula.variables, {
      proof: formula.proof,
      reduceInterval: forgetful ? 2 ** 30 : undefined,
    });
    this.cdcl = this.solver.cdcl;
    this.propagator = this.solver.propagator;
    this.clauses = formula.all().slice();
    for (const clause of this.clauses) this.references.push(this.attach(clause));
    for (const variable of formula.activeVariables()) this.cdcl.order.admit(variable);
    formula.ticks += formula.literalCount + formula.variables;
    this.budget = new Budget(formula, this.solver, {
      ticks: ticks * oracleScale(formula),
      onTrust: ticks * Math.max(1, formula.literalCount / advancedLiterals),
      worth: 1 + worthwhileShare * formula.clauseCount,
    });
  }

  /** Gives the solver a clause of two or more literals that have no value. */
  attach(clause: Clause): ClauseRef {
    const reference = this.propagator.arena.allocate(
      this.formula.copy(clause, this.literals),
      this.formula.id(clause),
      0,
    );
    this.propagator.attach(reference);
    return reference;
  }

  /** Stops watching a clause, at level 0. */
  detach(reference: ClauseRef): void {
    const { watches: { pool, ends }, arena: { memory } } = this.propagator;
    for (let i = 0; i < 2; i++) {
      const literal = memory[reference + LITERALS + i];
      let position = ends[literal] -= 2;
      while (Math.abs(pool[position + 1]) !== reference) position -= 2;
      this.formula.ticks += (ends[literal] - position) >> 3;
      pool[position] = pool[ends[literal]];
      pool[position + 1] = pool[ends[literal] + 1];
    }
  }

  /** Whether a literal of the clause has a value. */
  isTouched(clause: Clause): boolean {
    const { formula, propagator: { values } } = this;
    for (let i = clause, end = formula.end(clause); i < end; i++) if (values[formula.literals[i]] !== 0) return true;
    return false;
  }

  /** Looks for a model in which all these literals are false. It stays on the trail until the next call. */
  falsify(literals: IntList, conflicts: number): Answer {
    const { solver } = this;
    solver.retractTo(0);
    for (let i = 0; i < literals.size; i++) solver.assume(-toDimacs(literals.items[i]));
    return solver.solve({ conflicts, ticks: this.budget.left() });
  }

  /** After "unsatisfiable": adds the part of the falsified literals that is to blame to both formulas. */
  addRefutation(): void {
    const { solver, formula, literals } = this;
    const { clause, id } = solver.refutation;
    literals.clear();
    for (const signed of clause) literals.push(fromDimacs(signed));
    solver.retractTo(0);
    if (clause.length === 1) solver.addClause(clause, id);
    else solver.addClause(clause, formula.id(formula.add(literals, formula.hints(id))));
    this.settle();
  }

  /** Returns to level 0, and adds each literal that has become fixed to the working formula. */
  settle(): void {
    const { formula, cdcl, propagator, literals } = this;
    this.solver.retractTo(0);
    if (formula.refuted) return;
    literals.clear();
    if (this.solver.inconsistent) return void formula.add(literals, formula.hints(this.solver.refutation.id));
    const conflict = cdcl.propagate();
    if (conflict !== NO_CLAUSE) {
      cdcl.resolver.begin(1);
      cdcl.resolver.trace(conflict);
      return void formula.add(literals, cdcl.resolver.hints);
    }
    for (; this.committed < propagator.trailSize; this.committed++) {
      const literal = propagator.trail[this.committed];
      literals.clear();
      literals.push(literal);
      propagator.unitIds[literal] = formula.id(formula.add(literals, formula.hints(propagator.unitIds[literal])));
    }
  }
}
