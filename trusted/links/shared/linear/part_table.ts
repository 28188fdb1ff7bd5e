import { IntList } from "../../../base/int_list.ts";
import type { Amount } from "./slack_propagator.ts";
import type { Part } from "./parts.ts";

/** Ends a bit set in a key. */
const END = -1;

/** Numbers parts from 0, as they come. Two share a number only if they have the same variables, rows and needs. */
export class PartTable {
  private readonly keys = new IntList();
  /** Key `i` is from `starts[i]` to `starts[i + 1]`. */
  private readonly starts = IntList.from([0]);
  private readonly hashes = new IntList();
  /** Open addressing over the keys, by number plus one. At most half are in use. */
  private slots = new Int32Array(16);
  /** A short name for each need that is a BigInt. */
  private readonly names = new Map<Amount, number>();

  get bytes(): number {
    return this.keys.items.byteLength + 3 * this.slots.byteLength + 64 * this.names.size;
  }

  numberOf(part: Part): number {
    const { keys, starts, hashes, slots } = this;
    const start = keys.size;
    this.append(part);
    const { items, size } = keys;
    let hash = 0;
    for (let i = start; i < size; i++) {
      hash = Math.imul(hash ^ items[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & slots.length - 1;
    for (; slots[slot] !== 0; slot = slot + 1 & slots.length - 1) {
      const number = slots[slot] - 1;
      const other = starts.items[number];
      if (hashes.items[number] !== hash || starts.items[number + 1] - other !== size - start) continue;
      let same = 0;
      while (start + same < size && items[other + same] === items[start + same]) same++;
      if (start + same < size) continue;
      keys.size = start;
      return number;
    }
    starts.push(size);
    hashes.push(hash);
    slots[slot] = hashes.size;
    if (2 * hashes.size > slots.length) this.grow();
    return hashes.size - 1;
  }

  /** Its variables and its rows as bit sets, each word after its position, and then the needs. */
  private append({ variables, rows }: Part): void {
    const { keys, names } = this;
    for (let i = 0; i < variables.length; i++) this.add(variables[i], i === 0);
    keys.push(END);
    for (let i = 0; i < rows.length; i++) this.add(rows[i].index, i === 0);
    keys.push(END);
    for (const { need } of rows) {
      keys.push(typeof need === "number" ? need : names.get(need) ?? names.set(need, names.size).size - 1);
    }
  }

  private add(member: number, isFirst: boolean): void {
    const { keys } = this;
    if (!isFirst && keys.items[keys.size - 2] === member >> 5) keys.items[keys.size - 1] |= 1 << member;
    else {
      keys.push(member >> 5);
      keys.push(1 << member);
    }
  }

  private grow(): void {
    const slots = this.slots = new Int32Array(2 * this.slots.length);
    this.hashes.view().forEach((hash, number) => {
      let slot = hash & slots.length - 1;
      while (slots[slot] !== 0) slot = slot + 1 & slots.length - 1;
      slots[slot] = number + 1;
    });
  }
}
