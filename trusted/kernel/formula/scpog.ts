/** What the writers and readers of SCPOG agree on. docs/formats/scpog.md has the text, and compact.md the bytes. */
import type { WideList } from "../../base/wide_list.ts";
import type { NodeKind } from "./circuit.ts";

/** The largest number of a clause or a variable. Four times it is still exact as a double. */
export const MAX_NUMBER = 10 ** 15;

/** Takes the steps of a proof, in the proof's own numbers. The lists are reused after a call. */
export interface StepHandler {
  /** Says, before any other step, that the proof names the nodes that it no longer needs. */
  expectDeaths(): void;
  /** Only a sum has hints. */
  node(id: number, kind: NodeKind, name: number, args: WideList, hints: WideList): void;
  lemma(id: number, literals: WideList, hints: WideList, isStructural: boolean): void;
  deletion(ids: WideList): void;
  root(name: number): void;
  deaths(names: WideList): void;
}

/** In text, the words after `c` of the first line and of each line of deaths. To other checkers they are comments. */
export const DEATHS_HEADER = "scpog-deaths-1";
export const DEATHS_LINE = "dead";

/** How the binary form starts. No text starts with a zero byte, and the last byte is the version. */
export const BINARY_MAGIC: Uint8Array = new TextEncoder().encode("\0SCPOGZ\x01");
/** The first byte of a step. Those below are the `NodeKind`s. */
export const Tag = { LEMMA: 3, STRUCTURAL: 4, DELETION: 5, ROOT: 6, EXPECT_DEATHS: 7, DEATHS: 8, JUMP: 9 } as const;
/** A block is at most this many times as long as it is stored, so that a tiny file cannot hold a long proof. */
export const MAX_INFLATION = 64;
export const MAX_BLOCK_BYTES = 1 << 28;
