import { IntList } from "../../trusted/base/int_list.ts";
import type { Literal, Variable } from "../sat/literal.ts";
import type { ClauseId } from "../sat/proof_log.ts";
import type { Clause } from "./clause_set.ts";
import type { WorkingFormula } from "./working_formula.ts";

const ASSUMED = -1;
const DECIDED = -2;
const NO_CONFLICT = -1;

/**
 * Refutes a handful of clauses: DPLL that learns the decisions behind each conflict. It has no watches and no heap, so
 * setting it up costs nothing, which matters when it runs for each gate and for each clause that a gate makes implied.
 */
export class LocalProver {
  /** After a refutation: its hints, under the assumptions. */
  readonly hints: IntList = new IntList();
  /** By clause, in order of inclusion: 1 if the refutation used it. */
  readonly used: IntList = new IntList();
  private readonly literals = new IntList();
  private readonly starts = IntList.from([0]);
  private readonly ids = new IntList();
  /** By literal: 1 if true, -1 if false. All 0 between calls. */
  private readonly values: Int8Array;
  /** By variable: the index of the clause that implied it, `ASSUMED` or `DECIDED`. */
  private readonly reasons: Int32Array;
  private readonly traced: Uint8Array;
  private readonly trail = new IntList();
  private readonly learned = new IntList();
  /** After `propagate`: a literal of a shortest clause that is not yet true, or 0. */
  private branch: Literal = 0;

  constructor(private readonly formula: WorkingFormula) {
    this.values = new Int8Array(6 * formula.variables + 2);
    this.reasons = new Int32Array(3 * formula.variables + 1);
    this.traced = new Uint8Array(3 * formula.variables + 1);
  }

  /** Starts a new question. No earlier derivation, of any search, may be needed again. */
  clear(): void {
    this.literals.size = this.ids.size = this.used.size = 0;
    this.starts.size = 1;
    this.formula.proof.discardDerivations();
  }

  /** Includes a clause, without one literal. */
  include(clause: Clause, except: Literal = 0): void {
    const { formula } = this;
    for (let i = clause, end = formula.end(clause); i < end; i++) {
      if (formula.literals[i] !== except) this.literals.push(formula.literals[i]);
    }
    this.close(formula.id(clause));
  }

  /** Includes a clause over the copies of its variables. */
  includeMirror(clause: Clause): void {
    const { formula } = this;
    for (let i = clause, end = formula.end(clause); i < end; i++) {
      this.literals.push(formula.literals[i] + 2 * formula.variables);
    }
    this.close(-formula.id(clause));
  }

  /** Assumes a variable's selector, and includes the clauses that make the variable equal to its copy. */
  assumeEqualCopy(variable: Variable): void {
    const { formula, literals } = this;
    const selector = 2 * (2 * formula.variables + variable);
    this.assume(selector);
    for (let sign = 0; sign < 2; sign++) {
      literals.push(selector ^ 1);
      literals.push((2 * variable + 1) ^ sign);
      literals.push((2 * (formula.variables + variable)) ^ sign);
      this.close((1 - 2 * sign) * formula.proof.selectorClause(variable));
    }
  }

  /** Makes a literal true for the next `refute`. */
  assume(literal: Literal): void {
    this.assign(literal, ASSUMED);
  }

  /** Whether the clauses and assumptions were refuted within this many conflicts. */
  refute(conflicts: number): boolean {
    let refuted = false;
    while (!refuted && conflicts >= 0) {
      const conflict = this.propagate();
      if (conflict === NO_CONFLICT) {
        if (this.branch === 0) break;
        this.assign(this.branch, DECIDED);
        continue;
      }
      const lastDecision = this.analyze(conflict);
      refuted = lastDecision < 0;
      if (refuted) break;
      conflicts--;
      for (let i = 0; i < this.learned.size; i++) this.literals.push(this.learned.items[i]);
      this.close(this.formula.proof.derive(this.learned, this.hints));
      this.undoTo(lastDecision);
    }
    this.undoTo(0);
    return refuted;
  }

  private close(id: ClauseId): void {
    this.starts.push(this.literals.size);
    this.ids.push(id);
    this.used.push(0);
  }

  private assign(literal: Literal, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private undoTo(size: number): void {
    const { trail, values } = this;
    while (trail.size > size) {
      const literal = trail.pop();
      values[literal] = values[literal ^ 1] = 0;
    }
  }

  /** Scans all clauses until nothing changes. Returns the index of a false one, or `NO_CONFLICT`. */
  private propagate(): number {
    const { values, trail, literals: { items: literals }, starts: { items: starts }, ids: { size: count } } = this;
    for (let before = -1; before < trail.size;) {
      before = trail.size;
      let shortest = 0x3fffffff;
      this.branch = 0;
      this.formula.ticks += count + (starts[count] >> 3);
      for (let index = 0; index < count; index++) {
        const end = starts[index + 1];
        let open = 0;
        let last = 0;
        let i = starts[index];
        for (; i < end && values[literals[i]] <= 0; i++) {
          if (values[literals[i]] < 0) continue;
          open++;
          last = literals[i];
        }
        if (i < end) continue;
        if (open === 0) return index;
        if (open === 1) this.assign(last, index);
        else if (open < shortest) {
          shortest = open;
          this.branch = last;
        }
      }
    }
    return NO_CONFLICT;
  }

  /** Sets `learned` and `hints`. Returns where on the trail the last decision to blame stands, or -1. */
  private analyze(conflict: number): number {
    const { trail, traced, reasons, learned, hints } = this;
    let lastDecision = -1;
    learned.size = hints.size = 0;
    this.trace(conflict);
    for (let position = trail.size - 1; position >= 0; position--) {
      const variable = trail.items[position] >> 1;
      if (traced[variable] === 0) continue;
      if (reasons[variable] >= 0) this.trace(reasons[variable]);
      else learned.push(trail.items[position] ^ 1);
      if (reasons[variable] === DECIDED && lastDecision < 0) lastDecision = position;
      traced[variable] = 0;
    }
    for (let low = 0, high = hints.size - 1, { items } = hints; low < high; low++, high--) {
      const hint = items[low];
      items[low] = items[high];
      items[high] = hint;
    }
    return lastDecision;
  }

  private trace(index: number): void {
    const { traced, literals: { items: literals }, starts: { items: starts } } = this;
    for (let i = starts[index]; i < starts[index + 1]; i++) traced[literals[i] >> 1] = 1;
    this.used.items[index] = 1;
    this.hints.push(this.ids.items[index]);
  }
}
