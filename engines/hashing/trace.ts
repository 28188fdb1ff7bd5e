import { IntList } from "../../formula/int_list.ts";
import type { ParityLog } from "../sat/gauss_jordan.ts";
import type { ClauseId, ProofLog } from "../sat/proof_log.ts";

/** How a clause of the trace came about. */
export const RESOLVED = 0;
export const FROM_XORS = 1;
/** It bans a solution. It has no literals, and its one "hint" is the solution's index. */
export const BAN = 2;

// Offsets within a step. Its hints follow its literals.
export const KIND = 0;
export const LITERAL_COUNT = 1;
export const HINT_COUNT = 2;
export const HEADER = 3;

const FIRST_PAGE_WORDS = 1 << 14;
const MAX_PAGE_WORDS = 1 << 22;
const NOTHING = new IntList();

/**
 * A solver's derivations, kept in memory. Which cell they must refute, and so how its clauses are numbered and which
 * steps matter, is known only when the round ends.
 */
export class Trace implements ProofLog, ParityLog {
  /** Pages are never copied, and no step spans two. */
  private readonly pages: Int32Array[] = [new Int32Array(FIRST_PAGE_WORDS)];
  private used = 0;
  /** By step. */
  private readonly pageIndexes = new IntList();
  private readonly offsets = new IntList();

  /** Step `i` derives the clause `firstId + i`. Smaller ids are the formula's. */
  constructor(readonly firstId: ClauseId) {}

  derive(literals: IntList, hints: IntList): ClauseId {
    return this.append(RESOLVED, literals, hints);
  }

  deriveFromXors(literals: IntList): ClauseId {
    return this.append(FROM_XORS, literals, NOTHING);
  }

  ban(solution: number): ClauseId {
    return this.append(BAN, NOTHING, IntList.from([solution]));
  }

  /** A forgotten clause may still be in the derivation of one that is not. */
  forget(): void {}

  pageOf(step: number): Int32Array {
    return this.pages[this.pageIndexes.items[step]];
  }

  offsetOf(step: number): number {
    return this.offsets.items[step];
  }

  /** By step up to `root`: the last step that the root's derivation uses it in, or 0 if none does. The root uses itself. */
  lastUses(root: number): Int32Array {
    const lastUses = new Int32Array(root + 1);
    lastUses[root] = root + 1;
    for (let step = root; step >= 0; step--) {
      if (lastUses[step] === 0) continue;
      const page = this.pageOf(step);
      const offset = this.offsetOf(step);
      if (page[offset + KIND] !== RESOLVED) continue;
      const start = offset + HEADER + page[offset + LITERAL_COUNT];
      for (let at = start; at < start + page[offset + HINT_COUNT]; at++) {
        const earlier = page[at] - this.firstId;
        if (earlier >= 0 && lastUses[earlier] === 0) lastUses[earlier] = step;
      }
    }
    return lastUses;
  }

  private append(kind: number, literals: IntList, hints: IntList): ClauseId {
    const size = HEADER + literals.size + hints.size;
    let page = this.pages[this.pages.length - 1];
    if (this.used + size > page.length) {
      page = new Int32Array(Math.max(size, Math.min(MAX_PAGE_WORDS, 2 * page.length)));
      this.pages.push(page);
      this.used = 0;
    }
    let at = this.used;
    this.pageIndexes.push(this.pages.length - 1);
    this.offsets.push(at);
    page[at + KIND] = kind;
    page[at + LITERAL_COUNT] = literals.size;
    page[at + HINT_COUNT] = hints.size;
    at += HEADER;
    for (let i = 0; i < literals.size; i++) page[at++] = literals.items[i];
    for (let i = 0; i < hints.size; i++) page[at++] = hints.items[i];
    this.used = at;
    return this.firstId + this.offsets.size - 1;
  }
}
