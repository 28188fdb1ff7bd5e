import { IntList } from "../../base/int_list.ts";
import type { NodeKind } from "../../kernel/formula/circuit.ts";
import type { Circuit } from "./circuit.ts";

/**
 * How the bottom-up passes arrange their values. A pass reads a node's arguments, then overwrites the node's slot; two
 * nodes share a slot only if the first has no parent after the second. So memory follows the width of the circuit.
 */
export interface Layout {
  readonly circuit: Circuit;
  /** By node. The root keeps its slot to the end. */
  readonly slots: Int32Array;
  readonly slotCount: number;
  /** By node: 1 if the root reaches it. */
  readonly reachable: Uint8Array;
}

export function layOut(circuit: Circuit): Layout {
  const { variables, count, starts, args, root } = circuit;
  // Slot 0 takes the values that nothing reads.
  const slots = new Int32Array(count);
  const reachable = new Uint8Array(count);
  const free = new IntList();
  let slotCount = 1;
  if (root > variables) {
    slots[root - variables - 1] = slotCount++;
    reachable[root - variables - 1] = 1;
  }
  for (let node = count - 1; node >= 0; node--) {
    if (slots[node] !== 0) free.push(slots[node]);
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const child = args[i] - variables - 1;
      if (child < 0) continue;
      if (slots[child] === 0) slots[child] = free.size > 0 ? free.pop() : slotCount++;
      reachable[child] |= reachable[node];
    }
  }
  return { circuit, slots, slotCount, reachable };
}

/**
 * Visits every node, children first, with its arguments as operands: a literal, or `variables + 1 + slot`. Returns the
 * root as an operand.
 */
export function bottomUp(
  { circuit: { variables, count, kinds, starts, args, root }, slots }: Layout,
  visit: (slot: number, kind: NodeKind, operands: IntList, node: number) => void,
): number {
  const operandOf = (argument: number): number =>
    argument <= variables ? argument : variables + 1 + slots[argument - variables - 1];
  const operands = new IntList();
  for (let node = 0; node < count; node++) {
    operands.size = 0;
    for (let i = starts[node]; i < starts[node + 1]; i++) operands.push(operandOf(args[i]));
    visit(slots[node], kinds[node] as NodeKind, operands, node);
  }
  return operandOf(root);
}
