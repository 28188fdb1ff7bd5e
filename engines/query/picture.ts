import { InputError } from "../../trusted/base/errors.ts";
import { SKOLEM, SUM } from "../../trusted/kernel/formula/circuit.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";
import { argumentsOf, FALSE } from "../../trusted/links/shared/circuit_folding.ts";
import { reachedArguments } from "./reach.ts";

/** Beyond this a picture is unreadable, and its layout takes minutes. */
const MAX_PICTURE_NODES = 300;
const LITERALS_PER_ROW = 8;

/** An SVG picture. A node's literals stand inside it, since an edge to each would hide the structure. */
export async function drawCircuit(circuit: Circuit, labelOf: (variable: number) => string): Promise<string> {
  const { variables, kinds, root } = circuit;
  const argumentsAt = (argument: number): number[] => [...argumentsOf(circuit, argument - variables - 1)];
  const isSum = (argument: number): boolean => kinds[argument - variables - 1] === SUM;
  const childrenOf = (node: number): number[] => argumentsAt(node).filter((child) => isSum(node) || child > variables);
  const reached = [...reachedArguments(circuit, childrenOf)];
  if (reached.length > MAX_PICTURE_NODES) {
    const limit = `a picture shows at most ${MAX_PICTURE_NODES}`;
    throw new InputError(`the circuit has ${reached.length} nodes, and ${limit}; try export`);
  }
  const attributesOf = (argument: number): Record<string, string> => {
    if (argument <= variables) return { shape: "plain", label: root === FALSE ? "false" : rows([argument], labelOf) };
    if (isSum(argument)) return { shape: "circle", label: "∨" };
    const args = argumentsAt(argument);
    const literals = rows(args.filter((child) => child <= variables), labelOf);
    if (kinds[argument - variables - 1] === SKOLEM) {
      return { shape: "box", style: "dashed", label: `Skolem\\n${literals}` };
    }
    return { shape: "box", style: "rounded", label: args.length === 0 ? "true" : `∧ ${literals}`.trim() };
  };
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString({
    nodeAttributes: { fontname: "Helvetica" },
    nodes: reached.map((argument) => ({ name: `${argument}`, attributes: attributesOf(argument) })),
    edges: reached.filter((argument) => argument > variables)
      .flatMap((node) => childrenOf(node).map((child) => ({ tail: `${node}`, head: `${child}` }))),
  }, { format: "svg" });
}

/** Graphviz gives backslashes and entities a meaning, and XML has no control characters. */
function asText(label: string): string {
  return label.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD").replaceAll("\\", "\\\\").replaceAll("&", "&amp;");
}

function rows(literals: readonly number[], labelOf: (variable: number) => string): string {
  const separator = (index: number): string => index === 0 ? "" : index % LITERALS_PER_ROW === 0 ? "\\n" : " ";
  return literals.toSorted((a, b) => Math.abs(a) - Math.abs(b))
    .map((literal, index) => `${separator(index)}${literal < 0 ? "¬" : ""}${asText(labelOf(Math.abs(literal)))}`)
    .join("");
}
