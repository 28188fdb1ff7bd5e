/** What is asked of us. Plain data, so that it can cross threads, processes and machines. */
import type { ReadingFlags } from "../../trusted/kernel/formula/reading.ts";

/** How to run a pipeline. Each key is the flag of `certify` with that name. */
export interface RunOptions extends ReadingFlags {
  /** A built-in name or the path of a YAML file. */
  readonly pipeline?: string;
  /** The folder to write the certificate to. */
  readonly out?: string;
  /** The form of the certificate's SCPOG proofs; text if absent. */
  readonly proof?: "text" | "compact";
  /** True if the proved checker must give the same count. */
  readonly proved?: boolean;
  /** By `STAGE.OPTION`. A string that the option refuses is read as JSON. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** Each of these three sets the option of its name on every stage that has one. */
  readonly seed?: number;
  readonly epsilon?: number;
  readonly delta?: number;
  readonly jobs?: number;
  /** In bytes. Stages size their tables by it. */
  readonly memory?: number;
  /** False to neither read nor write the stage cache. */
  readonly cache?: boolean;
  readonly randomBits?: string;
  readonly circuit?: string;
}

/** Makes a job take one side route of a run that another process has begun. */
export interface Takeover {
  readonly route: string;
  /** The user's formula as that run knows it. The job reads a copy. */
  readonly formula: { readonly name: string; readonly digest: string };
  readonly freshSeed: string;
  /** The shared stages that are done, in the runner's own terms. */
  readonly finished: readonly unknown[];
}

/** The user's options, and what only our own commands and jobs ask for. */
export interface Request extends RunOptions {
  /** The path of the advice for a part of a fan-out. */
  readonly advice?: string;
  /** True if an estimate would be of no use. */
  readonly needsExact?: boolean;
  readonly takeover?: Takeover;
}

export interface VerifyRequest extends ReadingFlags, Pick<RunOptions, "proved" | "jobs"> {
  /** A certificate folder or, with `proof`, a formula. */
  readonly path: string;
  readonly proof?: string;
  /** The file that the certificate must be about. */
  readonly input?: string;
  /** An auditor's files: the bits that an approximate count must use, and the formula that it must hash. */
  readonly randomBits?: string;
  readonly hashed?: string;
  /** The most that an estimate from the maker's own seed may have without a doubt. */
  readonly delta?: number;
  /** Those of the scheduler, so that a plan which they cannot hold is refused at once. */
  readonly limits?: { readonly seconds?: number; readonly memoryBytes?: number };
}

export interface CertifyTask {
  readonly kind: "certify" | "dry-run";
  readonly file: string;
  readonly options: Request;
}

/** The work of a command or of a job. */
export type Task = CertifyTask | { readonly kind: "verify"; readonly request: VerifyRequest };
