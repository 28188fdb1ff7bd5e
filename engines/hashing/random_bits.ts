import { createHash, randomFillSync } from "node:crypto";

/** Returns that many random bytes, others on each call. */
export type RandomBytes = (length: number) => Uint8Array;

/** Bytes from the operating system or, given a seed, a stream that depends on nothing else. */
export function randomBytes(seed?: number | bigint | string): RandomBytes {
  if (seed === undefined) return (length) => randomFillSync(new Uint8Array(length));
  let draws = 0;
  return (length) => {
    const hash = createHash("shake256", { outputLength: length }).update(`countersign ${seed} ${draws++}`);
    return new Uint8Array(hash.digest());
  };
}
