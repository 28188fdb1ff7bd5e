import type { Place } from "../../base/errors.ts";
import { IntList } from "../../base/int_list.ts";
import { SetTable } from "../../base/set_table.ts";
import { type NodeKind, SUM } from "../formula/circuit.ts";
import { Rejection } from "../rejection.ts";
import { FirstUse } from "./first_use.ts";

/** By slot, the variables that a node depends on. */
export class Dependencies {
  readonly sets: SetTable;
  private readonly positions: FirstUse;

  constructor(private readonly variables: number) {
    this.sets = new SetTable(variables, 0);
    this.positions = new FirstUse(variables + 1);
  }

  /** Fills a slot and returns 0, or returns a variable that two operands of a product or Skolem node share. */
  add(slot: number, kind: NodeKind, operands: IntList): number {
    for (let i = 0; i < operands.size; i++) this.gather(operands.items[i]);
    if (!this.sets.unite() && kind !== SUM) return this.sharedVariable(operands);
    this.sets.store(slot);
    return 0;
  }

  private gather(operand: number): void {
    if (operand > this.variables) this.sets.addAll(operand - this.variables - 1);
    else this.sets.add(this.positions.positionOf(Math.abs(operand)));
  }

  private sharedVariable(operands: IntList): number {
    const seen = new Uint8Array(this.variables);
    const members = new IntList();
    for (const operand of operands.view()) {
      this.gather(operand);
      this.sets.unite();
      this.sets.list(members);
      for (const member of members.view()) if (seen[member]++) return this.positions.order.items[member];
    }
    throw new Error("Found no shared variable among operands that overlap");
  }
}

export function notDecomposable(node: number, variable: number, place: Place): Rejection {
  const reason = `node ${node} is not decomposable: two of its arguments depend on variable ${variable}`;
  return new Rejection(reason, place, { node });
}
