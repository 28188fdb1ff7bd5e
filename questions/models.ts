import { MODELS_PER_WORD, recovered, requireModels } from "../engines/query/recovery.ts";
import type { Ancestry } from "../trusted/links/shared/lineage.ts";
import type { Conditioned } from "./conditions.ts";

/** Sets a bit in the word of each variable of the later problem that one model makes true. */
export type Draw = (words: Int32Array, bit: number) => void;

/** The user's model for each draw, over these variables. Each is first tested against the user's formula. */
export function* modelsOf(
  draws: Iterator<Draw>,
  variables: readonly number[],
  { ancestry, conditioned: { problem, assumed } }: { ancestry: Ancestry; conditioned: Conditioned },
): Generator<number[], void> {
  for (let size = MODELS_PER_WORD; size === MODELS_PER_WORD;) {
    const later = new Int32Array(ancestry.shown.length);
    for (size = 0; size < MODELS_PER_WORD; size++) {
      const next = draws.next();
      if (next.done) break;
      next.value(later, size);
    }
    if (size === 0) return;
    const words = recovered(ancestry, later);
    requireModels(words, size, problem, assumed);
    for (let bit = 0; bit < size; bit++) {
      yield variables.map((variable) => words[variable] >> bit & 1 ? variable : -variable);
    }
  }
}
