/** 1 if an odd number of the word's bits are set, else 0. */
export function bitParity(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  return (0x6996 >> ((word ^ (word >>> 4)) & 15)) & 1;
}
