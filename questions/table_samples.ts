/** Draws models from the tables of a plan: from the roots down, each step's variables given those that it keeps. */
import type { RandomBytes } from "../engines/hashing/random_bits.ts";
import { LimitError } from "../trusted/base/errors.ts";
import { bitLength } from "../trusted/kernel/formula/integers.ts";
import type { Step } from "../trusted/links/tables/bags.ts";
import { boundsOf, hashingOf, hashOf, sortedCopy } from "../trusted/links/tables/buckets.ts";
import type { Elimination } from "../trusted/links/tables/elimination.ts";
import type { Slice } from "../trusted/links/tables/slice.ts";
import { isDense, type Table, wordsOf } from "../trusted/links/tables/table.ts";

/** A draw tries every assignment to a step's variables. */
const MOST_VARIABLES = 12;

type Lookup = (key: Int32Array) => bigint;

function lookupIn(table: Table, { contractor: { memory }, numbers, bags: { words } }: Slice): Lookup {
  const { bits, rows, stride, width } = table;
  if (isDense(table)) {
    return (key) =>
      numbers.read(table, stride * bits.reduce((row, bit, i) => row | (key[bit >> 5] >>> bit & 1) << i, 0))[0];
  }
  const buckets = sortedCopy(table, hashingOf(bits, words), 2 ** Math.ceil(Math.log2(rows)), memory);
  const [{ mask, seed, count }, bounds, keys] = [
    buckets,
    boundsOf(buckets, memory),
    wordsOf(memory.cellsOf(buckets.table)),
  ];
  return (key) => {
    const bucket = hashOf(key, 0, 1, mask, seed) & count - 1;
    for (let cell = stride * bounds[bucket]; cell < stride * bounds[bucket + 1]; cell += stride) {
      const isRow = mask.every((bitsOfWord, word) => keys[2 * (cell + width) + word] === (key[word] & bitsOfWord));
      if (isRow) return numbers.read(buckets.table, cell)[0];
    }
    return 0n;
  };
}

/** An integer from 0 up to the bound, each as likely as any other. */
function uniformBelow(bound: bigint, random: RandomBytes): bigint {
  const bits = bitLength(bound);
  for (;;) {
    const drawn = BigInt.asUintN(bits, BigInt(`0x${random(Math.ceil(bits / 8)).toHex()}`));
    if (drawn < bound) return drawn;
  }
}

export class TableSampler {
  readonly isEmpty: boolean;
  private readonly slice: Slice;
  private readonly lookups = new Map<Step, Lookup>();

  /** Pre: no weight is negative. */
  constructor(elimination: Elimination, private readonly random: RandomBytes) {
    const slice = this.slice = elimination.slices("exact").next().value!;
    if (slice.literals.size > 0 || slice.bags.steps.some(({ variables }) => variables.length > MOST_VARIABLES)) {
      throw new LimitError("tables give samples only from a plan of one slice and small steps");
    }
    this.isEmpty = elimination.isWeightless() || slice.fill({ keepsTables: true }).numerator === 0n;
    if (!this.isEmpty) { for (const [step, table] of slice.tables) this.lookups.set(step, lookupIn(table, slice)); }
  }

  /** Sets a bit in the word of each variable that one new model makes true, the hidden ones included. */
  draw(words: Int32Array, bit: number): void {
    const { slice, slice: { bags: { keyBits, steps } } } = this;
    const key = new Int32Array(slice.bags.words);
    const assign = (variable: number, value: number): void => {
      const place = keyBits[variable];
      words[variable] = words[variable] & ~(1 << bit) | value << bit;
      key[place >> 5] = key[place >> 5] & ~(1 << place) | value << place;
    };
    const holds = (literal: number): boolean => (words[Math.abs(literal)] >>> bit & 1) === +(literal > 0);
    for (const { variables, kept, clauses, inputs } of steps.toReversed()) {
      for (const variable of kept) assign(variable, words[variable] >>> bit & 1);
      const choose = (row: number): void => variables.forEach((variable, place) => assign(variable, row >> place & 1));
      let total = 0n;
      const totals = Array.from({ length: 2 ** variables.length }, (_, row) => {
        choose(row);
        if (!clauses.every((clause) => clause.some(holds))) return total;
        const weight = variables.reduce(
          (product, one, place) => product * (slice.weightsOf(one)?.[row >> place & 1] ?? 1n),
          1n,
        );
        return total += inputs.reduce((product, input) => product && product * this.lookups.get(input)!(key), weight);
      });
      const drawn = uniformBelow(total, this.random);
      choose(totals.findIndex((sum) => drawn < sum));
    }
  }
}
