/** An XOR constraint: the number of `variables` that are true is odd, or is even. No variable is repeated. */
export interface Parity {
  readonly variables: Int32Array;
  readonly odd: boolean;
}

/**
 * The XOR that `support.length + 1` bits describe, from bit `offset` on and most significant first: one for each
 * variable of the support, set if it takes part, and the right-hand side last.
 */
export function parityFromBits(support: Int32Array, bits: Uint8Array, offset: number): Parity {
  const bit = (index: number): boolean => {
    const position = offset + index;
    return (bits[Math.floor(position / 8)] & (0x80 >> (position % 8))) !== 0;
  };
  return { variables: support.filter((_, index) => bit(index)), odd: bit(support.length) };
}

/**
 * The literals of an `x` line, which always asks for odd parity: even parity negates the first. Returns undefined for
 * the XOR of nothing that is even, which always holds and cannot be written.
 */
export function parityLiterals({ variables, odd }: Parity): Int32Array | undefined {
  if (odd) return variables;
  if (variables.length === 0) return undefined;
  return variables.map((variable, index) => index === 0 ? -variable : variable);
}
