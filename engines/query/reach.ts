import { IntList } from "../../trusted/base/int_list.ts";
import type { Circuit } from "../../trusted/links/shared/circuit.ts";

/** The root and the arguments below it, ascending, so with children first. `childrenOf` is asked about nodes alone. */
export function reachedArguments(
  { variables, root }: Circuit,
  childrenOf: (node: number) => Iterable<number>,
): Int32Array {
  const isReached = new Uint8Array(variables + Math.max(root, variables) + 1);
  const reached = new IntList();
  isReached[variables + root] = 1;
  for (let argument = root; argument >= -variables; argument--) {
    if (!isReached[variables + argument]) continue;
    reached.push(argument);
    if (argument > variables) { for (const child of childrenOf(argument)) isReached[variables + child] = 1; }
  }
  return reached.view().reverse();
}
