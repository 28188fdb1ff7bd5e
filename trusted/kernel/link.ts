/** What the checker of a link is given, and what it returns. */
import type { ByteSource } from "../base/bytes.ts";
import type { Problem } from "./formula/problem.ts";
import type { Rational } from "./formula/rational.ts";
import type { Input } from "./formula/input.ts";

export type Guarantee = "exact" | { readonly epsilon: number; readonly delta: number };

/** What a checker has established about a problem. */
export interface Verdict {
  /** The problem's count, its factor included. */
  readonly count: Rational;
  readonly satisfiable: boolean;
  readonly guarantee: Guarantee;
  /** What had to be taken on trust, one sentence each. */
  readonly trusted: readonly string[];
  /** For an estimate, its random bits: drawn by the caller, derived from the maker's seed, or the maker's own. */
  readonly bits?: "handed over" | "derived" | "claimed";
}

/** One step of a certificate's chain, as the manifest lists it. Nothing in it is trusted. */
export interface Link {
  /** Selects its checker from the table in chain.ts. */
  readonly kind: string;
  /** By role, the name of a file in the certificate folder. */
  readonly files: Readonly<Record<string, string>>;
  readonly parameters?: Readonly<Record<string, unknown>>;
}

/** A regular file as it was found. Plain data, so that another thread can open it. */
export interface FoundFile {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  readonly bytes: number;
  readonly identity: string;
}

/** What an auditor has of an approximate count from outside its certificate. */
export type Audit = { readonly [Part in "hashed" | "bits"]?: { readonly name: string; readonly bytes: Uint8Array } };

/** What a link's checker may use. It may ask for each file once. */
export interface LinkContext {
  /** Opens the file that has this role, until the link is checked. Rejects if there is none. */
  open(role: string): ByteSource;
  /** The finished file that has this role, for any thread to open. Rejects if there is none. */
  find(role: string): FoundFile;
  /** Checks the certificate in a folder inside this one, as one about `problem`. */
  checkPart(folder: string, problem: Problem): Promise<LinkOutcome>;
  /** How many threads may be busy at once. */
  readonly jobs: number;
  readonly audit?: Audit;
  /** True if the outcome should have the whole circuit, which costs memory for every node. */
  readonly needsCircuit?: boolean;
}

/** A link either reduces a problem to one with the same count and satisfiability, or settles it. */
export type LinkOutcome = { readonly problem: Problem } | { readonly verdict: Verdict };

/** What each `<kind>/link.ts` exports. Both throw a `Rejection` if a rule is broken. */
export interface LinkModule {
  checkLink(problem: Problem, link: Link, context: LinkContext): LinkOutcome | Promise<LinkOutcome>;
  /** For a lone proof in a format that speaks of the file's constraints as they are written. */
  checkProof?(input: Input, link: Link, context: LinkContext): LinkOutcome | Promise<LinkOutcome>;
}
