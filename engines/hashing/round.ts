import type { ByteSink } from "../../formula/bytes.ts";
import { cellFormula, roundParities, writeCnfXor } from "../../formula/hashing.ts";
import { TextWriter } from "../../formula/text_writer.ts";
import { lowestBit } from "../sat/bits.ts";
import { CellCounter, type Model, project } from "./cell_counter.ts";
import { Gallop } from "./gallop.ts";
import type { PreparedFormula } from "./hashed_solver.ts";
import { writeRefutation } from "./refutation_writer.ts";

/** What every round of a count needs. It can be sent to another thread. */
export interface RoundSetup {
  readonly formula: PreparedFormula;
  readonly bits: Uint8Array;
  readonly threshold: number;
  /** The solutions of round 0. When the count is low, they are much of any cell. */
  readonly known: readonly Model[];
  /** One number that all threads share: the XORs that the latest round needed, or 0. It guides the search only. */
  readonly latest: Int32Array;
}

/** The bytes of a file, in pieces that can be moved between threads. */
export type Pieces = Uint8Array<ArrayBuffer>[];

export interface RoundResult {
  readonly estimate: bigint;
  readonly conflicts: number;
  /** The round's part of the list of solutions. */
  readonly solutions: Pieces;
  /** The formula of the small cell and its refutation, unless the round found no small cell. */
  readonly cell?: { readonly xnf: Pieces; readonly xlrup: Pieces };
}

/** Round 0, without XORs. If it has a `cell`, its estimate is the exact count. */
export function unhashedRound(setup: Omit<RoundSetup, "known" | "latest">): RoundResult & { models: Model[] } {
  const { formula, bits, threshold } = setup;
  const counter = new CellCounter(formula, { bits, round: 0 });
  const count = counter.count(0, threshold);
  const models = counter.cell(0);
  return {
    estimate: BigInt(count),
    conflicts: counter.hashed.solver.search.conflicts,
    solutions: inPieces((sink) => writeSolutions(0, [models], sink)),
    cell: count < threshold ? cellFiles(counter, bits, { round: 0, xors: 0 }) : undefined,
    models,
  };
}

/** Finds the least number of XORs that leaves a small cell. Pre: the formula itself is not one. */
export function hashedRound(setup: RoundSetup, round: number, heartbeat?: () => void): RoundResult {
  const { formula, bits, threshold, known, latest } = setup;
  const counter = new CellCounter(formula, { bits, round, heartbeat });
  for (const model of known) counter.add(model);
  const size = formula.support.length;
  // Starting one XOR short, half the large cell's solutions and all its learned clauses serve the small one.
  const guess = (Atomics.load(latest, 0) || roughXorCount(counter, threshold)) - 1;
  const search = new Gallop({ holds: 0, fails: size, guess });
  while (search.boundary === undefined) {
    const count = counter.count(search.next, threshold);
    if (count >= threshold) search.report(true);
    else search.report(false, count === 0 ? undefined : Math.floor(Math.log2(threshold / count)) + 1);
  }
  const xors = search.boundary;
  Atomics.store(latest, 0, xors);
  const small = xors < size ? counter.cell(xors) : [];
  return {
    estimate: BigInt(xors < size ? small.length : 1) << BigInt(xors),
    conflicts: counter.hashed.solver.search.conflicts,
    solutions: inPieces((sink) => writeSolutions(xors, [counter.cell(xors - 1).slice(0, threshold), small], sink)),
    cell: xors < size ? cellFiles(counter, bits, { round, xors }) : undefined,
  };
}

/** Guesses where cells get small from where they get empty, which takes one solution a cell instead of dozens. */
function roughXorCount(counter: CellCounter, threshold: number): number {
  let inhabited = 0;
  let empty = counter.formula.support.length;
  while (empty - inhabited > 3) {
    const xors = (inhabited + empty) >> 1;
    if (counter.count(xors, 1) > 0) inhabited = xors;
    else empty = xors;
  }
  return empty - Math.floor(Math.log2(threshold));
}

function cellFiles(counter: CellCounter, bits: Uint8Array, cell: { round: number; xors: number }): RoundResult["cell"] {
  const { formula } = counter;
  const found = counter.cell(cell.xors).map((model) => project(model, formula.support));
  const parities = roundParities(formula.support, bits, cell);
  return {
    xnf: inPieces((sink) => writeCnfXor(cellFormula(formula, parities, found), sink)),
    xlrup: inPieces((sink) => writeRefutation(counter, cell.xors, sink)),
  };
}

/** Lists only the true variables of a solution, which halves the file: CertCheck takes the others to be false. */
function writeSolutions(xors: number, lists: readonly Model[][], sink: ByteSink): void {
  const writer = new TextWriter(sink);
  writer.line(`${xors}`);
  for (const models of lists) {
    writer.line(`${models.length}`);
    for (const model of models) {
      for (let word = 0; word < model.length; word++) {
        for (let rest = model[word]; rest !== 0; rest &= rest - 1) writer.int(32 * word + lowestBit(rest));
      }
      writer.line("0");
    }
  }
  writer.flush();
}

function inPieces(write: (sink: ByteSink) => void): Pieces {
  const pieces: Pieces = [];
  write({ write: (bytes) => void pieces.push(bytes.slice()) });
  return pieces;
}
