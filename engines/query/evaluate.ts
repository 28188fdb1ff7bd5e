import { PRODUCT, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { FALSE } from "../../trusted/links/shared/circuit_folding.ts";

/** The operations of a commutative semiring. They must not change their operands. */
export interface Operations<Value> {
  readonly zero: Value;
  readonly one: Value;
  plus(first: Value, second: Value): Value;
  times(first: Value, second: Value): Value;
}

export const INTEGERS: Operations<bigint> = {
  zero: 0n,
  one: 1n,
  plus: (first, second) => first + second,
  times: (first, second) => first === 1n ? second : second === 1n ? first : first * second,
};

/** The weight of the heaviest model. Weights are not negative, and -1 says that there is no model. */
export const HEAVIEST: Operations<bigint> = {
  zero: -1n,
  one: 1n,
  plus: (first, second) => first > second ? first : second,
  times: (first, second) => first < 0n || second < 0n ? -1n : INTEGERS.times(first, second),
};

/** The values of a smooth circuit's literals and nodes: for each, the sum over its models of their labels' product. */
export class Evaluation<Value> {
  readonly total: Value;
  /** At `variables + argument`. */
  private readonly values: Value[] = [];

  constructor(readonly circuit: Circuit, operations: Operations<Value>, label: (literal: number) => Value) {
    const { variables, count, kinds, starts, args, root } = circuit;
    const { values } = this;
    for (let literal = -variables; literal <= variables; literal++) {
      values.push(literal === FALSE ? operations.zero : label(literal));
    }
    for (let node = 0; node < count; node++) {
      const start = starts[node];
      if (kinds[node] === SUM) values.push(operations.plus(this.of(args[start]), this.of(args[start + 1])));
      else values.push(this.product(operations, start, kinds[node] === PRODUCT ? starts[node + 1] : start));
    }
    this.total = this.of(root);
  }

  of(argument: number): Value {
    return this.values[this.circuit.variables + argument];
  }

  /** In halves, since a long row of ever larger numbers takes quadratic time. */
  private product(operations: Operations<Value>, start: number, end: number): Value {
    if (end - start < 2) return end === start ? operations.one : this.of(this.circuit.args[start]);
    const middle = (start + end) >>> 1;
    return operations.times(this.product(operations, start, middle), this.product(operations, middle, end));
  }
}
