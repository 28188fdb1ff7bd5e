import { DEAD } from "./automaton.ts";

/** An automaton by level: the table of each variable that it reads, at that variable's place in the order. */
export type Tables = ReadonlyMap<number, Int32Array>;

/** Numbers pairs of indices from 0, as they come. */
class Pairs {
  /** End to end. */
  readonly items: number[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(first: number, second: number): number {
    const key = `${first} ${second}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.items.push(first, second) / 2 - 1);
    return this.numbers.get(key)!;
  }
}

/** The automaton that accepts what both do. Indices with the same two successors are merged, from the last level up. */
export function intersectionOf(first: Tables, second: Tables): Tables {
  const places = [...new Set([...first.keys(), ...second.keys()])].sort((a, b) => a - b);
  let states = [0, 0];
  const tables = places.map((place) => {
    const next = new Pairs();
    const table = Int32Array.from(states, (_, edge) => {
      const [one, other] = [first, second].map((automaton, side) => {
        const index = states[(edge & ~1) + side];
        return automaton.has(place) ? automaton.get(place)![2 * index + (edge & 1)] ?? DEAD : index;
      });
      return one === DEAD || other === DEAD ? DEAD : next.numberOf(one, other);
    });
    states = next.items;
    return table;
  });
  for (let level = places.length - 1, merged = [0]; level >= 0; level--) {
    const table = tables[level].map((index) => index === DEAD ? DEAD : merged[index]);
    const rows = new Pairs();
    merged = Array.from({ length: table.length / 2 }, (_, index) => {
      const [ifFalse, ifTrue] = [table[2 * index], table[2 * index + 1]];
      return ifFalse === DEAD && ifTrue === DEAD ? DEAD : rows.numberOf(ifFalse, ifTrue);
    });
    tables[level] = Int32Array.from(rows.items);
  }
  return new Map(places.map((place, level) => [place, tables[level]]));
}
