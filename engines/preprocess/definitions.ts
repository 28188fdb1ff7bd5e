import { IntList } from "../../trusted/base/int_list.ts";
import type { Variable } from "../sat/literal.ts";
import type { Clause } from "./clause_set.ts";
import { LocalProver } from "./local_prover.ts";
import { TUNING } from "./tuning.ts";
import type { WorkingFormula } from "./working_formula.ts";

const { definitionConflicts, proofConflicts } = TUNING;

/** Finds and proves definitions of a variable among its own clauses. */
export class Definitions {
  readonly prover: LocalProver;
  private readonly inputs = new IntList();

  constructor(private readonly formula: WorkingFormula) {
    this.prover = new LocalProver(formula);
  }

  /**
   * Some of a variable's clauses that cannot all hold without it, so that their other variables define it. With
   * `shownOnly`, those variables are shown.
   */
  find(variable: Variable, shownOnly: boolean): Clause[] | undefined {
    const { formula, prover } = this;
    const candidates: Clause[] = [];
    prover.clear();
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      const before = candidates.length;
      for (const clause of formula.occurrences(literal)) {
        formula.ticks += formula.size(clause) >> 3;
        if (shownOnly && !this.isShownBesides(clause, variable)) continue;
        candidates.push(clause);
        prover.include(clause, literal);
      }
      if (candidates.length === before) return undefined;
    }
    return prover.refute(definitionConflicts) ? candidates.filter((_, index) => prover.used.items[index]) : undefined;
  }

  /** Hides or shows a variable that these clauses define from shown ones. Returns false if the proof is too hard. */
  toggle(variable: Variable, clauses: readonly Clause[]): boolean {
    const { formula, prover, inputs } = this;
    const { marks } = formula;
    prover.clear();
    inputs.clear();
    for (const clause of clauses) {
      let positive = false;
      for (let i = clause, end = formula.end(clause); i < end; i++) {
        const literal = formula.literals[i];
        positive ||= literal === 2 * variable;
        if (literal >> 1 === variable || marks[literal & ~1] !== 0) continue;
        marks[literal & ~1] = 1;
        inputs.push(literal & ~1);
      }
      if (positive) prover.includeMirror(clause);
      else prover.include(clause);
    }
    for (let i = 0; i < inputs.size; i++) {
      marks[inputs.items[i]] = 0;
      prover.assumeEqualCopy(inputs.items[i] >> 1);
    }
    prover.assume(2 * variable);
    prover.assume(2 * (formula.variables + variable) + 1);
    if (!prover.refute(proofConflicts)) return false;
    formula.toggleDefined(variable, inputs, prover.hints);
    return true;
  }

  isShownBesides(clause: Clause, variable: Variable): boolean {
    const { literals, shown } = this.formula;
    for (let i = clause, end = this.formula.end(clause); i < end; i++) {
      if (shown[literals[i] >> 1] === 0 && literals[i] >> 1 !== variable) return false;
    }
    return true;
  }
}
