import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { type Literal, toDimacs, type Variable } from "../sat/literal.ts";
import { recoverXors } from "../sat/recover_xors.ts";
import { type Clause, NONE } from "./clause_set.ts";
import { Definitions } from "./definitions.ts";
import { TUNING } from "./tuning.ts";
import { WorkingFormula } from "./working_formula.ts";

const { gateOccurrences, gateTicks } = TUNING;

export const GATE_KINDS = ["equal", "and", "ite", "xor", "irregular"] as const;

/**
 * Clauses that make a literal a function of others. An OR is the `and` of negations; `ite` has the inputs condition,
 * then and else; the inputs of `irregular` are variables, and its function is whatever its clauses say.
 */
export interface Gate {
  readonly kind: (typeof GATE_KINDS)[number];
  /** Literals are signed, in the problem's numbering. */
  readonly output: number;
  readonly inputs: readonly number[];
  /** The ids of the clauses: their positions in the problem, from 1. */
  readonly clauses: readonly number[];
}

/** The gates in a problem's clauses, as far as the budget reaches. An XOR is listed once for each of its variables. */
export function recoverGates(problem: Problem, effort: number = 1): Gate[] {
  const budget = effort * gateTicks;
  const formula = new WorkingFormula(problem, { write() {} });
  const finder = new GateFinder(formula);
  const limit = formula.ticks + budget;
  if (budget > 0) finder.findXors(problem);
  for (let variable = 1; variable <= formula.variables && formula.ticks < limit; variable++) {
    finder.findRegular(variable);
  }
  const hasGate = new Set(finder.gates.map(({ output }) => Math.abs(output)));
  for (let variable = 1; variable <= formula.variables && formula.ticks < limit; variable++) {
    if (!hasGate.has(formula.earlier[variable])) finder.findIrregular(variable);
  }
  return finder.gates;
}

class GateFinder {
  readonly gates: Gate[] = [];
  private readonly definitions: Definitions;

  constructor(private readonly formula: WorkingFormula) {
    this.definitions = new Definitions(formula);
  }

  findXors({ clauses, variables }: Problem): void {
    for (const xor of recoverXors(clauses, variables)) {
      const ids = Array.from(xor.clauses, (index) => index + 1);
      const members = Array.from(xor.variables);
      for (const output of members) {
        const inputs = members.filter((input) => input !== output);
        this.gates.push({ kind: "xor", output: xor.odd ? -output : output, inputs, clauses: ids });
      }
    }
  }

  findRegular(variable: Variable): void {
    this.findAnds(2 * variable);
    this.findAnds(2 * variable + 1);
    if (this.formula.degree(variable) <= gateOccurrences) this.findIfThenElse(2 * variable);
  }

  findIrregular(variable: Variable): void {
    const { formula } = this;
    const clauses = formula.degree(variable) <= gateOccurrences ? this.definitions.find(variable, false) : undefined;
    if (clauses === undefined) return;
    const inputs = new Set<Literal>();
    for (const clause of clauses) {
      for (let i = clause; i < formula.end(clause); i++) inputs.add(formula.literals[i] & ~1);
    }
    inputs.delete(2 * variable);
    this.record("irregular", 2 * variable, [...inputs], clauses);
  }

  /** The output implies each input by a binary clause, and one more clause says that together they imply it. */
  private findAnds(output: Literal): void {
    const { formula, formula: { marks: binaryOf, literals } } = this;
    const binaries = formula.occurrences(output ^ 1);
    for (const clause of binaries) if (formula.size(clause) === 2) binaryOf[formula.other(clause, output ^ 1)] = clause;
    for (const clause of formula.occurrences(output)) {
      const end = formula.end(clause);
      let position = clause;
      while (position < end && (literals[position] === output || binaryOf[literals[position] ^ 1] !== NONE)) position++;
      const isEquality = end - clause === 2;
      if (position < end || end - clause < 2 || (isEquality && output & 1)) continue;
      const inputs: Literal[] = [];
      for (let i = clause; i < end; i++) if (literals[i] !== output) inputs.push(literals[i] ^ 1);
      this.record(isEquality ? "equal" : "and", output, inputs, [clause, ...inputs.map((input) => binaryOf[input])]);
    }
    for (const clause of binaries) if (formula.size(clause) === 2) binaryOf[formula.other(clause, output ^ 1)] = NONE;
  }

  /** Each half of the gate is two ternary clauses that make the output equal to a value under a condition. */
  private findIfThenElse(output: Literal): void {
    const { formula, formula: { literals } } = this;
    if (formula.counts[output] < 2 || formula.counts[output ^ 1] < 2) return;
    const halves: { condition: Literal; value: Literal; clauses: Clause[] }[] = [];
    for (const first of formula.occurrences(output)) {
      if (formula.size(first) !== 3) continue;
      const left = literals[first] === output ? literals[first + 1] : literals[first];
      const right = literals[first] ^ literals[first + 1] ^ literals[first + 2] ^ output ^ left;
      for (const second of formula.occurrences(output ^ 1)) {
        if (formula.signature(second) !== formula.signature(first) || formula.size(second) !== 3) continue;
        const has = (literal: Literal): boolean => literals.subarray(second, second + 3).includes(literal);
        const clauses = [first, second];
        if (has(left) && has(right ^ 1)) halves.push({ condition: left ^ 1, value: right ^ 1, clauses });
        if (has(right) && has(left ^ 1)) halves.push({ condition: right ^ 1, value: left ^ 1, clauses });
      }
    }
    for (const then of halves) {
      if (then.condition & 1) continue;
      const otherwise = halves.find(({ condition }) => condition === (then.condition ^ 1));
      // With opposite values it is an XOR, and listed as one.
      if (otherwise === undefined || otherwise.value >> 1 === then.value >> 1) continue;
      const clauses = [...then.clauses, ...otherwise.clauses];
      this.record("ite", output, [then.condition, then.value, otherwise.value], clauses);
    }
  }

  private record(kind: Gate["kind"], output: Literal, inputs: readonly Literal[], clauses: readonly Clause[]): void {
    const { formula } = this;
    const name = (literal: Literal): number => toDimacs(2 * formula.earlier[literal >> 1] + (literal & 1));
    const ids = clauses.map((clause) => formula.id(clause));
    this.gates.push({ kind, output: name(output), inputs: inputs.map(name), clauses: ids });
  }
}
