/** Whoever chooses the random bits chooses the estimate, so the checker finds out who could have. */
import { sha256 } from "../../base/digest.ts";
import { derivedBits, isSeed } from "../shared/derived_bits.ts";
import type { Audit, Link, Verdict } from "../../kernel/link.ts";
import { Rejection } from "../../kernel/rejection.ts";

/** By `bitsFrom`, the origins for which there is only the manifest's word. */
const CLAIMED_ORIGINS = new Map([
  ["system", "the operating system"],
  ["seed", "a seed that the user chose"],
  ["file", "a file that the user gave"],
]);

export interface UsedBits {
  /** All of the link's file. */
  readonly bits: Uint8Array;
  /** How many of its bytes the rounds have to themselves; none if the count is exact. */
  readonly used: number;
  /** The SHA-256 of `hashed.cnf`, as the checker has built it. */
  readonly digest: string;
}

function startsAlike(left: Uint8Array, right: Uint8Array, length: number): boolean {
  for (let i = 0; i < length; i++) if (left[i] !== right[i]) return false;
  return true;
}

/** Rejects bits that are not what the link or the auditor says, and returns what an estimate from them trusts. */
export async function checkBits(
  { files, parameters = {} }: Link,
  { bits, used, digest }: UsedBits,
  audit: Audit = {},
): Promise<Pick<Verdict, "trusted" | "bits">> {
  const { bitsFrom, bitsSha256, seed } = parameters;
  const origin = CLAIMED_ORIGINS.get(bitsFrom as string);
  const isDerived = bitsFrom === "derived" && isSeed(seed);
  if (!isDerived && origin === undefined) {
    throw new Rejection("the certificate does not say where its random bits came from");
  }
  if (await sha256(bits) !== bitsSha256) {
    throw new Rejection("these are not the random bits that were drawn", { file: files.bits });
  }
  if (isDerived && !startsAlike(bits, derivedBits(digest, seed, used), used)) {
    throw new Rejection("these bits do not follow from the seed and the hashed formula", { file: files.bits });
  }
  if (audit.hashed !== undefined && await sha256(audit.hashed.bytes) !== digest) {
    throw new Rejection("this is not the formula that the certificate hashes", { file: audit.hashed.name });
  }
  if (audit.bits !== undefined && !startsAlike(bits, audit.bits.bytes, used)) {
    throw new Rejection("these are not the random bits that the certificate uses", { file: audit.bits.name });
  }
  if (audit.hashed !== undefined && audit.bits !== undefined) {
    const fixed = "the hashed formula, epsilon and delta were fixed";
    const trust = `the random bits that were handed over are a single fair draw, made after ${fixed}`;
    return { trusted: [trust], bits: "handed over" };
  }
  const trust = isDerived
    ? `the random bits, derived from the seed ${seed} and the hashed formula, are a single draw`
    : `the random bits, said to come from ${origin}, were drawn fairly, once, after the support was fixed`;
  return { trusted: [trust], bits: isDerived ? "derived" : "claimed" };
}
