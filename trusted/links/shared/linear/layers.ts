/**
 * Runs automata side by side over all assignments, one variable a level. A state is the index that each has reached, and
 * weighs the sum over the assignments that lead there. Only two levels of states exist at a time.
 */
import { DEAD } from "./automaton.ts";
import { Layer } from "./layer.ts";

/** Where in a state an automaton keeps its index, which is 0 before its first level and after its last. All 0 at first. */
export interface Field {
  word: number;
  shift: number;
  mask: number;
}

/** What one level does to one automaton: `next[2 * index + value]` is its next index, or `DEAD`. */
export interface Move {
  readonly field: Field;
  readonly next: Int32Array;
  /** How many indices there are after it. */
  readonly width: number;
  readonly first: boolean;
  readonly last: boolean;
}

export interface Level<Weight> {
  readonly moves: readonly Move[];
  /** A weight once the level's variable has the value 0 or 1. If absent, it stays as it is. */
  readonly weigh?: (weight: Weight, value: number) => Weight;
}

/** What a computation says when it pauses: the steps since it last did, and the memory that it holds. */
export interface Effort {
  readonly steps: number;
  readonly bytes: number;
}

const STATES_PER_PAUSE = 1 << 13;

/** Gives each field bits that no other uses while it is open, and returns how many words a state needs. */
function placeFields(moves: readonly (readonly Move[])[]): number {
  const used = [0];
  for (const { field, width } of moves.flat()) while (field.mask < width - 1) field.mask = 2 * field.mask + 1;
  for (const level of moves) {
    for (const { field } of level.filter((move) => move.first)) {
      while (used[field.word] & field.mask << field.shift) {
        if (++field.shift <= Math.clz32(field.mask)) continue;
        field.shift = 0;
        used[++field.word] ??= 0;
      }
      used[field.word] |= field.mask << field.shift;
    }
    for (const { field } of level.filter((move) => move.last)) used[field.word] &= ~(field.mask << field.shift);
  }
  return used.length;
}

/** Adds to `to` what follows from some states of `from` when the level's variable has `value`. */
function extend<Weight>(
  from: Layer<Weight>,
  to: Layer<Weight>,
  span: [number, number],
  { moves, weigh }: Level<Weight>,
  value: number,
): void {
  const { width, words, weights } = from;
  states: for (let state = span[0]; state < span[1]; state++) {
    const draft = to.size * width;
    const target = to.words;
    for (let i = 0; i < width; i++) target[draft + i] = words[state * width + i];
    for (let i = 0; i < moves.length; i++) {
      const { field: { word, shift, mask }, next } = moves[i];
      const index = target[draft + word] >>> shift & mask;
      const moved = next[2 * index + value];
      if (moved === DEAD) continue states;
      target[draft + word] ^= (index ^ moved) << shift;
    }
    to.commit(weigh === undefined ? weights[state] : weigh(weights[state], value));
  }
}

/** The sum over the assignments that all automata accept, or undefined if there is none. */
export function* sweepLevels<Weight>(
  levels: readonly Level<Weight>[],
  start: Weight,
  plus: (first: Weight, second: Weight) => Weight,
): Generator<Effort, Weight | undefined, void> {
  let from = new Layer(placeFields(levels.map(({ moves }) => moves)), 1, plus);
  from.commit(start);
  for (const level of levels) {
    const to = new Layer(from.width, from.size, plus);
    for (let first = 0; first < from.size; first += STATES_PER_PAUSE) {
      const end = Math.min(from.size, first + STATES_PER_PAUSE);
      for (const value of [0, 1]) extend(from, to, [first, end], level, value);
      yield { steps: (end - first) * (1 + (from.width + level.moves.length >> 3)), bytes: from.bytes + to.bytes };
    }
    from = to;
  }
  return from.weights.at(0);
}
