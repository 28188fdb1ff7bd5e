import { IntList } from "../../trusted/base/int_list.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { Connections } from "../../trusted/links/shared/residual.ts";
import { Solver } from "../sat/solver.ts";

/** What is left of some clauses under a partial assignment: their unassigned literals, with a 0 after each clause. */
export type Residual = Int32Array;

function* clausesOf(residual: Residual): Generator<Int32Array> {
  for (let start = 0, end = 0; start < residual.length; start = end + 1) {
    end = residual.indexOf(0, start);
    yield residual.subarray(start, end);
  }
}

export function wholeResidual({ clauses: { count, starts, literals } }: Problem): Residual {
  const residual = new Int32Array(starts[count] + count);
  for (let i = 0; i < count; i++) residual.set(literals.subarray(starts[i], starts[i + 1]), starts[i] + i);
  return residual;
}

export function joined(residuals: readonly Residual[]): Residual {
  const whole = new Int32Array(residuals.reduce((length, residual) => length + residual.length, 0));
  let length = 0;
  for (const residual of residuals) {
    whole.set(residual, length);
    length += residual.length;
  }
  return whole;
}

/** Sixty-four bits of a hash. A collision would make the checker reject the proof, and nothing worse. */
export function digest(residual: Residual): string {
  let low = 0;
  let high = 0;
  for (const literal of residual) {
    low = Math.imul(low ^ (low >>> 15) ^ literal, 0x9e3779b1) + 1;
    high = Math.imul(high + (high >>> 13) + literal, 0x85ebca6b) + 1;
  }
  return `${low} ${high}`;
}

/** Simplifies, decomposes and solves residuals. Its arrays are all 0 between calls. */
export class Residuals {
  /** By variable: the sign of its true literal. */
  private readonly signs: Int8Array;
  /** By variable: its number in a solver. */
  private readonly numbers: Int32Array;
  private readonly connections: Connections;
  private readonly list = new IntList();

  constructor(private readonly problem: Problem) {
    this.signs = new Int8Array(problem.variables + 1);
    this.numbers = new Int32Array(problem.variables + 1);
    this.connections = new Connections(problem.variables);
  }

  /** Makes `literals` true, and the hidden literals that become units, which it appends. Undefined on a conflict. */
  assign(residual: Residual, literals: number[]): Residual | undefined {
    const { signs, list } = this;
    for (const literal of literals) signs[Math.abs(literal)] = Math.sign(literal);
    let rest: Residual | undefined = residual;
    for (let known = -1; rest !== undefined && known < literals.length;) {
      known = literals.length;
      rest = this.assignOnce(rest, literals) ? list.view().slice() : undefined;
    }
    for (const literal of literals) signs[Math.abs(literal)] = 0;
    return rest;
  }

  /** The parts that share no variable. */
  components(residual: Residual): Residual[] {
    const { connections } = this;
    for (const literal of residual) connections.isolate(Math.abs(literal));
    for (let i = 1; i < residual.length; i++) {
      if (residual[i] && residual[i - 1]) connections.link(Math.abs(residual[i]), Math.abs(residual[i - 1]));
    }
    const parts = Map.groupBy(clausesOf(residual), (clause) => connections.leaderOf(Math.abs(clause[0])));
    return Array.from(parts.values(), (clauses) => {
      this.list.clear();
      for (const clause of clauses) {
        for (const literal of clause) this.list.push(literal);
        this.list.push(0);
      }
      return this.list.view().slice();
    });
  }

  /** Hidden literals that satisfy the residual whatever the shown variables are, if there are such. */
  cover(residual: Residual): number[] | undefined {
    const { solver, variables } = this.solverFor(residual, (variable) => !this.problem.shown[variable]);
    if (solver.solve() !== "satisfiable") return undefined;
    return variables.map((variable, i) => solver.isTrue(i + 1) ? variable : -variable);
  }

  /** The hidden literals whose negation does not occur. */
  pure(residual: Residual): number[] {
    const present = new Set(residual);
    return [...present].filter((literal) => !present.has(-literal) && !this.problem.shown[Math.abs(literal)]);
  }

  /** The hidden literals that all models share, or undefined if there is no model. */
  backbone(residual: Residual): number[] | undefined {
    const { solver, variables } = this.solverFor(residual, () => true);
    if (solver.solve() !== "satisfiable") return undefined;
    const hidden = variables.flatMap((variable, i) => this.problem.shown[variable] ? [] : [i + 1]);
    let candidates = hidden.map((variable) => solver.isTrue(variable) ? variable : -variable);
    const backbone: number[] = [];
    for (let literal; (literal = candidates.pop()) !== undefined; solver.retractTo(0)) {
      solver.assume(-literal);
      if (solver.solve() === "satisfiable") candidates = candidates.filter((other) => solver.isTrue(other));
      else backbone.push(Math.sign(literal) * variables[Math.abs(literal) - 1]);
    }
    return backbone;
  }

  /** One pass of `assign`, into `list`. False on a conflict. */
  private assignOnce(residual: Residual, literals: number[]): boolean {
    const { signs, list } = this;
    list.clear();
    let start = 0;
    let satisfied = false;
    for (let i = 0; i < residual.length; i++) {
      const literal = residual[i];
      if (literal !== 0) {
        if (signs[Math.abs(literal)] === 0) list.push(literal);
        else satisfied ||= signs[Math.abs(literal)] * literal > 0;
        continue;
      }
      const first = list.items[start];
      if (satisfied) list.size = start;
      else if (list.size === start) return false;
      else if (list.size === start + 1 && !this.problem.shown[Math.abs(first)]) {
        signs[Math.abs(first)] = Math.sign(first);
        literals.push(list.pop());
      } else list.push(0);
      start = list.size;
      satisfied = false;
    }
    return true;
  }

  /** A solver over the kept variables alone, in which `variables[i]` is variable `i + 1`. */
  private solverFor(residual: Residual, keeps: (variable: number) => boolean): { solver: Solver; variables: number[] } {
    const { numbers, list } = this;
    const variables: number[] = [];
    for (const literal of residual) {
      const variable = Math.abs(literal);
      if (variable !== 0 && numbers[variable] === 0 && keeps(variable)) numbers[variable] = variables.push(variable);
    }
    const solver = new Solver(variables.length);
    for (const clause of clausesOf(residual)) {
      list.clear();
      for (const literal of clause) {
        if (numbers[Math.abs(literal)]) list.push(Math.sign(literal) * numbers[Math.abs(literal)]);
      }
      solver.addClause(list.view());
    }
    for (const variable of variables) numbers[variable] = 0;
    return { solver, variables };
  }
}
