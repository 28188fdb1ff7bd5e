/** Items 0 to `capacity - 1` by a key that may move either way. */
export class MinHeap {
  private readonly keys: Float64Array;
  private readonly items: Int32Array;
  /** By item: its index in `items`, which counts from 1, or 0. */
  private readonly indices: Int32Array;
  private size = 0;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.items = new Int32Array(capacity + 1);
    this.indices = new Int32Array(capacity);
  }

  /** Inserts an item or changes its key. */
  set(item: number, key: number): void {
    this.keys[item] = key;
    this.settle(item, this.indices[item] || ++this.size);
  }

  /** Pre: the heap is not empty. */
  pop(): number {
    const top = this.items[1];
    this.settle(this.items[this.size--], 1);
    this.indices[top] = 0;
    return top;
  }

  private settle(item: number, from: number): void {
    const { keys, items, indices, size } = this;
    let index = from;
    for (;;) {
      let next = index >> 1;
      if (next === 0 || keys[items[next]] <= keys[item]) {
        next = 2 * index;
        if (next < size && keys[items[next + 1]] < keys[items[next]]) next++;
        if (next > size || keys[items[next]] >= keys[item]) break;
      }
      indices[items[index] = items[next]] = index;
      index = next;
    }
    indices[items[index] = item] = index;
  }
}
