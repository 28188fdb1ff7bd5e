import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf, conjuncts, decidingLiteral, FALSE } from "../../trusted/links/shared/circuit_folding.ts";
import { reachedArguments } from "../query/reach.ts";

/**
 * Writes what the root reaches in c2d's format: `nnf NODES EDGES VARIABLES`, then a line `L`, `A` or `O` for each node,
 * children first and numbered from 0. An `O` line names the variable that it decides, or 0.
 */
export function writeC2d(circuit: Circuit, sink: ByteSink, options: { skolem: boolean }): void {
  const { variables, kinds, root } = circuit;
  const text = new TextWriter(sink);
  const childrenOf = (argument: number): Int32Array => {
    const node = argument - variables - 1;
    return node < 0 || (kinds[node] === SKOLEM && !options.skolem) ? new Int32Array() : argumentsOf(circuit, node);
  };
  const reached = reachedArguments(circuit, childrenOf);
  const edges = reached.reduce((sum, argument) => sum + childrenOf(argument).length, 0);
  text.line(`nnf ${reached.length} ${edges} ${variables}`);
  /** At `variables + argument`: the number of its line. */
  const numbers = new Int32Array(variables + Math.max(root, variables) + 1);
  reached.forEach((argument, number) => {
    numbers[variables + argument] = number;
    if (argument <= variables) return text.line(argument === FALSE ? "O 0 0" : `L ${argument}`);
    const children = childrenOf(argument);
    if (kinds[argument - variables - 1] !== SUM) text.word("A");
    else {
      text.word("O");
      text.int(Math.abs(decidingLiteral(circuit, conjuncts(circuit, children[0]), conjuncts(circuit, children[1]))));
    }
    text.int(children.length);
    for (const child of children) text.int(numbers[variables + child]);
    text.endLine();
  });
  text.flush();
}
