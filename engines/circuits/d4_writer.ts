import type { ByteSink } from "../../trusted/base/bytes.ts";
import { TextWriter } from "../../trusted/base/text_writer.ts";
import { PRODUCT, SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf } from "../../trusted/links/shared/circuit_folding.ts";

const ROOT = 1;
const TRUE = 2;

/**
 * Writes what the root reaches in D4's format: lines `o`, `a`, `t` and `f` declare nodes, the first being the root, and
 * `FROM TO LITERALS 0` is an arc. As in D4's own output, a product's literals stand on the arc that leads to it.
 */
export function writeD4(circuit: Circuit, sink: ByteSink, options: { skolem: boolean }): void {
  const { variables, kinds, root } = circuit;
  const text = new TextWriter(sink);
  /** By node: the number of what stands for it in the file, or 0. */
  const numbers = new Int32Array(circuit.count);
  const unwritten: number[] = [];
  let last = TRUE;

  const nodeOf = (argument: number): number => argument - variables - 1;
  const isKind = (argument: number, kind: number): boolean => argument > variables && kinds[nodeOf(argument)] === kind;
  const needsNode = (argument: number): boolean => isKind(argument, SUM) || isKind(argument, PRODUCT);

  /** The literals of an argument that needs no node. */
  function literalsOf(argument: number): number[] {
    if (argument <= variables) return [argument];
    return options.skolem && isKind(argument, SKOLEM) ? [...argumentsOf(circuit, nodeOf(argument))] : [];
  }

  /** Where an arc to this argument ends. */
  function targetOf(argument: number): number {
    if (!needsNode(argument)) return TRUE;
    const node = nodeOf(argument);
    if (kinds[node] === PRODUCT) {
      const children = argumentsOf(circuit, node).filter(needsNode);
      if (children.length === 0) return TRUE;
      if (children.length === 1 && isKind(children[0], SUM)) return targetOf(children[0]);
    }
    if (numbers[node] === 0) {
      text.line(`${kinds[node] === SUM ? "o" : "a"} ${numbers[node] = ++last} 0`);
      unwritten.push(node);
    }
    return numbers[node];
  }

  function writeArc(from: number, argument: number): void {
    const to = targetOf(argument);
    text.int(from);
    text.int(to);
    for (const part of isKind(argument, PRODUCT) ? argumentsOf(circuit, nodeOf(argument)) : [argument]) {
      for (const literal of literalsOf(part)) text.int(literal);
    }
    text.line("0");
  }

  if (root === 0) text.line(`f ${ROOT} 0`);
  else {
    text.line(`o ${ROOT} 0`);
    text.line(`t ${TRUE} 0`);
    writeArc(ROOT, root);
  }
  for (const node of unwritten) {
    for (const argument of argumentsOf(circuit, node)) {
      if (kinds[node] === SUM || needsNode(argument)) writeArc(numbers[node], argument);
    }
  }
  text.flush();
}
