import { IntList } from "../../base/int_list.ts";
import { SetTable } from "../../base/set_table.ts";
import { type NodeKind, SUM } from "../formula/circuit.ts";
import { clauseAt, type Clauses, isTautology, type Problem } from "../formula/problem.ts";
import { FirstUse } from "./first_use.ts";

/**
 * Reverse implication, for all clauses at once: a literal entails the clauses that it occurs in, a product or Skolem
 * node what any operand entails, and a sum what both do.
 */
export class Entailment {
  private readonly variables: number;
  private readonly clauses: Clauses;
  private readonly positions: FirstUse;
  /** At `variables + operand`: the positions of the clauses that it entails. */
  private readonly sets: SetTable;
  /** At `variables + literal`: its last occurrence, from 1, or 0 if it has none or its set is made. */
  private readonly lastOccurrences: Int32Array;
  /** By occurrence: the one before it of the same literal, and its clause. */
  private readonly earlier: Int32Array;
  private readonly clauseOf: Int32Array;

  constructor({ variables, clauses }: Pick<Problem, "variables" | "clauses">) {
    const { count, starts, literals } = this.clauses = clauses;
    this.variables = variables;
    this.positions = new FirstUse(count);
    this.sets = new SetTable(count, 2 * variables + 1);
    this.lastOccurrences = new Int32Array(2 * variables + 1);
    this.earlier = new Int32Array(starts[count] + 1);
    this.clauseOf = new Int32Array(starts[count] + 1);
    for (let clause = 0, i = 0; clause < count; clause++) {
      for (; i < starts[clause + 1]; i++) {
        this.clauseOf[i + 1] = clause;
        this.earlier[i + 1] = this.lastOccurrences[variables + literals[i]];
        this.lastOccurrences[variables + literals[i]] = i + 1;
      }
    }
  }

  add(slot: number, kind: NodeKind, { items, size }: IntList): void {
    const { sets, variables } = this;
    for (let i = 0; i < size; i++) this.prepare(items[i]);
    if (kind === SUM) sets.select(variables + items[0], variables + items[1]);
    else {
      for (let i = 0; i < size; i++) sets.addAll(variables + items[i]);
      sets.unite();
    }
    sets.store(2 * variables + 1 + slot);
  }

  clear(slot: number): void {
    this.sets.clear(2 * this.variables + 1 + slot);
  }

  /** The index of the first clause that an operand does not entail, if there is one. False, as 0, entails all. */
  firstUnentailed(root: number): number | undefined {
    if (root === 0) return undefined;
    const { sets, variables, positions, clauses } = this;
    this.prepare(root);
    for (let clause = 0; clause < clauses.count; clause++) sets.add(positions.positionOf(clause));
    sets.unite();
    // The place that literal 0 would have.
    sets.store(variables);
    const missing = new IntList();
    sets.select(variables, variables + root, true);
    sets.list(missing);
    const unentailed = missing.view().map((member) => positions.order.items[member]).sort();
    return unentailed.find((clause) => !isTautology(clauseAt(clauses, clause)));
  }

  /** Makes a literal's set when it is first needed. */
  private prepare(operand: number): void {
    const { sets, variables, lastOccurrences } = this;
    if (operand > variables || lastOccurrences[variables + operand] === 0) return;
    for (let at = lastOccurrences[variables + operand]; at !== 0; at = this.earlier[at]) {
      sets.add(this.positions.positionOf(this.clauseOf[at]));
    }
    sets.unite();
    sets.store(variables + operand);
    lastOccurrences[variables + operand] = 0;
  }
}
