/** Turns paths of a circuit into models of the user's formula, 32 at a time: bit `i` of each word is model `i`'s. */
import type { LinearProblem } from "../../trusted/links/shared/constraint.ts";
import type { Ancestry, Undoing } from "../../trusted/links/shared/lineage.ts";

export const MODELS_PER_WORD = 32;

/** The models in which one of these literals holds. */
function anyOf(words: Int32Array, literals: Int32Array, start: number, end: number): number {
  let holds = 0;
  for (let i = start; i < end; i++) holds |= words[Math.abs(literals[i])] ^ (literals[i] >> 31);
  return holds;
}

/** A blocked clause that a model falsifies is mended by flipping its pivot, from the last deleted to the first. */
function undo(
  { variables, earlier, free, firstFree, blocked }: Undoing,
  later: Int32Array,
  paths: Int32Array,
): Int32Array {
  const words = new Int32Array(variables + 1);
  earlier.forEach((variable, index) => words[variable] = later[index]);
  free.forEach((variable, index) => words[variable] = paths[firstFree + index]);
  for (let end = blocked.length - 2; end > 0; end -= blocked[end] + 2) {
    words[Math.abs(blocked[end + 1])] ^= ~anyOf(words, blocked, end - blocked[end], end);
  }
  return words;
}

/** From words by variable of the circuit to words by variable of the first problem, hidden ones included. */
export function recovered({ undoings }: Ancestry, paths: Int32Array): Int32Array {
  return undoings.reduce((later, undoing) => undo(undoing, later, paths), paths);
}

/** Throws unless each of the first `models` is a model of the problem and has all these literals. */
export function requireModels(
  words: Int32Array,
  models: number,
  { clauses: { count, starts, literals }, constraints = [] }: LinearProblem,
  assumed: readonly number[],
): void {
  const used = -1 >>> (MODELS_PER_WORD - models);
  const units = Int32Array.from(assumed);
  const fault = (what: string): Error => new Error(`A model from the circuit breaks ${what}, so it is not given out`);
  for (let clause = 0; clause < count; clause++) {
    if (~anyOf(words, literals, starts[clause], starts[clause + 1]) & used) throw fault(`clause ${clause + 1}`);
  }
  constraints.forEach(({ terms, least, most }, index) => {
    for (let bit = 0; bit < models; bit++) {
      let sum = 0n;
      for (const { coefficient, literal } of terms) {
        if ((words[Math.abs(literal)] >> bit & 1) === +(literal > 0)) sum += coefficient;
      }
      if (sum < least || sum > most) throw fault(`constraint ${index + 1}`);
    }
  });
  for (let i = 0; i < units.length; i++) {
    if (~anyOf(words, units, i, i + 1) & used) throw fault(`the assumption ${units[i]}`);
  }
}
