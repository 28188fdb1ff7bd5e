import { createHash, hash } from "node:crypto";
import { writeHashedProblem } from "./hashing.ts";
import type { Problem } from "../../kernel/formula/problem.ts";

const BLOCK_BYTES = 32;

/** A seed has no blank, so that no two seeds and counters give one text. */
export function isSeed(value: unknown): value is string {
  return typeof value === "string" && /^[\w-]{1,64}$/.test(value);
}

/** The SHA-256 of a problem's `hashed.cnf`, which has its support too. */
export function hashedDigest(problem: Problem): string {
  const digest = createHash("sha256");
  writeHashedProblem(problem, { write: (bytes) => digest.update(bytes) });
  return digest.digest("hex");
}

/**
 * Random bits that nobody can choose, but only draw again: block `i`, from 0, is the SHA-256 of the ASCII text
 * `DIGEST SEED i`.
 */
export function derivedBits(digest: string, seed: string, bytes: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES);
  for (let block = 0; block * BLOCK_BYTES < bytes; block++) {
    bits.set(hash("sha256", `${digest} ${seed} ${block}`, "buffer"), block * BLOCK_BYTES);
  }
  return bits.subarray(0, bytes);
}
