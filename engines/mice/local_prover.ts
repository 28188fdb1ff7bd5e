import type { IntList } from "../../trusted/base/int_list.ts";
import type { Residual } from "../../trusted/links/shared/residual.ts";
import { toDimacs } from "../sat/literal.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";
import { Solver } from "../sat/solver.ts";

/** The id of every given clause. Derived ones count up from the next. */
const GIVEN = 1;

/**
 * Finds RUP steps from one component's clauses. The compiler's own learned clauses will not do: they may rest on any
 * clause of the formula, and an absence of models may use only those of its component.
 */
export class LocalProver implements ProofLog {
  private readonly solver: Solver;
  /** By variable of the formula: the solver's, so that its arrays are no larger than the component. */
  private readonly local = new Map<number, number>();
  private readonly derived: { readonly literals: Int32Array; readonly hints: Int32Array }[] = [];

  constructor(private readonly variables: Int32Array, clauses: Residual) {
    variables.forEach((variable, index) => this.local.set(variable, index + 1));
    this.solver = new Solver(variables.length, { proof: this });
    for (const clause of clauses) this.solver.addClause(clause.map((literal) => this.toLocal(literal)), GIVEN);
  }

  /** Steps that end in a literal that the clauses imply or, without one, in the empty clause. */
  prove(literal?: number): Residual {
    const steps = this.proveAll([literal === undefined ? new Int32Array(0) : Int32Array.of(literal)]);
    if (steps === undefined) throw new Error("Cannot write a MICE proof: the circuit lacks a model");
    return steps;
  }

  /** Steps after which each of these clauses is one, or holds one. Undefined unless all are implied. */
  proveAll(clauses: Residual): Residual | undefined {
    const { solver, derived } = this;
    const needed = new Set<ClauseId>();
    for (const clause of clauses) {
      for (const literal of clause) solver.assume(-this.toLocal(literal));
      if (solver.solve() !== "unsatisfiable") return undefined;
      solver.retractTo(0);
      needed.add(solver.refutation.id);
    }
    for (const id of needed) if (id > GIVEN) { for (const hint of derived[id - GIVEN - 1].hints) needed.add(hint); }
    return [...needed].filter((id) => id > GIVEN).sort((a, b) => a - b).map((id) => derived[id - GIVEN - 1].literals);
  }

  derive(literals: IntList, hints: IntList): ClauseId {
    const original = literals.view().map((code) => Math.sign(toDimacs(code)) * this.variables[(code >> 1) - 1]);
    return GIVEN + this.derived.push({ literals: original, hints: hints.view().slice() });
  }

  /** A forgotten clause may still support one that is kept. */
  forget(): void {}

  private toLocal(literal: number): number {
    return Math.sign(literal) * this.local.get(Math.abs(literal))!;
  }
}
