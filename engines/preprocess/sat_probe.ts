import { IntList } from "../../trusted/base/int_list.ts";
import { type Literal, toDimacs, type Variable } from "../sat/literal.ts";
import type { Answer } from "../sat/solver.ts";
import { Oracle } from "./oracle.ts";
import { flippable, refuteResolvents } from "./resolvents.ts";
import { TUNING } from "./tuning.ts";
import { propagateUnits } from "./units.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { easyConflicts, equalityConflicts, longestShortened } = TUNING;

export interface SatProbeGoals {
  /** Whether to look for literals that a clause does not need. */
  readonly shortening: boolean;
  /** The most that one question may take, after the first model. */
  readonly conflicts: number;
}

/**
 * SAT probing for the backbone, equal literals and shorter clauses: guesses them from the models seen so far, and asks
 * a solver for a model against each guess. It only adds clauses; subsumption and substitution make use of them.
 */
export function satProbe(formula: WorkingFormula, budget: number, goals: SatProbeGoals): void {
  propagateUnits(formula);
  if (formula.refuted) return;
  const oracle = new Oracle(formula, budget);
  const prober = new SatProber(formula, oracle, goals);
  if (prober.findFirstModel()) {
    prober.findBackbone();
    prober.findEquivalences();
    if (goals.shortening) prober.shortenClauses();
  }
  oracle.settle();
  oracle.budget.left();
  propagateUnits(formula);
}

class SatProber {
  private readonly variables: readonly Variable[];
  /** By variable: its literal in the first model. */
  private readonly firstModel: Int32Array;
  /** By variable: a hash of the set of models that differ from the first in it, or 0 if there is none. */
  private readonly signatures: Int32Array;
  /**
   * By position in `formula.literals`: 1 if that literal was the only true one of its clause in some model, and no
   * hidden literal of the clause could have been flipped to stand in for it.
   */
  private readonly needed: Uint8Array;
  /** By variable: 1 if it is shown, or if the last model would not be one with it flipped. */
  private readonly pinned: Uint8Array;
  private readonly critical = new IntList();
  private readonly question = new IntList();
  private random = 0x2545f491;
  private easy = false;

  constructor(
    private readonly formula: WorkingFormula,
    private readonly oracle: Oracle,
    private readonly goals: SatProbeGoals,
  ) {
    this.variables = formula.activeVariables();
    this.firstModel = new Int32Array(formula.variables + 1);
    this.signatures = new Int32Array(formula.variables + 1);
    this.pinned = new Uint8Array(formula.variables + 1);
    this.needed = new Uint8Array(goals.shortening ? formula.literals.length : 0);
  }

  findFirstModel(): boolean {
    if (this.oracle.falsify(this.question, Infinity) !== "satisfiable") return false;
    for (const variable of this.variables) this.firstModel[variable] = this.oracle.propagator.trueLiteral(variable);
    this.easy = this.oracle.cdcl.conflicts < easyConflicts;
    return true;
  }

  findBackbone(): void {
    for (const variable of this.variables) {
      if (this.signatures[variable] === 0 && !this.isFixed(variable)) this.prove(this.firstModel[variable]);
    }
  }

  findEquivalences(): void {
    const { signatures, firstModel } = this;
    this.oracle.budget.advance();
    for (const variable of this.variables) {
      if (this.oracle.budget.left() === 0) return;
      let answer: Answer = "satisfiable";
      while (answer === "satisfiable" && signatures[variable] !== 0) {
        const match = signatures.indexOf(signatures[variable]);
        this.formula.ticks += match >> 4;
        if (match === variable) break;
        answer = this.prove(firstModel[variable] ^ 1, firstModel[match]);
        if (answer === "unsatisfiable") answer = this.prove(firstModel[variable], firstModel[match] ^ 1);
      }
    }
  }

  shortenClauses(): void {
    const { formula, oracle, question } = this;
    oracle.budget.advance();
    for (const clause of oracle.clauses) {
      const literals = formula.literals.subarray(clause, formula.end(clause));
      if (literals.length === 2 || literals.length > longestShortened) continue;
      if (literals.some((literal) => this.isFixed(literal >> 1))) continue;
      for (let i = clause; i < formula.end(clause); i++) {
        if (this.needed[i]) continue;
        if (oracle.budget.left() === 0) return;
        formula.copy(clause, question, formula.literals[i]);
        const answer = this.ask();
        if (answer === "unsatisfiable" || (answer === "satisfiable" && !this.needed[i] && this.addIfBlocked())) break;
      }
    }
  }

  /** Adds `question`, which the model falsifies, if every model that does can flip one hidden literal of it. */
  private addIfBlocked(): boolean {
    const { formula, oracle, question } = this;
    for (const pivot of flippable(formula, oracle, question)) {
      const partners = refuteResolvents(formula, oracle, question, pivot, this.goals.conflicts);
      if (partners === undefined) continue;
      const hints = partners.flatMap(({ clause, refutation }) => [formula.id(clause), refutation?.id ?? 0]);
      const added = formula.addBlocked(question, pivot, IntList.from(hints));
      oracle.solver.retractTo(0);
      oracle.solver.addClause(question.view().map(toDimacs), formula.id(added));
      oracle.settle();
      return true;
    }
    return false;
  }

  private isFixed(variable: Variable): boolean {
    return this.oracle.propagator.unitIds[this.firstModel[variable]] !== 0;
  }

  private prove(first: Literal, second?: Literal): Answer {
    if (this.oracle.budget.left() === 0) return "unknown";
    this.question.clear();
    this.question.push(first);
    if (second !== undefined) this.question.push(second);
    const answer = this.ask(second === undefined ? Infinity : equalityConflicts);
    if (answer === "unsatisfiable") this.oracle.budget.reward();
    return answer;
  }

  /** Adds `question` as a clause if it is implied, and learns from the model if it is not. */
  private ask(conflicts: number = Infinity): Answer {
    const { oracle, oracle: { cdcl } } = this;
    oracle.solver.retractTo(0);
    if (this.easy) { for (const variable of this.variables) cdcl.phases[variable] = this.nextRandom() >>> 31; }
    const before = cdcl.conflicts;
    const answer = oracle.falsify(this.question, Math.min(conflicts, this.goals.conflicts));
    this.easy = answer === "satisfiable" && cdcl.conflicts - before < easyConflicts;
    if (answer === "satisfiable") this.recordModel();
    else if (answer === "unsatisfiable") oracle.addRefutation();
    return answer;
  }

  private recordModel(): void {
    const { formula, signatures, firstModel, needed, oracle: { propagator: { values }, clauses } } = this;
    const hash = this.nextRandom();
    for (const variable of this.variables) if (values[firstModel[variable]] < 0) signatures[variable] ^= hash;
    formula.ticks += this.variables.length >> 1;
    if (!this.goals.shortening) return;
    const { literals, shown } = formula;
    const { pinned, critical } = this;
    pinned.set(shown);
    critical.clear();
    for (const clause of clauses) {
      let only = 0;
      for (let i = clause, end = formula.end(clause); i < end && only >= 0; i++) {
        if (values[literals[i]] > 0) only = only === 0 ? i : -1;
      }
      if (only <= 0) continue;
      pinned[literals[only] >> 1] = 1;
      if (needed[only]) continue;
      critical.push(clause);
      critical.push(only);
    }
    while (critical.size > 0) {
      const only = critical.pop();
      const clause = critical.pop();
      needed[only] = 1;
      for (let i = clause, end = formula.end(clause); i < end; i++) needed[only] &= pinned[literals[i] >> 1];
    }
    formula.ticks += clauses.length;
  }

  /** Marsaglia's xorshift, which never gives 0. */
  private nextRandom(): number {
    this.random ^= this.random << 13;
    this.random ^= this.random >>> 17;
    return this.random ^= this.random << 5;
  }
}
