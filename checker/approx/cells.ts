/** The part of an approximate count that is checked round by round, on any thread: that each small cell is complete. */
import type { ByteSource } from "../../formula/bytes.ts";
import {
  cellFormula,
  type CnfXor,
  type HashedFormula,
  type Projection,
  roundParities,
  writeCnfXor,
} from "../../formula/hashing.ts";
import { Rejection } from "../link.ts";
import { Scanner } from "../scanner.ts";
import { checkRefutation } from "../xlrup/refutation.ts";

export interface NamedFile {
  readonly name: string;
  readonly path: string;
}

/** The claim that the first `xors` XORs of a round leave no other solutions than those `found`. */
export interface SmallCell {
  readonly round: number;
  readonly xors: number;
  readonly found: readonly Projection[];
  readonly formulaFile: NamedFile;
  readonly proofFile: NamedFile;
}

export interface CellClaims {
  readonly formula: HashedFormula;
  readonly bits: Uint8Array;
  readonly cells: readonly SmallCell[];
}

export function checkCell({ formula, bits, cells }: CellClaims, index: number): void {
  const { round, xors, found, formulaFile, proofFile } = cells[index];
  const cell = cellFormula(formula, roundParities(formula.support, bits, { round, xors }), found);
  withSource(proofFile, (source) => checkRefutation(cell, new Scanner(source, proofFile.name)));
  checkCopy(cell, formulaFile);
}

/** We never read formulas from the folder, but outside checkers do, so those must be the ones that we built. */
export function checkCopy(formula: CnfXor, file: NamedFile): void {
  const saved = Deno.readFileSync(file.path);
  let offset = 0;
  let same = true;
  writeCnfXor(formula, {
    write(bytes: Uint8Array): void {
      for (let i = 0; i < bytes.length && same; i++) same = bytes[i] === saved[offset + i];
      offset += bytes.length;
    },
  });
  if (!same || offset !== saved.length) {
    throw new Rejection("this is not the formula that follows from the rest of the certificate", { file: file.name });
  }
}

function withSource({ path }: NamedFile, use: (source: ByteSource) => void): void {
  using file = Deno.openSync(path);
  use({ read: (buffer) => file.readSync(buffer) ?? 0 });
}
