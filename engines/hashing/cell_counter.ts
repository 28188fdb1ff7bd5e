import { IntList } from "../../trusted/base/int_list.ts";
import { type Projection, roundParities } from "../../trusted/links/shared/hashing.ts";
import type { Parity } from "../../trusted/links/shared/parity.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { HashedSolver, idsOf, type PreparedFormula } from "./hashed_solver.ts";
import { inprocess, restore } from "./inprocess.ts";
import { type PageStore, Trace } from "./trace.ts";
import type { Removal } from "./traced_formula.ts";
import { TUNING } from "./tuning.ts";
import type { Basis } from "./xor_proof.ts";

const { heartbeatTicks, inprocessGrowth, inprocessTicks } = TUNING;

/** An assignment to all variables: variable `v` is true if bit `v % 32` of word `v / 32` is set. */
export type Model = Int32Array;

export interface Solution {
  readonly model: Model;
  /** How many XORs hold before the first that does not. It lies in the cells of up to this many. */
  readonly depth: number;
  readonly ban: ClauseId;
}

export interface CellOptions {
  readonly bits: Uint8Array;
  readonly round: number;
  readonly store?: PageStore;
  /** Called now and then while the solver is busy. */
  readonly heartbeat?: () => void;
  /** The solver's ticks before it is first in-processed. */
  readonly patience?: number;
}

export function valueIn(model: Model, variable: number): number {
  return (model[variable >> 5] >>> variable) & 1;
}

export function project(model: Model, support: Int32Array): Projection {
  const projection = new Uint8Array(support.length);
  for (let i = 0; i < support.length; i++) projection[i] = valueIn(model, support[i]);
  return projection;
}

/**
 * Counts the solutions in the nested cells of one round. Each solution is banned for good once it is found, and counts
 * for every cell that it lies in, so none is searched for twice.
 */
export class CellCounter {
  /** Replaced after in-processing. */
  hashed: HashedSolver;
  readonly trace: Trace;
  /** All that were found, which differ on the support. */
  readonly solutions: Solution[] = [];
  /** By number of XORs: the clause, empty but for guards, which says that the cell holds no other solutions. */
  readonly refutations: Map<number, ClauseId> = new Map();
  /** By its id in the trace: that of each solver so far. */
  readonly bases: Map<ClauseId, Basis> = new Map();
  private readonly maxXors: number;
  private removals: readonly Removal[] = [];
  /** The counters of the solvers that in-processing has replaced. */
  private readonly earlier = { conflicts: 0, ticks: 0 };
  private inprocessAt: number;

  constructor(readonly formula: PreparedFormula, private readonly options: CellOptions) {
    this.maxXors = Math.max(0, formula.support.length - 1);
    this.trace = new Trace(formula.clauses.count + 1, options.store);
    this.inprocessAt = options.patience ?? inprocessTicks;
    this.hashed = this.solverFor(formula);
  }

  get conflicts(): number {
    return this.earlier.conflicts + this.hashed.solver.cdcl.conflicts;
  }

  /** The known solutions of a cell, in the order in which they were found. */
  cell(xors: number): Model[] {
    return this.solutions.filter(({ depth }) => depth >= xors).map(({ model }) => model);
  }

  /** How many solutions a cell has, or a number from `limit` up if it has that many. */
  count(xors: number, limit: number): number {
    let count = this.cell(xors).length;
    for (; count < limit && !this.refutations.has(xors); count++) {
      if (!this.solve(xors)) {
        this.refutations.set(xors, this.hashed.solver.refutation.id);
        break;
      }
      const { values } = this.hashed.solver.propagator;
      const { variables } = this.formula;
      const model = new Int32Array((variables >> 5) + 1);
      for (let variable = 1; variable <= variables; variable++) {
        model[variable >> 5] |= (values[2 * variable + 1] >>> 31) << variable;
      }
      restore(model, this.removals);
      this.add(model, xors);
    }
    return count;
  }

  /** Takes a new solution of the formula, which is known to lie in the cell of `depth` XORs. */
  add(model: Model, depth: number = 0): void {
    const { hashed, solutions } = this;
    for (; depth < this.maxXors; depth++) {
      const { variables, odd } = hashed.parity(depth);
      if (variables.reduce((sum, variable) => sum ^ valueIn(model, variable), odd ? 1 : 0) !== 0) break;
    }
    solutions.push({ model, depth, ban: this.trace.ban(solutions.length) });
    this.ban(solutions.at(-1)!);
  }

  private ban({ model, ban }: Solution): void {
    this.hashed.solver.addClause(this.formula.support.map((v) => valueIn(model, v) ? -v : v), ban);
  }

  private solve(xors: number): boolean {
    for (;;) {
      this.options.heartbeat?.();
      const ticks = this.earlier.ticks + this.hashed.solver.propagator.ticks;
      if (ticks >= this.inprocessAt && !this.hashed.solver.inconsistent) {
        this.inprocessAt = inprocessGrowth * ticks;
        this.simplify(Math.max(1, ticks / inprocessTicks));
      }
      const answer = this.hashed.solve(xors, { ticks: heartbeatTicks });
      if (answer !== "unknown") return answer === "satisfiable";
    }
  }

  /** A new solver keeps the bans, the phases, and the learned clauses whose variables are all left. */
  private simplify(effort: number): void {
    const { formula, solver, tried } = this.hashed;
    const simpler = inprocess(formula, { solver, trace: this.trace, effort });
    if (simpler === undefined) return;
    this.removals = this.removals.concat(simpler.removals);
    this.earlier.conflicts += solver.cdcl.conflicts;
    this.earlier.ticks += solver.propagator.ticks;
    this.hashed = this.solverFor(simpler.formula);
    for (const xors of tried) this.hashed.tried.add(xors);
    this.hashed.solver.cdcl.phases.set(solver.cdcl.phases);
    for (const solution of this.solutions) this.ban(solution);
    const gone = new Set(simpler.removals.map(({ pivot }) => pivot >> 1));
    for (const { clause, id, state } of solver.learned()) {
      if (!clause.some((literal) => gone.has(Math.abs(literal)))) this.hashed.solver.addClause(clause, id, state);
    }
  }

  private solverFor(formula: PreparedFormula): HashedSolver {
    const { trace, maxXors, options: { bits, round } } = this;
    const parityAt = (from: number): Parity => roundParities(formula.support, bits, { round, from, xors: from + 1 })[0];
    const { recovered } = formula;
    const ids = idsOf(formula);
    const basis = trace.openBasis(IntList.from(recovered.flatMap((xor) => Array.from(xor.clauses, (at) => ids[at]))));
    const hashed = new HashedSolver(formula, { maxXors, parityAt, trace });
    this.bases.set(basis, { recovered, echelon: hashed.echelon, ids });
    return hashed;
  }
}
