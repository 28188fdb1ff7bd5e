import { IntList } from "../../base/int_list.ts";
import type { HashedFormula, Projection } from "../shared/hashing.ts";
import type { Parity } from "../shared/parity.ts";
import { Rejection } from "../../kernel/rejection.ts";
import type { Scanner } from "../../kernel/scanner.ts";

/** Solutions are tested this many at a time, one in each bit of a word. */
const LANES = 32;

/**
 * Reads a number and that many solutions, each a line of literals in which a missing variable is false. Rejects
 * unless all satisfy the formula and the XORs, and differ on the support. `cell` says which list this is.
 */
export function readSolutions(
  scanner: Scanner,
  formula: HashedFormula,
  { parities, cell }: { parities: readonly Parity[]; cell: string },
): Projection[] {
  if (!scanner.nextLine()) scanner.reject(`the solutions of ${cell} are missing`);
  const count = scanner.int();
  if (count < 0) scanner.reject(`${cell} has a negative number of solutions`);
  const projections: Projection[] = [];
  const seen = new Set<string>();
  const decoder = new TextDecoder();
  const literals = new IntList();
  /** By variable: the lanes in which it is true. */
  const truths = new Int32Array(formula.variables + 1);
  while (projections.length < count) {
    const lines: number[] = [];
    truths.fill(0);
    for (let lane = 0; lane < LANES && projections.length < count; lane++) {
      if (!scanner.nextLine()) scanner.reject(`${cell} ends after ${projections.length} of its ${count} solutions`);
      lines.push(scanner.line);
      scanner.list(literals);
      const stranger = fillLane(truths, literals, lane);
      if (stranger !== 0) scanner.reject(`variable ${stranger} is not in the formula`);
      const projection = new Uint8Array(formula.support.length);
      for (let i = 0; i < projection.length; i++) projection[i] = (truths[formula.support[i]] >>> lane) & 1;
      projections.push(projection);
      seen.add(decoder.decode(projection));
      if (seen.size < projections.length) scanner.reject(`a solution of ${cell} is repeated on the shown variables`);
    }
    const broken = firstBroken(truths, -1 >>> (LANES - lines.length), formula, parities);
    if (broken !== undefined) {
      const line = lines[31 - Math.clz32(broken.lanes & -broken.lanes)];
      throw new Rejection(`a solution of ${cell} breaks ${broken.constraint}`, { file: scanner.file, line });
    }
  }
  return projections;
}

/** Gives the literals' variables their values in one lane. Returns a variable that there is no room for, or 0. */
function fillLane(truths: Int32Array, { items, size }: IntList, lane: number): number {
  const bit = 1 << lane;
  for (let i = 0; i < size; i++) {
    const variable = Math.abs(items[i]);
    if (variable >= truths.length) return variable;
    truths[variable] = items[i] > 0 ? truths[variable] | bit : truths[variable] & ~bit;
  }
  return 0;
}

/** The first constraint that is false in one of the `used` lanes, and those lanes. */
function firstBroken(
  truths: Int32Array,
  used: number,
  { clauses: { count, starts, literals } }: HashedFormula,
  parities: readonly Parity[],
): { constraint: string; lanes: number } | undefined {
  for (let clause = 0; clause < count; clause++) {
    let lanes = used | 0;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      lanes &= ~(truths[Math.abs(literals[at])] ^ (literals[at] >> 31));
    }
    if (lanes !== 0) return { constraint: `clause ${clause + 1}`, lanes };
  }
  for (let index = 0; index < parities.length; index++) {
    const { variables, odd } = parities[index];
    let lanes = odd ? -1 : 0;
    for (let i = 0; i < variables.length; i++) lanes ^= truths[variables[i]];
    if ((lanes & used) !== 0) return { constraint: `XOR ${index + 1} of the random bits`, lanes: lanes & used };
  }
  return undefined;
}
