import { PRODUCT, SUM } from "../../formula/circuit.ts";
import { argumentsOf } from "../../formula/circuit_folding.ts";
import type { Evaluation } from "./evaluate.ts";

/**
 * By variable: the weight of the models in which it is true, all from one pass down a smooth circuit. That is its
 * literal's weight times the total's derivative by that weight, which holds for zero and negative weights too.
 */
export function positiveWeights(evaluation: Evaluation<bigint>): bigint[] {
  const { circuit } = evaluation;
  const { variables, count, kinds, root } = circuit;
  /** By positive literal or node: how much the total grows with its value. */
  const derivatives = new Array<bigint>(variables + count + 1).fill(0n);
  if (root > 0) derivatives[root] = 1n;
  for (let node = count - 1; node >= 0; node--) {
    const derivative = derivatives.pop()!;
    if (derivative === 0n) continue;
    const args = argumentsOf(circuit, node);
    if (kinds[node] === SUM) {
      for (const argument of args) if (argument > 0) derivatives[argument] += derivative;
    }
    if (kinds[node] !== PRODUCT) continue;
    const zeros = args.filter((argument) => evaluation.of(argument) === 0n);
    if (zeros.length > 1) continue;
    if (zeros.length === 1) {
      const others = args.reduce((product, argument) => product * (evaluation.of(argument) || 1n), derivative);
      if (zeros[0] > 0) derivatives[zeros[0]] += others;
      continue;
    }
    const whole = derivative * evaluation.of(variables + 1 + node);
    for (const argument of args) if (argument > 0) derivatives[argument] += whole / evaluation.of(argument);
  }
  return derivatives.map((derivative, variable) => derivative * evaluation.of(variable));
}
