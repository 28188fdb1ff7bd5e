import type { ByteSink } from "../../trusted/base/bytes.ts";
import type { RoundEnd } from "../../trusted/links/shared/estimate.ts";
import { cellFormula, writeCnfXor } from "../../trusted/links/shared/hashing.ts";
import { CellCounter, type Model, project } from "./cell_counter.ts";
import { Gallop } from "./gallop.ts";
import type { PreparedFormula } from "./hashed_solver.ts";
import { writeRefutation } from "./refutation_writer.ts";
import type { PageStore } from "./trace.ts";
import { TUNING } from "./tuning.ts";

const { guessPrecision } = TUNING;

/** What every round of a count needs. It can be sent to another thread. */
export interface RoundSetup {
  readonly formula: PreparedFormula;
  readonly bits: Uint8Array;
  readonly threshold: number;
  readonly patience?: number;
  /** The solutions of round 0. When the count is low, they are much of any cell. */
  readonly known: readonly Model[];
  /** One number that all threads share: the XORs that the latest round needed, or 0. It guides the search only. */
  readonly latest: Int32Array;
}

export interface RoundFiles extends PageStore {
  /** Stores the formula of a round's small cell, `round-N.xnf`, or its refutation, `round-N.xlrup`. */
  write(name: string, write: (sink: ByteSink) => void): void;
  clearPages(): void;
}

export interface RoundResult extends RoundEnd {
  /** The solutions that show it: of the cell with one XOR fewer, except in round 0, and of the cell with `xors`. */
  readonly cells: readonly (readonly Model[])[];
  readonly conflicts: number;
  /** How often in-processing gave a simpler formula. */
  readonly simplified: number;
}

/** Round 0, without XORs. A size below the threshold is the exact count. Otherwise the counter can go on to its round. */
export function unhashedRound(counter: CellCounter, threshold: number, files: RoundFiles): RoundResult {
  const size = counter.count(0, threshold);
  if (size < threshold) {
    writeCell(counter, { round: 0, xors: 0 }, files);
    files.clearPages();
  }
  return { xors: 0, cells: [counter.cell(0)], size, ...effortOf(counter) };
}

export interface RoundTask {
  readonly round: number;
  readonly files: RoundFiles;
  readonly heartbeat?: () => void;
  /** This round's counter, if it has found the known solutions itself. */
  readonly started?: CellCounter;
}

/** Finds the least number of XORs that leaves a small cell. Pre: the formula itself is not one. */
export function hashedRound(
  { formula, bits, threshold, patience, known, latest }: RoundSetup,
  { round, files, heartbeat, started }: RoundTask,
): RoundResult {
  const counter = started ?? new CellCounter(formula, { bits, round, store: files, heartbeat, patience });
  if (started === undefined) { for (const model of known) counter.add(model); }
  const size = formula.support.length;
  // Starting one XOR short, half the large cell's solutions and all its learned clauses serve the small one.
  const guess = (Atomics.load(latest, 0) || guessXorCount(counter, threshold)) - 1;
  const gallop = new Gallop({ holds: 0, fails: size, guess });
  while (gallop.boundary === undefined) {
    const count = counter.count(gallop.next, threshold);
    if (count >= threshold) gallop.report(true);
    else gallop.report(false, count === 0 ? undefined : Math.floor(Math.log2(threshold / count)) + 1);
  }
  const xors = gallop.boundary;
  Atomics.store(latest, 0, xors);
  // A round whose XORs all leave a large cell has no small one, and estimates every assignment to be a solution.
  const small = xors < size ? counter.cell(xors) : [];
  if (xors < size) writeCell(counter, { round, xors }, files);
  files.clearPages();
  const cells = [counter.cell(xors - 1).slice(0, threshold), small];
  return { xors, cells, size: small.length, ...effortOf(counter) };
}

function effortOf({ conflicts, bases }: CellCounter): Pick<RoundResult, "conflicts" | "simplified"> {
  return { conflicts, simplified: bases.size - 1 };
}

/** Guesses where cells get small from where they get empty, which takes one solution a cell instead of dozens. */
function guessXorCount(counter: CellCounter, threshold: number): number {
  let inhabited = 0;
  let empty = counter.formula.support.length;
  while (empty - inhabited > guessPrecision) {
    const xors = (inhabited + empty) >> 1;
    if (counter.count(xors, 1) > 0) inhabited = xors;
    else empty = xors;
  }
  return empty - Math.floor(Math.log2(threshold));
}

/** Pre: the cell has been counted to the end. */
export function writeCell(
  counter: CellCounter,
  { round, xors }: { round: number; xors: number },
  files: RoundFiles,
): void {
  const { formula, hashed } = counter;
  const found = counter.cell(xors).map((model) => project(model, formula.support));
  const cell = cellFormula(formula, hashed.firstParities(xors), found);
  files.write(`round-${round}.xnf`, (sink) => writeCnfXor(cell, sink));
  files.write(`round-${round}.xlrup`, (sink) => writeRefutation(counter, xors, sink));
}
