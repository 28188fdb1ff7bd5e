/** A bijection on 32-bit words that makes consecutive ones look unrelated. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}

/** Values in [0, 1), the same ones in every run: the compiler's output depends on its input alone. */
export function fixedRandom(): () => number {
  let counter = 0;
  return () => (scramble(counter = (counter + 1) | 0) >>> 2) / 2 ** 30;
}
