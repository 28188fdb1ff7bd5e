import type { IntList } from "../../trusted/base/int_list.ts";
import type { Variable } from "../sat/literal.ts";
import type { WorkingFormula } from "./working_formula.ts";

const MAX_NEIGHBOURS = 31;

/**
 * Tells whether the resolvents of an elimination may raise the treewidth. They cannot if all the edges that they add to
 * the primal graph meet in one neighbour: the new graph is then a minor of the old, with the variable merged into it.
 */
export class Fill {
  /** By variable: its bit among the neighbours, or 0. */
  private readonly bits: Int32Array;
  private readonly neighbours: Variable[] = [];
  /** By neighbour: the bits of those that it shares a resolvent with. */
  private readonly edges = new Int32Array(MAX_NEIGHBOURS);
  private overflow = false;

  constructor(private readonly formula: WorkingFormula) {
    this.bits = new Int32Array(formula.variables + 1);
  }

  clear(): void {
    while (this.neighbours.length > 0) this.bits[this.neighbours.pop()!] = 0;
    this.edges.fill(0);
    this.overflow = false;
  }

  addResolvent({ items, size }: IntList): void {
    const { bits, neighbours, edges } = this;
    let clique = 0;
    for (let i = 0; i < size; i++) {
      const variable = items[i] >> 1;
      if (bits[variable] === 0 && neighbours.length < MAX_NEIGHBOURS) {
        bits[variable] = 1 << (neighbours.push(variable) - 1);
      }
      this.overflow ||= bits[variable] === 0;
      clique |= bits[variable];
    }
    for (let index = 0; index < neighbours.length; index++) if (clique & (1 << index)) edges[index] |= clique;
  }

  keepsWidth(): boolean {
    const { formula, neighbours } = this;
    if (this.overflow) return false;
    // Each edge has two ends, so the neighbour with the most clauses need not be scanned.
    let hub = 0;
    for (let index = 1; index < neighbours.length; index++) {
      if (formula.degree(neighbours[index]) > formula.degree(neighbours[hub])) hub = index;
    }
    let centres = -1;
    for (let index = 0; index < neighbours.length && centres !== 0; index++) {
      const fresh = index === hub ? 0 : this.withoutOldEdges(neighbours[index], this.edges[index]);
      if (fresh !== 0) centres &= (1 << index) | ((fresh & (fresh - 1)) === 0 ? fresh : 0);
    }
    return centres !== 0;
  }

  private withoutOldEdges(variable: Variable, edges: number): number {
    const { formula, bits, formula: { literals } } = this;
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      for (const clause of formula.occurrences(literal)) {
        for (let i = clause, end = formula.end(clause); i < end; i++) edges &= ~bits[literals[i] >> 1];
        formula.ticks += formula.size(clause) >> 3;
        if (edges === 0) return 0;
      }
    }
    return edges;
  }
}
