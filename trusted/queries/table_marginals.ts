/** All marginals of a plan, by a pass from the roots down. docs/formats/tables.md has the argument. */
import { Rational } from "../kernel/formula/rational.ts";
import type { Step } from "../links/tables/bags.ts";
import type { Elimination } from "../links/tables/elimination.ts";
import type { KeyClause } from "../links/tables/job.ts";
import { asDense, supportOf } from "../links/tables/layouts.ts";
import { type Slice, timesPowerOfTwo } from "../links/tables/slice.ts";
import type { Table } from "../links/tables/table.ts";

/** The variables that one pass sums over, so that its sums stay short and its tasks many. */
const BITS_PER_PASS = 8;
/** A share is a quotient of two sums, each of a count times a quotient: six numbers that have been rounded. */
const ROUNDED_NUMBERS = 6;

/** What the models weigh in which a variable is false, and true, up to a common ratio. */
type Sides = [Rational, Rational];

export interface Shares {
  /** By shown variable. Empty if the count is 0. */
  readonly sides: ReadonlyMap<number, Sides>;
  /** As many as stand between a share and the truth. */
  readonly roundings: number;
}

/** Sums a product over all bits of the bag but the kept ones. */
function reduced(
  slice: Slice,
  product: { factors: readonly Table[]; clauses: readonly KeyClause[]; bag: readonly number[]; isDense: boolean },
  kept: readonly number[],
): Table {
  const { factors, clauses, bag, isDense } = product;
  const summed = bag.filter((bit) => !kept.includes(bit)).slice(0, BITS_PER_PASS);
  const left = bag.filter((bit) => !summed.includes(bit));
  const table = slice.sum({ summed, kept: left, clauses }, factors, isDense);
  return left.length === kept.length
    ? table
    : reduced(slice, { factors: [table], clauses: [], bag: left, isDense }, kept);
}

/** Pre: the slice has kept its tables, and its count is not 0. */
function* sidesIn(slice: Slice): Generator<[number, Sides]> {
  const { bags: { steps, keyBits }, contractor: { memory }, numbers, tables } = slice;
  /** By step: what all factors outside its subtree give to each row of its table. */
  const outsides = new Map<Step, Table>();
  for (const step of steps.toReversed().filter(({ isHidden }) => !isHidden)) {
    const { variables, kept, isDense } = step;
    const outside = kept.length > 0 ? [outsides.get(step)!] : [];
    const factors = [...outside, ...slice.weighed(step), ...step.inputs.map((input) => tables.get(input)!)];
    const product = {
      factors,
      clauses: slice.keyClauses(step.clauses),
      bag: slice.bitsOf([...variables, ...kept]),
      isDense,
    };
    const joint = reduced(slice, product, slice.bitsOf(variables));
    for (const variable of variables) {
      const own = { factors: [joint], clauses: [], bag: joint.bits, isDense };
      const table = asDense(reduced(slice, own, [keyBits[variable]]), memory);
      yield [variable, [0, table.stride].map((cell) => timesPowerOfTwo(...numbers.read(table, cell))) as Sides];
    }
    const made = step.inputs.filter(({ isHidden }) => !isHidden).map((input) => {
      const inside = tables.get(input)!;
      // A sparse step leaves it to this table to apply its clauses, and to keep the rows few.
      const others = [...factors.filter((factor) => factor !== inside), ...isDense ? [] : [supportOf(inside, memory)]];
      outsides.set(input, reduced(slice, { ...product, factors: others }, inside.bits));
      return outsides.get(input)!;
    });
    memory.replace(outside, made);
  }
}

/** Pre: no weight is negative. */
export function sharesOf(elimination: Elimination, question: "exact" | "bounded"): Shares {
  const sides = new Map<number, Sides>();
  let roundings = 0;
  function add(variable: number, parts: readonly Rational[]): void {
    sides.set(variable, parts.map((part, value) => part.plus(sides.get(variable)?.[value] ?? Rational.ZERO)) as Sides);
  }
  for (const slice of elimination.isWeightless() ? [] : elimination.slices(question)) {
    const count = slice.fill({ keepsTables: true });
    if (count.numerator === 0n) continue;
    for (const literal of slice.literals) {
      add(Math.abs(literal), literal > 0 ? [Rational.ZERO, count] : [count, Rational.ZERO]);
    }
    for (const [variable, own] of sidesIn(slice)) {
      const ratio = slice.literals.size === 0 ? Rational.ONE : count.dividedBy(own[0].plus(own[1]));
      add(variable, own.map((side) => side.times(ratio)));
    }
    roundings = Math.max(roundings, ROUNDED_NUMBERS * slice.numbers.roundings);
  }
  return { sides, roundings };
}
