import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf, FALSE, FoldingBuilder } from "../../trusted/links/shared/circuit_folding.ts";
import { layOut } from "../../trusted/links/shared/layout.ts";

/**
 * What the root reaches, over `variables` others. `literalsFor` gives those that hold exactly when a literal does. A
 * variable that stands for none is summed out: the result has one path for each path of the original, so values stay
 * right even where two paths now spell the same assignment.
 */
export function renamed(
  circuit: Circuit,
  variables: number,
  literalsFor: (literal: number) => readonly number[],
): Circuit {
  const { count, kinds, root } = circuit;
  const builder = new FoldingBuilder(variables);
  const { reachable } = layOut(circuit);
  const copies = new Int32Array(count);
  const factorsOf = (argument: number): readonly number[] =>
    argument > circuit.variables ? [copies[argument - circuit.variables - 1]] : literalsFor(argument);
  for (let node = 0; node < count; node++) {
    if (!reachable[node]) continue;
    const args = argumentsOf(circuit, node);
    if (kinds[node] === SUM) {
      copies[node] = builder.or(builder.and(factorsOf(args[0])), builder.and(factorsOf(args[1])));
    } else {
      const factors: number[] = [];
      for (const argument of args) for (const factor of factorsOf(argument)) factors.push(factor);
      copies[node] = kinds[node] === SKOLEM && factors.length > 0 ? builder.add(SKOLEM, factors) : builder.and(factors);
    }
  }
  return builder.build(root === FALSE ? FALSE : builder.and(factorsOf(root)));
}
