/** Returns that many random bytes, others on each call. */
export type RandomBytes = (length: number) => Uint8Array;

/** The most that Web Crypto gives at once. */
const BYTES_PER_CALL = 65_536;
const WARM_UP_STEPS = 16;

/** Bytes from the operating system's generator or, given a seed, a stream that depends on nothing else. */
export function randomBytes(seed?: number | bigint | string): RandomBytes {
  if (seed === undefined) return systemBytes;
  // Doty-Humphrey's SFC32. It is not linear over GF(2), as the xorshift family is, which XORs would be able to tell.
  let [a, b, c, counter] = [0, 0, 0, 1];
  const step = (): number => {
    const word = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return word;
  };
  for (const character of `${seed}`) {
    a ^= character.charCodeAt(0);
    for (let i = 0; i < WARM_UP_STEPS; i++) step();
  }
  return (length) => new Uint8Array(length).map(() => step() >>> 24);
}

function systemBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += BYTES_PER_CALL) crypto.getRandomValues(bytes.subarray(at, at + BYTES_PER_CALL));
  return bytes;
}
