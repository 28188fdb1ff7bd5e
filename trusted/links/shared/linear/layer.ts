import { grown } from "../../../base/int_list.ts";

/** A guess at what a state's weight takes, with its place in the array. */
const WEIGHT_BYTES = 48;

/** A set of states, each a fixed number of words, with a weight for each. */
export class Layer<Weight> {
  size = 0;
  /** The states end to end, then room for one more: the draft. */
  words: Int32Array;
  readonly weights: Weight[] = [];
  /** Open addressing over the states, by index plus one. At most half are in use. */
  private slots: Int32Array;

  constructor(readonly width: number, expected: number, private readonly plus: (a: Weight, b: Weight) => Weight) {
    this.words = new Int32Array(width * (expected + 1));
    this.slots = new Int32Array(4 << 31 - Math.clz32(expected | 1));
  }

  get bytes(): number {
    return this.words.byteLength + this.slots.byteLength + this.size * WEIGHT_BYTES;
  }

  /** Adds the draft with this weight, or the weight to the state that equals the draft. */
  commit(weight: Weight): void {
    const slot = this.slotOf(this.size);
    const known = this.slots[slot];
    if (known !== 0) {
      this.weights[known - 1] = this.plus(this.weights[known - 1], weight);
      return;
    }
    this.weights.push(weight);
    this.slots[slot] = ++this.size;
    if ((this.size + 1) * this.width > this.words.length) this.words = grown(this.words, (this.size + 1) * this.width);
    if (2 * this.size <= this.slots.length) return;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let state = 0; state < this.size; state++) this.slots[this.slotOf(state)] = state + 1;
  }

  /** The slot of a state that equals this one, or else a free slot for it. */
  private slotOf(state: number): number {
    const { words, slots, width } = this;
    const start = state * width;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ words[start + i], 0x9e3779b1);
      hash ^= hash >>> 16;
    }
    const mask = slots.length - 1;
    for (let slot = Math.imul(hash, 0x85ebca6b) >>> Math.clz32(mask);; slot = slot + 1 & mask) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * width;
      let same = 0;
      while (same < width && words[other + same] === words[start + same]) same++;
      if (same === width) return slot;
    }
  }
}
