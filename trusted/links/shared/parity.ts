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
  const bytes = bits.subarray(Math.floor(offset / 8));
  const bit = (index: number): number => (bytes[index >> 3] >> (~index & 7)) & 1;
  const skipped = (offset % 8) | 0;
  const variables = new Int32Array(support.length);
  let size = 0;
  for (let index = 0; index < support.length; index++) {
    variables[size] = support[index];
    size += bit(skipped + index);
  }
  return { variables: variables.slice(0, size), odd: bit(skipped + support.length) === 1 };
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
