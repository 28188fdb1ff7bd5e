import { IntList } from "../../trusted/base/int_list.ts";

const NO_NODE = -1;

/**
 * A branch decomposition: a binary tree whose leaves are cliques that cover a graph's edges. A node's boundary is the
 * vertices that occur both below it and elsewhere, and its bag is the union of its children's boundaries. Any such tree
 * is a tree decomposition, and a rotation changes two bags and one boundary, which is what makes annealing it cheap.
 */
export class BranchTree {
  /** Boundary entries visited so far. */
  ticks = 0;
  /** At `2 * node` and the next: its children. The leaves are the first nodes. */
  private readonly children: Int32Array;
  /** A node's boundary is `sizes[node]` entries from `node * stride`. */
  private readonly boundaries: Int32Array;
  private readonly sizes: Int32Array;
  private readonly bagSizes: Int32Array;
  private readonly leaves: number;
  private nodes: number;
  /** By vertex, while the tree is built: how many of the trees so far hold it. */
  private readonly holders: Int32Array;
  private readonly marks: Int32Array;
  private round = 0;
  /** By difference in size: the logarithm of two bags' cost, less that of the larger alone. */
  private readonly surplus: Float64Array;

  /** No bag may have more than `stride` vertices. A bag costs twice as much for every `doubling` vertices. */
  constructor(
    cliques: readonly (readonly number[])[],
    vertices: number,
    private readonly stride: number,
    doubling = 2,
  ) {
    this.nodes = this.leaves = cliques.length;
    this.children = new Int32Array(4 * this.leaves).fill(NO_NODE);
    this.boundaries = new Int32Array(2 * this.leaves * stride);
    this.sizes = new Int32Array(2 * this.leaves);
    this.bagSizes = new Int32Array(2 * this.leaves);
    this.holders = new Int32Array(vertices);
    this.marks = new Int32Array(vertices);
    this.surplus = new Float64Array(stride + 1).map((_, gap) => doubling * Math.log2(1 + 2 ** (-gap / doubling)));
    for (const clique of cliques) for (const vertex of clique) this.holders[vertex]++;
    cliques.forEach((clique, leaf) => {
      for (const vertex of clique) if (this.holders[vertex] > 1) this.append(leaf, vertex);
    });
  }

  /** Makes the parent of two nodes that have none. The last to be made is the root. */
  join(left: number, right: number): number {
    const { boundaries, sizes, holders, marks, stride } = this;
    const node = this.nodes++;
    this.children[2 * node] = left;
    this.children[2 * node + 1] = right;
    this.bagSizes[node] = this.unionSize(left, right);
    for (let i = right * stride, end = i + sizes[right]; i < end; i++) {
      if (marks[boundaries[i]] === this.round) holders[boundaries[i]]--;
      else this.append(node, boundaries[i]);
    }
    for (let i = left * stride, end = i + sizes[left]; i < end; i++) {
      if (holders[boundaries[i]] > 1) this.append(node, boundaries[i]);
    }
    return node;
  }

  /** Tries a random rotation at each inner node, and takes a worse one with the chance that Metropolis gives it. */
  rotateEach(temperature: number, random: () => number): void {
    const { children, bagSizes, leaves, stride } = this;
    if (this.round > 2 ** 30) this.marks.fill(this.round = 0);
    for (let node = leaves; node < this.nodes; node++) {
      const draw = 4 * random();
      let slot = 2 * node + (draw & 1);
      if (children[slot] < leaves && children[slot ^= 1] < leaves) continue;
      const child = children[slot];
      const uncle = children[slot ^ 1];
      const inner = 2 * child + (draw >> 1);
      const moved = children[inner];
      const lower = this.unionSize(children[inner ^ 1], uncle);
      if (lower > stride) continue;
      const allowed = this.costOf(bagSizes[node], bagSizes[child]) - temperature * Math.log(draw % 1);
      if (lower > allowed) continue;
      const upper = this.unionSize(moved, node);
      if (upper > stride || this.costOf(lower, upper) > allowed) continue;
      children[inner] = uncle;
      children[slot ^ 1] = moved;
      bagSizes[child] = lower;
      bagSizes[node] = upper;
      this.rebuild(child, node);
    }
  }

  /** The vertices of more than one clique, each after all whose bags lie below its highest. */
  order(): number[] {
    const { children, boundaries, sizes, marks, stride } = this;
    const order: number[] = [];
    const work = IntList.from([this.nodes - 1]);
    while (work.size > 0) {
      const node = work.pop();
      if (node < this.leaves) continue;
      const left = children[2 * node];
      this.mark(node);
      for (let i = left * stride, end = i + sizes[left]; i < end; i++) {
        if (marks[boundaries[i]] !== this.round) order.push(boundaries[i]);
      }
      work.push(left);
      work.push(children[2 * node + 1]);
    }
    return order.reverse();
  }

  private costOf(first: number, second: number): number {
    return first > second ? first + this.surplus[first - second] : second + this.surplus[second - first];
  }

  private append(node: number, vertex: number): void {
    this.boundaries[node * this.stride + this.sizes[node]++] = vertex;
  }

  private mark(node: number): void {
    const { boundaries, marks } = this;
    const round = ++this.round;
    for (let i = node * this.stride, end = i + this.sizes[node]; i < end; i++) marks[boundaries[i]] = round;
  }

  /** Leaves the first one's boundary marked. */
  private unionSize(first: number, second: number): number {
    this.mark(first);
    const { boundaries, marks, sizes, round } = this;
    let size = sizes[first];
    for (let i = second * this.stride, end = i + sizes[second]; i < end; i++) {
      size += (marks[boundaries[i]] - round) >>> 31;
    }
    this.ticks += 10 + (sizes[first] + sizes[second] >> 1);
    return size;
  }

  /** Finds a node's boundary from its children's. Pre: its sibling's is marked. */
  private rebuild(node: number, parent: number): void {
    const { boundaries, marks, sizes, stride, round } = this;
    for (let i = parent * stride, end = i + sizes[parent]; i < end; i++) marks[boundaries[i]] = round;
    let write = node * stride;
    for (let slot = 2 * node; slot <= 2 * node + 1; slot++) {
      const child = this.children[slot];
      for (let i = child * stride, end = i + sizes[child]; i < end; i++) {
        const vertex = boundaries[i];
        if (marks[vertex] !== round) continue;
        marks[vertex] = 0;
        boundaries[write++] = vertex;
      }
      this.ticks += sizes[child];
    }
    sizes[node] = write - node * stride;
  }
}
