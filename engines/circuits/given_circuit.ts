import { IntList } from "../../trusted/base/int_list.ts";
import { type NodeKind, PRODUCT, SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import { type Circuit, CircuitBuilder } from "../../trusted/links/shared/circuit.ts";
import type { Problem } from "../../trusted/kernel/formula/problem.ts";

/**
 * Another compiler's circuit. Nothing is known of it but its form: its root is a product, a sum or 0, and a sum's
 * arguments are nodes.
 */
export interface GivenCircuit {
  readonly circuit: Circuit;
  /** By node: the number of the node in the file that it is, or is a part of. */
  readonly names: Int32Array;
}

/** The constants, as arguments of `GivenCircuitBuilder`. */
export const FALSE = 0;
export const TRUE = 2 ** 31 - 1;

/** Takes conjunctions and disjunctions of any arity over any literals and constants, and keeps a `GivenCircuit`. */
export class GivenCircuitBuilder {
  /** What the file calls the nodes that are made next. */
  name = 0;
  private readonly nodes: CircuitBuilder;
  private readonly names = new IntList();
  private readonly kept = new IntList();
  private readonly hidden = new IntList();
  /** At `variables + literal`: equal to `round` if the open conjunction has the literal. */
  private readonly seen: Int32Array;
  private round = 0;

  constructor(private readonly problem: Pick<Problem, "variables" | "shown">) {
    this.nodes = new CircuitBuilder(problem.variables);
    this.seen = new Int32Array(2 * problem.variables + 1);
  }

  and({ items, size }: IntList): number {
    const { kept, hidden, seen, problem: { variables, shown } } = this;
    const round = ++this.round;
    kept.size = hidden.size = 0;
    for (let i = 0; i < size; i++) {
      const argument = items[i];
      if (argument === FALSE) return FALSE;
      if (argument === TRUE) continue;
      if (argument > variables) kept.push(argument);
      else if (seen[variables + argument] !== round) {
        seen[variables + argument] = round;
        (shown[Math.abs(argument)] ? kept : hidden).push(argument);
      }
    }
    if (hidden.size > 0) kept.push(this.add(SKOLEM, hidden.items, hidden.size));
    if (kept.size <= 1) return kept.size === 0 ? TRUE : kept.items[0];
    return this.add(PRODUCT, kept.items, kept.size);
  }

  /** A true argument is not absorbed: it overlaps the others, and the user should hear of that. */
  or({ items, size }: IntList): number {
    let sum = FALSE;
    // From the right, since "a, or else b, or else c" is then a chain of decisions.
    for (let i = size - 1; i >= 0; i--) {
      if (items[i] === FALSE) continue;
      sum = sum === FALSE ? items[i] : this.add(SUM, [this.asNode(items[i]), this.asNode(sum)], 2);
    }
    return sum;
  }

  build(root: number): GivenCircuit {
    const circuit = this.nodes.build(root === FALSE ? 0 : this.asNode(root));
    return { circuit, names: this.names.view() };
  }

  /** A product or a sum that is equal to the argument. */
  private asNode(argument: number): number {
    const { variables, shown } = this.problem;
    if (argument === TRUE) return this.add(PRODUCT, [], 0);
    if (argument > variables && this.nodes.kinds[argument - variables - 1] !== SKOLEM) return argument;
    const isHidden = argument <= variables && !shown[Math.abs(argument)];
    return this.add(PRODUCT, [isHidden ? this.add(SKOLEM, [argument], 1) : argument], 1);
  }

  private add(kind: NodeKind, args: ArrayLike<number>, size: number): number {
    this.names.push(this.name);
    return this.nodes.add(kind, args, size);
  }
}
