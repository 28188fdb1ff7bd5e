import { IntList } from "../../trusted/base/int_list.ts";
import { SetTable } from "../../trusted/base/set_table.ts";
import { SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf, conjuncts, decidingLiteral } from "../../trusted/links/shared/circuit_folding.ts";

const PRIME = 2n ** 61n - 1n;
const SPREAD = 0x9e3779b97f4a7c1n;

/** One side of a decision: its literal, and the other literals and sums that hold with it. */
export interface Side {
  readonly literal: number;
  readonly conjuncts: readonly number[];
}

/** A Decision-DNNF, read as advice on what to decide. Sums are named as arguments are. */
export class Guide {
  /** By node: the variables that it depends on. One more slot stays empty. */
  private readonly supports: SetTable;
  /** By node: the variable that it decides, or 0 until that is asked for. */
  private readonly decisions: Int32Array;
  /** By node, once a fingerprint is asked for. */
  private readonly probabilities: bigint[] = [];
  private readonly members = new IntList();

  constructor(readonly circuit: Circuit) {
    const { variables, count } = circuit;
    this.decisions = new Int32Array(count);
    const supports = this.supports = new SetTable(variables + 1, count + 1);
    for (let node = 0; node < count; node++) {
      for (const argument of argumentsOf(circuit, node)) {
        if (argument > variables) supports.addAll(argument - variables - 1);
        else supports.add(Math.abs(argument));
      }
      supports.unite();
      supports.store(node);
    }
  }

  /** Stale after the next call. */
  variablesOf(sum: number): Int32Array {
    this.supports.select(sum - this.circuit.variables - 1, this.circuit.count, true);
    this.supports.list(this.members);
    return this.members.view();
  }

  /**
   * The probability of a conjunction of sums, under arbitrary weights modulo a prime. It depends on their function alone,
   * and other functions seldom share it (Blum, Chandra and Wegman).
   */
  fingerprintOf(sums: readonly number[]): string {
    const { circuit, probabilities, circuit: { variables, kinds } } = this;
    const valueOf = (argument: number): bigint => {
      if (argument > variables) return probabilities[argument - variables - 1];
      const weight = (BigInt(Math.abs(argument)) * SPREAD % PRIME) ** 3n % PRIME ^ SPREAD;
      return argument > 0 ? weight : 1n + 2n * PRIME - weight;
    };
    const productOf = (factors: Iterable<number>): bigint =>
      [...factors].reduce((all, one) => all * valueOf(one) % PRIME, 1n);
    for (let node = probabilities.length; node < circuit.count; node++) {
      const args = argumentsOf(circuit, node);
      probabilities.push(kinds[node] === SUM ? (valueOf(args[0]) + valueOf(args[1])) % PRIME : productOf(args));
    }
    return `${productOf(sums)}`;
  }

  /** The variable that a sum decides. */
  decisionOf(sum: number): number {
    return this.decisions[sum - this.circuit.variables - 1] ||= Math.abs(this.sidesOf(sum)[0].literal);
  }

  sidesOf(sum: number): readonly [Side, Side] {
    const { circuit } = this;
    const sides = argumentsOf(circuit, sum - circuit.variables - 1);
    const [first, second] = Array.from(sides, (side) => conjuncts(circuit, side));
    const literal = decidingLiteral(circuit, first, second);
    if (literal === 0) throw new Error("Cannot write a MICE proof: a sum of the circuit is not a decision");
    return [
      { literal, conjuncts: first.filter((conjunct) => conjunct !== literal) },
      { literal: -literal, conjuncts: second.filter((conjunct) => conjunct !== -literal) },
    ];
  }
}
