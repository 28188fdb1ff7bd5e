import { Nodes } from "../../kernel/formula/circuit.ts";

/**
 * A circuit in negation normal form. An argument of magnitude at most `variables` is a literal; argument
 * `variables + 1 + i` is node `i`, which only later nodes may use. Hidden literals stand in Skolem nodes alone. It need
 * not be smooth, and may hold nodes that the root does not reach.
 */
export interface Circuit {
  readonly variables: number;
  /** How many nodes there are. */
  readonly count: number;
  /** By node: its `NodeKind`. */
  readonly kinds: Uint8Array;
  /** Node `i` has the arguments `args[starts[i] .. starts[i + 1])`. */
  readonly starts: Int32Array;
  readonly args: Int32Array;
  /** Written as an argument is, or 0 for the circuit that is false. No other part of a circuit can say "false". */
  readonly root: number;
}

/** The circuit of these nodes. It shares their arrays. */
export function circuitOf({ variables, count, kinds, starts, args }: Nodes, root: number): Circuit {
  const used = {
    kinds: kinds.subarray(0, count),
    starts: starts.subarray(0, count + 1),
    args: args.subarray(0, starts[count]),
  };
  return { variables, count, ...used, root };
}

export class CircuitBuilder extends Nodes {
  build(root: number): Circuit {
    return circuitOf(this, root);
  }
}
