import type { Variable } from "./literal.ts";

const RESCALE_ABOVE = 1e100;

/** The candidates for the next decision, in a heap by how often they were in recent conflicts (VSIDS). */
export class VariableOrder {
  readonly activity: Float64Array;
  /** What a conflict now adds to an activity. Growing it decays all earlier conflicts at once. */
  increment = 1.5;
  private readonly heap: Int32Array;
  /** By variable: its index in the heap, which counts from 1, or 0. */
  private readonly indices: Int32Array;
  private size = 0;
  /** By variable: equal to `round` if it may be decided. */
  private readonly admitted: Int32Array;
  private round = 1;

  constructor(variables: number) {
    this.activity = new Float64Array(variables + 1);
    this.heap = new Int32Array(variables + 1);
    this.indices = new Int32Array(variables + 1);
    this.admitted = new Int32Array(variables + 1);
  }

  /** Makes a variable a candidate. */
  admit(variable: Variable): void {
    this.admitted[variable] = this.round;
    this.restore(variable);
  }

  /** Leaves no candidates, and keeps the activities. */
  dismissAll(): void {
    for (let i = 1; i <= this.size; i++) this.indices[this.heap[i]] = 0;
    this.size = 0;
    this.round++;
  }

  /** Puts a variable back that has lost its value, if it is a candidate. */
  restore(variable: Variable): void {
    if (this.indices[variable] === 0 && this.admitted[variable] === this.round) this.raise(variable, ++this.size);
  }

  bump(variable: Variable): void {
    this.activity[variable] += this.increment;
    if (this.indices[variable] !== 0) this.raise(variable, this.indices[variable]);
  }

  decay(factor: number): void {
    this.increment /= factor;
    if (this.increment < RESCALE_ABOVE) return;
    for (let i = 0; i < this.activity.length; i++) this.activity[i] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  /** Removes and returns the most active variable, or 0 if there is none. */
  pop(): Variable {
    if (this.size === 0) return 0;
    const { heap, indices, activity } = this;
    const top = heap[1];
    const last = heap[this.size];
    const size = --this.size;
    const score = activity[last];
    let index = 1;
    for (let child = 2; child <= size; child = 2 * index) {
      if (child < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      const promoted = heap[child];
      if (activity[promoted] <= score) break;
      heap[index] = promoted;
      indices[promoted] = index;
      index = child;
    }
    heap[index] = last;
    indices[last] = index;
    indices[top] = 0;
    return top;
  }

  private raise(variable: Variable, from: number): void {
    const { heap, indices, activity } = this;
    const score = activity[variable];
    let index = from;
    while (index > 1 && activity[heap[index >> 1]] < score) {
      heap[index] = heap[index >> 1];
      indices[heap[index]] = index;
      index >>= 1;
    }
    heap[index] = variable;
    indices[variable] = index;
  }
}
