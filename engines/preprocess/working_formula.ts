import type { ByteSink } from "../../trusted/base/bytes.ts";
import { IntList } from "../../trusted/base/int_list.ts";
import { compact, type Compacted } from "../../trusted/kernel/formula/compact.ts";
import { type Problem, withHidden } from "../../trusted/kernel/formula/problem.ts";
import { Weighting } from "../../trusted/links/shared/weighting.ts";
import { type Literal, toDimacs, type Variable } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import { type Clause, ClauseSet, NONE } from "./clause_set.ts";
import type { KeepingProblem } from "./kept.ts";
import { conclude, Proof } from "./proof.ts";

const NO_PARTNERS = new IntList(0);

/** The numbers that these variables have after compaction, leaving out those that are gone. */
function renumbered(variables: ReadonlySet<number>, { earlier }: Compacted): number[] {
  return variables.size === 0 ? [] : [...earlier.keys()].filter((variable) => variables.has(earlier[variable]));
}

/** A problem under simplification. Each change goes through a method here, which also writes its proof step. */
export class WorkingFormula extends ClauseSet {
  readonly proof: Proof;
  readonly weighting: Weighting;
  /** By variable: 1 if shown. */
  readonly shown: Uint8Array;
  /** By variable: its number in the given problem. */
  readonly earlier: Int32Array;
  /** The new variables that are still hidden and without clauses, the next one last. */
  readonly spare: Variable[];
  /** Unit clauses that `propagateUnits` has yet to see. */
  readonly units: Clause[] = [];
  /** The empty clause, once it is known. Techniques then return at once. */
  contradiction: Clause = NONE;
  /** The first clause that `subsume` has yet to try against the others. */
  firstUnsubsumed: Clause = 0;
  private readonly kept: Set<Variable>;
  private readonly shortHints = new IntList();

  /** `added` is how many new variables it may use. */
  constructor(
    problem: KeepingProblem,
    private readonly sink: ByteSink,
    added: number = 0,
    dense: Compacted = compact(problem),
  ) {
    super(dense.problem.variables + added, dense.problem.clauses);
    this.spare = Array.from({ length: added }, (_, index) => this.variables - index);
    this.earlier = new Int32Array(this.variables + 1);
    this.earlier.set(dense.earlier);
    this.spare.forEach((variable, index) => this.earlier[variable] = problem.variables + added - index);
    this.proof = new Proof(sink, withHidden(problem, added), this.earlier, added);
    this.weighting = new Weighting(withHidden(dense.problem, added));
    this.shown = this.weighting.shown;
    this.kept = new Set(renumbered(new Set(problem.kept), dense));
    for (const clause of this.all()) this.notice(clause);
  }

  get refuted(): boolean {
    return this.contradiction !== NONE;
  }

  /** A list of one or two hints, valid until the next call. */
  hints(first: ClauseId, second: ClauseId = 0): IntList {
    const list = this.shortHints;
    list.items[0] = first;
    list.items[1] = second;
    list.size = second === 0 ? 1 : 2;
    return list;
  }

  /** Adds an implied clause that repeats no variable. */
  add(literals: IntList, hints: IntList): Clause {
    return this.notice(this.insert(literals, this.proof.add(literals, hints)));
  }

  removeImplied(clause: Clause, hints: IntList): void {
    this.proof.deleteImplied(this.id(clause), hints);
    this.erase(clause);
  }

  removeSubsumed(clause: Clause, subset: Clause): void {
    this.removeImplied(clause, this.hints(this.id(subset)));
  }

  /** Replaces a clause by an implied subset of it. */
  strengthen(clause: Clause, literals: IntList, hints: IntList): Clause {
    const shorter = this.add(literals, hints);
    this.removeSubsumed(clause, shorter);
    return shorter;
  }

  /** Pre: the pivot is hidden. `partners` is as `Proof.deleteBlocked` wants it. */
  removeBlocked(clause: Clause, pivot: Literal, partners: IntList = NO_PARTNERS): void {
    this.proof.deleteBlocked(this.id(clause), pivot, partners);
    this.erase(clause);
  }

  /** Adds a clause that can always be made true by flipping a hidden literal of it. */
  addBlocked(literals: IntList, pivot: Literal, partners: IntList): Clause {
    return this.notice(this.insert(literals, this.proof.addBlocked(literals, pivot, partners)));
  }

  /** Whether a variable may be hidden once it is found to be defined. */
  isHideable(variable: Variable): boolean {
    return this.shown[variable] === 1 && !this.kept.has(variable) && this.weighting.isEven(variable);
  }

  /** Hides a shown variable or shows a hidden one, given hints that the shown `inputs` define it. */
  toggleDefined(variable: Variable, inputs: IntList, hints: IntList): void {
    this.proof.define(this.shown[variable] ? "h" : "s", variable, inputs, hints);
    if (this.shown[variable]) this.weighting.hide(variable);
    else this.weighting.show(variable);
    this.changedAt[variable] = ++this.changes;
  }

  /** Removes a unit clause whose variable is in no other. */
  retireUnit(unit: Clause): void {
    const literal = this.literals[unit];
    if (this.shown[literal >> 1]) {
      this.proof.hideFixed(literal, this.id(unit));
      this.weighting.hide(toDimacs(literal));
    }
    this.removeBlocked(unit, literal);
  }

  /** Removes a variable's last two clauses, which say that it equals its representative. That is shown if it is. */
  retireEqual(variable: Variable, representative: Literal, forward: Clause, backward: Clause): void {
    if (this.shown[variable]) {
      this.proof.hideEqual(variable, representative, this.id(forward), this.id(backward));
      this.weighting.merge(variable, toDimacs(representative));
      if (this.kept.has(variable)) this.kept.add(representative >> 1);
    }
    this.removeBlocked(forward, 2 * variable + 1, IntList.from([this.id(backward), 0]));
    this.removeBlocked(backward, 2 * variable);
  }

  /** Ends the proof and returns the problem that its checker will derive. */
  finish(): Problem {
    const problem = this.result();
    conclude(this.sink, problem);
    return problem;
  }

  /** Hands all steps so far to the sink, and returns the problem that they lead to. */
  result(): KeepingProblem {
    if (this.refuted) {
      for (const clause of this.all()) {
        if (clause !== this.contradiction) this.removeSubsumed(clause, this.contradiction);
      }
    }
    this.proof.flush();
    const dense = compact(this.weighting.problemWith(this.toClauses()));
    return this.kept.size === 0 ? dense.problem : { ...dense.problem, kept: renumbered(this.kept, dense) };
  }

  private notice(clause: Clause): Clause {
    if (this.size(clause) === 1) this.units.push(clause);
    else if (this.size(clause) === 0) this.contradiction = clause;
    return clause;
  }
}
