import type { HashedFormula } from "../../trusted/links/shared/hashing.ts";
import type { Parity } from "../../trusted/links/shared/parity.ts";
import { Echelon } from "../sat/echelon.ts";
import { groupsOf, Matrices } from "../sat/matrices.ts";
import type { RecoveredXor } from "../sat/recover_xors.ts";
import { type Answer, type Budget, Solver } from "../sat/solver.ts";
import type { Trace } from "./trace.ts";
import { TUNING } from "./tuning.ts";

const { activityDecay, reduceInterval } = TUNING;

/** A formula with the XORs among its clauses that are worth eliminating along with the random ones. */
export interface PreparedFormula extends HashedFormula {
  readonly recovered: readonly RecoveredXor[];
  /** By clause: its id, if that is not its place from 1. */
  readonly ids?: Int32Array;
}

export function idsOf({ ids, clauses }: PreparedFormula): Int32Array {
  return ids ?? new Int32Array(clauses.count).map((_, index) => index + 1);
}

export interface HashedSolverOptions {
  /** The most XORs that will be asked for. */
  readonly maxXors: number;
  /** Gives an XOR over the support, by its index. Called once for each. */
  readonly parityAt: (index: number) => Parity;
  readonly trace?: Trace;
}

/**
 * One incremental solver for a formula under any prefix of a list of XORs.
 *
 * Each number of XORs has a guard, a variable above the formula's. The guards of all numbers tried so far, up to the
 * present one, are assumed, so what was learned under fewer XORs is in force and what needed more is not. No clause
 * has a positive guard, so none is ever resolved on, and a proof stays a proof when they are struck out.
 */
export class HashedSolver {
  readonly solver: Solver;
  /** The recovered XORs, then as many of the list as have been in force. */
  readonly echelon: Echelon;
  private readonly groups: Uint8Array;
  private readonly parities: Parity[] = [];
  /** The numbers of XORs whose guards learned clauses may have. */
  readonly tried: Set<number> = new Set();
  private current = -1;

  constructor(readonly formula: PreparedFormula, private readonly options: HashedSolverOptions) {
    const { variables, clauses, support, recovered } = formula;
    this.solver = new Solver(variables + options.maxXors + 1, { reduceInterval, activityDecay, proof: options.trace });
    const { order } = this.solver.cdcl;
    for (const variable of support) order.admit(variable);
    this.solver.addClauses(clauses, formula.ids);
    this.groups = groupsOf(recovered, support, variables);
    const columns = new Set(support);
    for (const xor of recovered) for (const variable of xor.variables) columns.add(variable);
    // The first columns become pivots, and circuits number a gate after its inputs, so this solves gates for outputs.
    this.echelon = new Echelon(Int32Array.from(columns).sort().reverse());
    for (const xor of recovered) this.echelon.add(xor);
  }

  parity(index: number): Parity {
    while (this.parities.length <= index) this.parities.push(this.options.parityAt(this.parities.length));
    return this.parities[index];
  }

  firstParities(count: number): Parity[] {
    return Array.from({ length: count }, (_, index) => this.parity(index));
  }

  /** Whether there is a model under the first `xors` XORs. `solver` has the model, or the refutation. */
  solve(xors: number, budget?: Budget): Answer {
    if (xors !== this.current) this.enforce(xors);
    return this.solver.solve(budget);
  }

  private enforce(xors: number): void {
    const { solver, echelon, formula: { variables, support, recovered } } = this;
    const rows = recovered.length + xors;
    while (echelon.rows.length < rows) echelon.add(this.parity(echelon.rows.length - recovered.length));
    solver.retractTo(0);
    // If most of the support's values are solutions, deciding it first finds them with hardly a conflict.
    for (const variable of support) solver.cdcl.order.bump(variable);
    this.current = xors;
    this.tried.add(xors);
    const guardOf = (count: number): number => variables + 1 + count;
    const { propagator } = solver;
    propagator.theory = new Matrices(propagator, echelon.tableau(rows), {
      groups: this.groups,
      guard: guardOf(xors),
      log: this.options.trace,
    });
    for (const count of Int32Array.from(this.tried).sort()) if (count <= xors) solver.assume(guardOf(count));
  }
}
