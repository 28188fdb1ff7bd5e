/** The part of an approximate count that is checked round by round, on any thread: that each small cell is complete. */
import type { ByteSink } from "../../base/bytes.ts";
import { cellFormula, type HashedFormula, type Projection, roundParities, writeCnfXor } from "../shared/hashing.ts";
import { openFound } from "../../kernel/folder.ts";
import type { FoundFile } from "../../kernel/link.ts";
import { Rejection } from "../../kernel/rejection.ts";
import { readFound } from "../../kernel/link_files.ts";
import { Scanner } from "../../kernel/scanner.ts";
import { checkRefutation } from "../xlrup/refutation.ts";

/** The claim that the first `xors` XORs of a round leave no other solutions than those `found`. */
export interface SmallCell {
  readonly round: number;
  readonly xors: number;
  readonly found: readonly Projection[];
  readonly formulaFile: FoundFile;
  readonly proofFile: FoundFile;
}

export interface CellClaims {
  readonly formula: HashedFormula;
  readonly bits: Uint8Array;
  readonly cells: readonly SmallCell[];
}

export function checkCell({ formula, bits, cells }: CellClaims, index: number): void {
  const { round, xors, found, formulaFile, proofFile } = cells[index];
  const cell = cellFormula(formula, roundParities(formula.support, bits, { round, xors }), found);
  using proof = openFound(proofFile);
  checkRefutation(cell, new Scanner({ read: (buffer) => proof.readSync(buffer) ?? 0 }, proofFile.name));
  checkCopy(formulaFile, (sink) => writeCnfXor(cell, sink));
}

/** We never read formulas from the folder, but outside checkers do, so those must be the ones that we built. */
export function checkCopy(file: FoundFile, write: (sink: ByteSink) => void): void {
  const saved = readFound(file);
  let offset = 0;
  let same = true;
  write({
    write(bytes: Uint8Array): void {
      for (let i = 0; i < bytes.length && same; i++) same = bytes[i] === saved[offset + i];
      offset += bytes.length;
    },
  });
  if (!same || offset !== saved.length) {
    throw new Rejection("this is not the formula that follows from the rest of the certificate", { file: file.name });
  }
}
