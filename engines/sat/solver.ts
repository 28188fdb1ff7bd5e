import { IntList } from "../../trusted/base/int_list.ts";
import { clauseAt, type Clauses } from "../../trusted/kernel/formula/problem.ts";
import { type ClauseRef, FIRST_CLAUSE, ID, LEARNED, LITERALS, NO_CLAUSE, STATE } from "./clause_arena.ts";
import { fromDimacs, type Literal, toDimacs } from "./literal.ts";
import { type ClauseId, UNNAMED } from "./proof_log.ts";
import type { Propagator } from "./propagator.ts";
import { Cdcl, type CdclOptions } from "./cdcl.ts";

export type Answer = "satisfiable" | "unsatisfiable" | "unknown";

/** The most that one call may spend. A tick is one watch visited. */
export interface Budget {
  readonly conflicts?: number;
  readonly ticks?: number;
}

/** A clause that the formula implies and the assumptions falsify. It is empty if the formula itself has no model. */
export interface Refutation {
  /** Negated assumptions, as DIMACS literals. */
  readonly clause: readonly number[];
  /** `UNNAMED` without a proof, or if two assumptions are opposite. */
  readonly id: ClauseId;
}

/** A derived clause of DIMACS literals, with its state in the arena. */
export interface Learned {
  readonly clause: Int32Array;
  readonly id: ClauseId;
  readonly state: number;
}

/**
 * An incremental SAT solver over DIMACS literals. Assumptions form a stack, and the part of the trail that belongs to
 * those still on it is kept between calls. Variables that no clause mentions cost memory but no time.
 */
export class Solver {
  readonly cdcl: Cdcl;
  readonly propagator: Propagator;
  /** Why the last call said "unsatisfiable". */
  refutation: Refutation = { clause: [], id: UNNAMED };
  /** Whether the empty clause is known. */
  inconsistent = false;
  private readonly literals = new IntList();

  constructor(variables: number, options: CdclOptions & { readonly clauses?: Clauses } = {}) {
    this.cdcl = new Cdcl(variables, options);
    this.propagator = this.cdcl.propagator;
    if (options.clauses !== undefined) this.addClauses(options.clauses);
  }

  /** Adds a formula's clauses under the given ids, or else under 1, 2, and so on. */
  addClauses(clauses: Clauses, ids?: Int32Array): void {
    for (let i = 0; i < clauses.count; i++) this.addClause(clauseAt(clauses, i), ids?.[i] ?? i + 1);
  }

  /** Adds a clause that repeats no variable, at any time, backtracking no further than it must. */
  addClause(clause: ArrayLike<number>, id: ClauseId = UNNAMED, state: number = 0): void {
    if (this.inconsistent) return;
    const { propagator, cdcl, literals } = this;
    const { values, levels } = propagator;
    literals.clear();
    for (let i = 0; i < clause.length; i++) {
      literals.push(fromDimacs(clause[i]));
      if ((state & LEARNED) === 0) cdcl.order.admit(Math.abs(clause[i]));
    }
    if (literals.size === 0) return this.becomeInconsistent(id);
    if (literals.size === 1) return this.addUnit(literals.items[0], id);
    propagator.placeWatches(literals);
    const first = literals.items[0];
    const second = literals.items[1];
    const stored = propagator.arena.allocate(literals, id, state);
    propagator.attach(stored);
    if (values[second] >= 0) return;
    const level = levels[second >> 1];
    if (values[first] < 0 && levels[first >> 1] === level) {
      return level === 0 ? this.refuteFormula(stored) : cdcl.backtrack(level - 1);
    }
    if (values[first] > 0 && levels[first >> 1] <= level) return;
    cdcl.backtrack(level);
    propagator.assign(first, stored);
  }

  /** The units and the learned clauses that it holds, for another solver's `addClause`. */
  *learned(): Generator<Learned> {
    const { unitIds, arena, arena: { memory } } = this.propagator;
    for (let literal = 2; literal < unitIds.length; literal++) {
      if (unitIds[literal] !== 0) yield { clause: Int32Array.of(toDimacs(literal)), id: unitIds[literal], state: 0 };
    }
    for (let stored = FIRST_CLAUSE; stored < arena.end; stored = arena.next(stored)) {
      const state = memory[stored + STATE];
      if ((state & LEARNED) === 0) continue;
      yield {
        clause: memory.slice(stored + LITERALS, arena.next(stored)).map(toDimacs),
        id: memory[stored + ID],
        state,
      };
    }
  }

  get assumptionCount(): number {
    return this.cdcl.assumptions.size;
  }

  /** Pushes an assumption. */
  assume(literal: number): void {
    this.cdcl.backtrack(this.assumptionCount);
    this.cdcl.assumptions.push(fromDimacs(literal));
  }

  /** Pops assumptions until this many are left. */
  retractTo(count: number): void {
    this.cdcl.backtrack(count);
    this.cdcl.assumptions.size = count;
  }

  solve(budget: Budget = {}): Answer {
    if (this.inconsistent) return "unsatisfiable";
    const { cdcl, propagator } = this;
    const { conflicts = Infinity, ticks = Infinity } = budget;
    const end = cdcl.run(cdcl.conflicts + conflicts, propagator.ticks + ticks);
    if (end === "model") return "satisfiable";
    if (end === "budget") return "unknown";
    if (end === "conflict") this.refuteFormula(cdcl.conflict);
    else this.refuteAssumption(cdcl.assumptions.items[propagator.level]);
    return "unsatisfiable";
  }

  /** Whether a literal holds in the model just found, until the next change. An unused variable is false. */
  isTrue(literal: number): boolean {
    return (this.propagator.values[2 * Math.abs(literal)] > 0) === (literal > 0);
  }

  private addUnit(literal: Literal, id: ClauseId): void {
    const { propagator, cdcl } = this;
    if (propagator.unitIds[literal] !== 0) return;
    cdcl.backtrack(0);
    if (propagator.values[literal] === 0) return propagator.assignUnit(literal, id);
    if (propagator.values[literal] < 0) this.refuteFormula(propagator.arena.allocate(this.literals, id, 0));
  }

  private refuteFormula(conflict: ClauseRef): void {
    const { cdcl } = this;
    cdcl.backtrack(0);
    cdcl.proveUnits();
    cdcl.resolver.begin(1);
    cdcl.resolver.trace(conflict);
    this.becomeInconsistent(cdcl.logResolvent());
  }

  private becomeInconsistent(id: ClauseId): void {
    this.inconsistent = true;
    this.refutation = { clause: [], id };
  }

  private refuteAssumption(assumption: Literal): void {
    const { propagator, cdcl } = this;
    const { resolver } = cdcl;
    const variable = assumption >> 1;
    let id = UNNAMED;
    resolver.begin(1);
    resolver.keep(assumption ^ 1);
    if (propagator.levels[variable] === 0) id = propagator.unitIds[assumption ^ 1];
    else if (propagator.reasons[variable] === NO_CLAUSE) resolver.clause.push(assumption);
    else {
      resolver.trace(propagator.reasonOf(variable));
      id = cdcl.logResolvent();
    }
    this.refutation = { clause: Array.from(resolver.clause.view(), toDimacs), id };
  }
}
