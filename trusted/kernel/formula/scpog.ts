/** What the writers and readers of SCPOG agree on. docs/formats/scpog.md has the format. */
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
