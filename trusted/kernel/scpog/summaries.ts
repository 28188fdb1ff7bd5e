import { IntList } from "../../base/int_list.ts";
import type { NodeKind } from "../formula/circuit.ts";
import type { Problem } from "../formula/problem.ts";
import type { Verdict } from "../link.ts";
import { Rejection } from "../rejection.ts";
import type { Counter } from "./count.ts";
import { Dependencies } from "./decomposition.ts";
import { Entailment } from "./entailment.ts";

/**
 * All that a parent or the root needs of a node: its variables, the clauses that it entails, and its value. They are
 * kept in a slot, so nothing below a node is read again. An operand is a literal, or `variables + 1 + slot`.
 */
export class Summaries {
  private readonly entailment: Entailment;
  private readonly dependencies: Dependencies;
  private readonly free = new IntList();
  private slotCount = 0;

  constructor(problem: Problem, private readonly counter: Counter) {
    this.dependencies = new Dependencies(problem.variables);
    this.entailment = new Entailment(problem);
  }

  /** A slot that no living node has. */
  freeSlot(): number {
    return this.free.size > 0 ? this.free.pop() : this.slotCount++;
  }

  /**
   * Fills a slot and returns 0, or returns a variable that two operands of a product or Skolem node share. A node that
   * the root is known not to reach needs only that test.
   */
  add(slot: number, kind: NodeKind, operands: IntList, isReached: boolean = true): number {
    const shared = this.dependencies.add(slot, kind, operands);
    if (shared !== 0 || !isReached) return shared;
    this.entailment.add(slot, kind, operands);
    this.counter.add(slot, kind, operands);
    return 0;
  }

  release(slot: number): void {
    this.dependencies.sets.clear(slot);
    this.entailment.clear(slot);
    this.counter.clear(slot);
    this.free.push(slot);
  }

  /** Rejects unless the root, an operand or 0 for false, implies every clause. Pre: the formula implies the root. */
  verdict(root: number, file: string): Verdict {
    const clause = this.entailment.firstUnentailed(root);
    if (clause !== undefined) throw new Rejection(`the circuit does not imply clause ${clause + 1}`, { file });
    // Every node of a decomposable circuit has a model.
    return { count: this.counter.total(root), satisfiable: root !== 0, guarantee: "exact", trusted: [] };
  }
}
