import { lowestBit } from "../../trusted/base/bits.ts";
import type { Parity } from "../../trusted/links/shared/parity.ts";
import { Connections } from "../../trusted/links/shared/residual.ts";
import { type ClauseRef, NO_CLAUSE } from "./clause_arena.ts";
import { CONSTANT, type Tableau } from "./echelon.ts";
import { GaussJordan, type ParityLog } from "./gauss_jordan.ts";
import type { Literal, Variable } from "./literal.ts";
import type { Propagator, Theory } from "./propagator.ts";
import { TUNING } from "./tuning.ts";

const { idleCalls, mostMatrices } = TUNING;

/**
 * By variable: its matrix. That of the support, and of all XORs that are joined to it, is 0. Each of the largest other
 * components has its own, and the rest share the last.
 */
export function groupsOf(xors: readonly Parity[], support: Int32Array, variables: number): Uint8Array {
  const connections = new Connections(variables);
  for (let variable = 0; variable <= variables; variable++) connections.isolate(variable);
  for (const variable of support) connections.link(variable, CONSTANT);
  for (const xor of xors) for (const variable of xor.variables) connections.link(variable, xor.variables[0]);
  const components = Map.groupBy(xors, (xor) => connections.leaderOf(xor.variables[0]));
  components.delete(connections.leaderOf(CONSTANT));
  const groups = new Uint8Array(variables + 1);
  [...components.values()].sort((a, b) => b.length - a.length).forEach((members, rank) => {
    for (const xor of members) {
      for (const variable of xor.variables) groups[variable] = Math.min(rank + 1, mostMatrices - 1);
    }
  });
  return groups;
}

/** The rows of one group, over its own columns. */
function partOf(tableau: Tableau, groups: Uint8Array, group: number): Tableau {
  const rows = tableau.basics.keys().filter((row) => groups[tableau.basics[row]] === group).toArray();
  if (rows.length === tableau.basics.length) return tableau;
  const kept = tableau.columns.keys()
    .filter((column) => tableau.columns[column] === CONSTANT || groups[tableau.columns[column]] === group).toArray();
  const width = (kept.length + 31) >> 5;
  const cells = new Int32Array(rows.length * width);
  const places = new Int32Array(tableau.columns.length);
  kept.forEach((column, place) => places[column] = place);
  rows.forEach((row, index) => {
    for (let word = 0; word < tableau.width; word++) {
      for (let rest = tableau.cells[row * tableau.width + word]; rest !== 0; rest &= rest - 1) {
        const place = places[32 * word + lowestBit(rest)];
        cells[index * width + (place >> 5)] |= 1 << place;
      }
    }
  });
  const basics = Int32Array.from(rows, (row) => tableau.basics[row]);
  return { basics, columns: Int32Array.from(kept, (column) => tableau.columns[column]), width, cells };
}

export interface MatrixOptions {
  readonly groups: Uint8Array;
  readonly guard: Variable;
  readonly log?: ParityLog;
}

/**
 * One elimination for each group of XORs, so that an assignment costs only the rows of its own. A matrix that finds
 * nothing for long is switched off, unless it is the support's: the clauses imply the others' XORs.
 */
export class Matrices implements Theory {
  private readonly groups: Uint8Array;
  /** By group. */
  private readonly matrices: GaussJordan[];
  /** By group: how many more calls it may be idle for. Each find earns as many as it began with. */
  private readonly credits: Float64Array;

  constructor(private readonly propagator: Propagator, tableau: Tableau, { groups, guard, log }: MatrixOptions) {
    this.groups = groups;
    const length = 1 + groups.reduce((a, b) => Math.max(a, b));
    this.matrices = Array.from(
      { length },
      (_, group) => new GaussJordan(propagator, partOf(tableau, groups, group), guard, log),
    );
    this.credits = new Float64Array(length).fill(idleCalls);
    this.credits[0] = Infinity;
  }

  propagate(): ClauseRef {
    const { matrices, credits, propagator, propagator: { trailSize } } = this;
    for (let group = 0; group < matrices.length; group++) {
      if (credits[group] === 0) continue;
      const conflict = matrices[group].propagate();
      if (conflict !== NO_CLAUSE || propagator.trailSize > trailSize) {
        credits[group] += idleCalls;
        return conflict;
      }
      credits[group]--;
    }
    return NO_CLAUSE;
  }

  explain(literal: Literal): ClauseRef {
    return this.matrices[this.groups[literal >> 1]].explain(literal);
  }

  backtrack(trailSize: number): void {
    for (let group = 0; group < this.matrices.length; group++) this.matrices[group].backtrack(trailSize);
  }
}
