/** What a reader makes of a user's file. */
import type { LinearProblem } from "../../links/shared/constraint.ts";
import type { Clauses } from "./problem.ts";

/** The constraints of a DIMACS file exactly as they stand. Unlike in a `Problem`, one may repeat a variable. */
export interface WrittenConstraints {
  /** The clauses, tautologies included and `x` lines left out. A proof about the file calls clause `i` `i + 1`. */
  readonly clauses: Clauses;
  /** The `x` lines. Each says that an odd number of its literals are true. */
  readonly xors: Clauses;
}

/** A name in a file, for a variable or for the bits of a number, from the lowest up. */
export interface Named {
  readonly name: string;
  readonly variables: readonly number[];
  /** A bit-vector, or an integer without a sign or in two's complement. Absent for a variable. */
  readonly sort?: "word" | "natural" | "signed";
  /** For SMT-LIB: true if the projection leaves it out. An integer that can only be 0 has no bits to tell that by. */
  readonly isHidden?: boolean;
}

/** A user's file as a counting problem. The same bytes and options always give the same problem. */
export interface Input {
  /** The name of its language. */
  readonly format: string;
  readonly problem: LinearProblem;
  /** Variables 1 to this are the user's own. Those above are helpers, each a function of the user's. */
  readonly userVariables: number;
  /** Only where the format itself has names. */
  readonly named?: readonly Named[];
  /** For standard error, each as `file:line: cause`. */
  readonly warnings: readonly string[];
  /** To be printed with the count, one sentence each. */
  readonly notes: readonly string[];
  /** What a count of `problem` takes on trust in being a count of the file. */
  readonly trusted: readonly string[];
  /** The first few `c p` lines that were taken for comments and may not be, as `file:line: cause`. A note names them. */
  readonly doubts?: readonly string[];
  /** For DIMACS only, and absent if the file has cardinality lines. */
  readonly written?: WrittenConstraints;
}
