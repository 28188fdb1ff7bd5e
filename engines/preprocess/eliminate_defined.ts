import type { Literal, Variable } from "../sat/literal.ts";
import type { EliminationBounds, Eliminator } from "./eliminate.ts";
import { type PadoaLimits, PadoaSolver } from "./padoa.ts";
import type { WorkingFormula } from "./working_formula.ts";

/**
 * Eliminates shown variables that are defined, but not by their own clauses alone. An independent support would hide
 * many that then cannot go, and proving them defined again can be hard. So this asks only about variables that are
 * cheap to eliminate and share no clause. Each is defined exactly if no model stays one when it is flipped.
 */
export class DefinedEliminator {
  /** By variable: 1 if a model has let it flip, which no elimination changes, or if the question was too hard. */
  private readonly givenUp: Uint8Array;
  /** By variable: the value of `formula.changes` when it was found too dear under `bounds`. */
  private readonly dearAt: Int32Array;
  private bounds: EliminationBounds | undefined;

  constructor(private readonly formula: WorkingFormula, private readonly eliminator: Eliminator) {
    this.givenUp = new Uint8Array(formula.variables + 1);
    this.dearAt = new Int32Array(formula.variables + 1);
  }

  /** Returns how many variables it has eliminated or given up. */
  round(bounds: EliminationBounds, limits: PadoaLimits): number {
    const { formula, givenUp } = this;
    const { chosen, neighbours } = this.choose(bounds, formula.ticks + limits.budget);
    if (chosen.length === 0 || formula.refuted) return 0;
    const padoa = new PadoaSolver(formula, limits, chosen.flatMap((variable) => formula.occurrences(2 * variable)));
    for (const variable of neighbours) padoa.tie(padoa.select(variable));
    let open = formula.activeVariables().filter((variable) => this.isOpen(variable));
    for (const variable of chosen) {
      if (padoa.budget.left() === 0) break;
      if (givenUp[variable]) continue;
      const answer = padoa.toggleIfDefined(variable);
      if (answer !== "unsatisfiable") givenUp[variable] = 1;
      if (answer === "satisfiable") open = this.withoutFlippable(open, padoa.solver.propagator.values);
      padoa.solver.retractTo(0);
    }
    formula.proof.untie();
    const settled = chosen.filter((variable) => !this.isOpen(variable));
    for (const variable of settled) if (!formula.shown[variable]) this.eliminator.force(variable);
    return settled.length;
  }

  private isOpen(variable: Variable): boolean {
    return !this.givenUp[variable] && this.formula.isHideable(variable);
  }

  /** Cheap variables that share no clause and have only shown neighbours, cheapest first. */
  private choose(bounds: EliminationBounds, limit: number): { chosen: Variable[]; neighbours: Set<Variable> } {
    const { formula, dearAt, formula: { counts } } = this;
    if (bounds !== this.bounds) dearAt.fill(0);
    this.bounds = bounds;
    const chosen: Variable[] = [];
    const neighbours = new Set<Variable>();
    const candidates = formula.activeVariables()
      .filter((variable) => this.isOpen(variable) && dearAt[variable] < formula.changedAt[variable])
      .sort((a, b) => counts[2 * a] * counts[2 * a + 1] - counts[2 * b] * counts[2 * b + 1]);
    for (const variable of candidates) {
      if (formula.ticks >= limit) break;
      if (neighbours.has(variable)) continue;
      const around = this.eliminator.isCheap(variable, bounds) ? this.neighboursOf(variable) : undefined;
      if (around?.every((other) => formula.shown[other])) {
        chosen.push(variable);
        for (const other of around) neighbours.add(other);
      } else dearAt[variable] = formula.changes;
    }
    return { chosen, neighbours };
  }

  private neighboursOf(variable: Variable): Variable[] {
    const { formula } = this;
    const around: Variable[] = [];
    for (const clause of [...formula.occurrences(2 * variable), ...formula.occurrences(2 * variable + 1)]) {
      for (let i = clause, end = formula.end(clause); i < end; i++) {
        if (formula.literals[i] >> 1 !== variable) around.push(formula.literals[i] >> 1);
      }
    }
    return around;
  }

  /** Gives up the variables that a model lets flip. */
  private withoutFlippable(variables: readonly Variable[], values: Int8Array): Variable[] {
    const { formula, givenUp, formula: { literals } } = this;
    const isNeeded = (literal: Literal): boolean =>
      formula.occurrences(literal).some((clause) => {
        for (let i = clause, end = formula.end(clause); i < end; i++) {
          if (values[literals[i]] > 0 && literals[i] !== literal) return false;
        }
        return true;
      });
    for (const variable of variables) {
      if (!isNeeded(2 * variable + (values[2 * variable] >>> 31))) givenUp[variable] = 1;
    }
    return variables.filter((variable) => this.isOpen(variable));
  }
}
