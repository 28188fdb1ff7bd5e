/** The preprocessor's working formula, for use in the middle of a round: its steps go to the round's trace. */
import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import type { Clause } from "../preprocess/clause_set.ts";
import { Proof } from "../preprocess/proof.ts";
import { WorkingFormula } from "../preprocess/working_formula.ts";
import type { Literal } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Trace } from "./trace.ts";

const NOWHERE = { write(): void {} };

/** A clause that went although the others do not imply it. A model that breaks it must flip the pivot. */
export interface Removal {
  readonly pivot: Literal;
  readonly literals: Int32Array;
  readonly id: ClauseId;
}

/** A refutation needs only the additions, all of which follow by unit propagation. It may use no other step's result. */
class TracedProof extends Proof {
  private readonly hints = new IntList();

  constructor(problem: Problem, private readonly trace: Trace, private readonly ids: Int32Array) {
    super(NOWHERE, problem, new Int32Array(problem.variables + 1), 0);
  }

  /** The working formula numbers the given clauses from 1, so the trace's own come after them. */
  idInTrace(id: ClauseId): ClauseId {
    return id <= this.ids.length ? this.ids[id - 1] : id - this.ids.length;
  }

  override derive(literals: IntList, { items, size }: IntList): ClauseId {
    this.hints.clear();
    for (let i = 0; i < size; i++) this.hints.push(this.idInTrace(items[i]));
    return this.trace.derive(literals, this.hints) + this.ids.length;
  }

  override add(literals: IntList, hints: IntList): ClauseId {
    return this.derive(literals, hints);
  }

  override deleteImplied(): void {}

  override deleteBlocked(): void {}
}

/** Unlike a plain `WorkingFormula`, it does not renumber the variables. */
export class TracedFormula extends WorkingFormula {
  override readonly proof: TracedProof;
  /** In the order of their removal. */
  readonly removals: Removal[] = [];

  /** `ids` are those that the problem's clauses have in the trace. */
  constructor(problem: Problem, trace: Trace, ids: Int32Array) {
    super(problem, NOWHERE, 0, { problem, earlier: new Int32Array(problem.variables + 1).map((_, index) => index) });
    this.proof = new TracedProof(problem, trace, ids);
  }

  override removeBlocked(clause: Clause, pivot: Literal, partners?: IntList): void {
    const literals = this.literals.slice(clause, this.end(clause));
    this.removals.push({ pivot, literals, id: this.proof.idInTrace(this.id(clause)) });
    super.removeBlocked(clause, pivot, partners);
  }
}
