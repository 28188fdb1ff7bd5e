/** The cells that ApproxMC and its checker must agree on, as in CertCheck (Tan, Yang, Soos, Myreen and Meel). */
import type { ByteSink } from "../../base/bytes.ts";
import { TextWriter } from "../../base/text_writer.ts";
import { type Parity, parityFromBits, parityLiterals } from "./parity.ts";
import type { Clauses, Problem } from "../../kernel/formula/problem.ts";
import { shownVariables } from "./shown_variables.ts";
import { Rational } from "../../kernel/formula/rational.ts";

/** A formula and the variables that its solutions are told apart by, ascending. */
export interface HashedFormula {
  readonly variables: number;
  readonly clauses: Clauses;
  readonly support: Int32Array;
}

/** Clauses and `x` lines. Clause `i` is number `i + 1` in a proof. */
export interface CnfXor {
  readonly variables: number;
  readonly clauses: Clauses;
  readonly xors: readonly Int32Array[];
}

/** By index in the support: 1 if a solution makes that variable true, else 0. */
export type Projection = Uint8Array;

/** Each round has one XOR fewer than the support has variables, and each XOR one bit more. */
export function randomBytesNeeded(supportSize: number, rounds: number): number {
  return Math.ceil(rounds * Math.max(0, supportSize - 1) * (supportSize + 1) / 8);
}

/** The XORs of a round, from index `from` up to `xors`. Rounds count from 1, since round 0 has none. */
export function roundParities(
  support: Int32Array,
  bits: Uint8Array,
  { round, from = 0, xors }: { round: number; from?: number; xors: number },
): Parity[] {
  const first = (round - 1) * (support.length - 1) + from;
  return Array.from(
    { length: xors - from },
    (_, i) => parityFromBits(support, bits, (first + i) * (support.length + 1)),
  );
}

/**
 * The formula that has no solution if a cell holds no others than these. As in CertCheck, the clauses that ban them
 * come first, and they and the XORs stand in reverse order.
 */
export function cellFormula(formula: HashedFormula, parities: readonly Parity[], found: readonly Projection[]): CnfXor {
  const { support, clauses } = formula;
  const banned = found.length * support.length;
  const starts = new Int32Array(found.length + clauses.count + 1);
  const literals = new Int32Array(banned + clauses.starts[clauses.count]);
  found.toReversed().forEach((projection, index) => {
    starts[index] = index * support.length;
    for (let i = 0; i < support.length; i++) literals[starts[index] + i] = projection[i] ? -support[i] : support[i];
  });
  for (let i = 0; i <= clauses.count; i++) starts[found.length + i] = banned + clauses.starts[i];
  literals.set(clauses.literals.subarray(0, clauses.starts[clauses.count]), banned);
  const xors = parities.map(parityLiterals).filter((xor) => xor !== undefined).reverse();
  return { variables: formula.variables, clauses: { count: starts.length - 1, starts, literals }, xors };
}

/** Writes what `cake_xlrup` reads, with these comments after the header. */
export function writeCnfXor({ variables, clauses, xors }: CnfXor, sink: ByteSink, comments: string[] = []): void {
  const writer = new TextWriter(sink);
  const line = (literals: Int32Array, start: number, end: number): void => {
    for (let at = start; at < end; at++) writer.int(literals[at]);
    writer.int(0);
    writer.endLine();
  };
  writer.line(`p cnf ${variables} ${clauses.count + xors.length}`);
  for (const comment of comments) writer.line(`c ${comment}`);
  for (let i = 0; i < clauses.count; i++) line(clauses.literals, clauses.starts[i], clauses.starts[i + 1]);
  for (const xor of xors) {
    writer.word("x");
    line(xor, 0, xor.length);
  }
  writer.flush();
}

/** Writes a problem without weights for CertCheck, which takes the support from `c ind` and ignores the factor. */
export function writeHashedProblem(problem: Problem, sink: ByteSink): void {
  const comments = [`ind ${[...shownVariables(problem), 0].join(" ")}`];
  if (!problem.factor.equals(Rational.ONE)) comments.push(`MUST MULTIPLY BY ${problem.factor} 0`);
  writeCnfXor({ ...problem, xors: [] }, sink, comments);
}
