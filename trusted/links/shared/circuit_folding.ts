import { PRODUCT, SUM } from "../../kernel/formula/circuit.ts";
import { type Circuit, CircuitBuilder } from "./circuit.ts";

/** The argument that stands for "false" while a circuit is being built. */
export const FALSE = 0;

/** Builds a circuit from parts that may be true or false, and makes no node that a constant decides. */
export class FoldingBuilder extends CircuitBuilder {
  /** The argument that stands for "true". */
  readonly truth: number = this.add(PRODUCT, []);

  and(factors: readonly number[]): number {
    if (factors.includes(FALSE)) return FALSE;
    const needed = factors.filter((factor) => factor !== this.truth);
    return needed.length > 1 ? this.add(PRODUCT, needed) : needed[0] ?? this.truth;
  }

  /** Pre: the two have no model in common. */
  or(first: number, second: number): number {
    return first === FALSE ? second : second === FALSE ? first : this.add(SUM, [first, second]);
  }

  decide(variable: number, ifTrue: number, ifFalse: number): number {
    return this.or(this.and([variable, ifTrue]), this.and([-variable, ifFalse]));
  }
}

export function argumentsOf({ starts, args }: Pick<Circuit, "starts" | "args">, node: number): Int32Array {
  return args.subarray(starts[node], starts[node + 1]);
}

/** The literals and sums whose conjunction an argument is: products are opened, however deep. */
export function conjuncts(circuit: Circuit, argument: number): number[] {
  const found: number[] = [];
  for (const pending = [argument]; pending.length > 0;) {
    const next = pending.pop()!;
    const node = next - circuit.variables - 1;
    if (node < 0 || circuit.kinds[node] === SUM) found.push(next);
    else if (circuit.kinds[node] === PRODUCT) { for (const factor of argumentsOf(circuit, node)) pending.push(factor); }
  }
  return found;
}

/** A literal among the first conjuncts whose negation is among the second, or 0 if their sum is not a decision. */
export function decidingLiteral(circuit: Circuit, first: readonly number[], second: readonly number[]): number {
  const others = new Set(second);
  return first.findLast((conjunct) => conjunct <= circuit.variables && others.has(-conjunct)) ?? 0;
}
