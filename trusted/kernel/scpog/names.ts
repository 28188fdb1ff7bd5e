import { WideList } from "../../base/wide_list.ts";

/** What `variableOf` gives for a name that no node has. */
export const UNKNOWN = -1;

/** The proof's numbers for the nodes. The checker calls its node `i` the variable `variables + 1 + i`. */
export class Names {
  /** Those of the first nodes, ascending. */
  private readonly listed = new WideList();
  /** The next `run` nodes have consecutive names up to `highest`. They cost no memory. */
  private run = 0;
  private highest: number;
  /** The variables of all nodes from the first whose name was out of order. */
  private readonly others = new Map<number, number>();

  constructor(private readonly variables: number) {
    this.highest = variables;
  }

  /** True if the name is above every one so far, those of forgotten nodes included. */
  isInOrder(name: number): boolean {
    return name > this.highest && this.others.size === 0;
  }

  /** Names the next node. Pre: no variable has the name. */
  add(name: number): void {
    if (!this.isInOrder(name)) {
      this.others.set(name, this.variables + 1 + this.listed.size + this.run + this.others.size);
      return;
    }
    if (name > this.highest + 1) this.endRun();
    this.run++;
    this.highest = name;
  }

  variableOf(name: number): number {
    const { variables, listed, run, highest } = this;
    if (name <= variables) return name;
    if (name <= highest && name > highest - run) return variables + listed.size + run - (highest - name);
    const index = listed.lastAtMost(name);
    return index >= 0 && listed.items[index] === name ? variables + 1 + index : this.others.get(name) ?? UNKNOWN;
  }

  nameOf(variable: number): number {
    const { listed, run } = this;
    const node = variable - this.variables - 1;
    if (node < listed.size) return node < 0 ? variable : listed.items[node];
    if (node < listed.size + run) return this.highest - (listed.size + run - 1 - node);
    return this.others.entries().find(([, other]) => other === variable)![0];
  }

  /** Drops each node `i` for which `later[i]` is 0. Pre: every name was in order. */
  keep(later: Int32Array): void {
    const { listed, run, highest } = this;
    const before = listed.size;
    listed.size = 0;
    for (let node = 0; node < before + run; node++) {
      if (later[node] !== 0) listed.push(node < before ? listed.items[node] : highest - (before + run - 1 - node));
    }
    this.run = 0;
  }

  private endRun(): void {
    for (; this.run > 0; this.run--) this.listed.push(this.highest + 1 - this.run);
  }
}
