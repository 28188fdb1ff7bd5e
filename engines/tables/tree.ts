/** An order of elimination as a tree, with an estimate of the rows that each of its bags really has. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { scramble } from "../compile/random.ts";
import type { Elimination } from "../decompose/elimination.ts";
import { Subtrees } from "../decompose/subtrees.ts";
import { RowSampler } from "./row_sampler.ts";
import { TUNING } from "./tuning.ts";

const { denseShare, guessedBits, mostKnown, ticksPerBagEntry, trailing } = TUNING;

/** The elimination of one variable. Rows are those of all slices together. */
export interface Bag {
  readonly variable: number;
  /** The other variables, the last to go first. */
  readonly kept: readonly number[];
  readonly children: readonly Bag[];
  /** The rows of the bag, then those of its table, and then of that table as the next few variables go. */
  readonly rows: readonly number[];
  /** The rows that a sparse step passes through before it can test all clauses. */
  readonly passing: number;
}

export interface TreeOptions {
  /** Pre: these are the last of the order. */
  readonly fixed: readonly number[];
  /** Of 32 samples each, for each bag. */
  readonly batches: number;
  /** The rows of a bag with fewer variables are guessed. */
  readonly leastSampled: number;
  /** It gives up once the tables have more rows than this, or its ticks pass that. */
  readonly mostRows: number;
  readonly tickLimit: number;
}

export class TreeEstimator {
  private readonly sampler: RowSampler;
  /** By a hash of a bag and of the variables below it. Orders that differ in little share most of their bags. */
  private readonly known = new Map<number, { readonly sums: number[]; batches: number }>();
  private readonly scopes: Uint8Array;
  private ownTicks = 0;

  constructor(problem: Problem, random: () => number) {
    this.sampler = new RowSampler(problem, random);
    this.scopes = new Uint8Array(problem.variables + 1);
  }

  get ticks(): number {
    return this.ownTicks + this.sampler.ticks;
  }

  /** The bags in the order of elimination, or undefined if it has given up. What it has sampled by then is kept. */
  bagsOf(elimination: Elimination, options: TreeOptions): Bag[] | undefined {
    const { fixed } = options;
    const tree = new Subtrees(elimination);
    const { numbers } = tree;
    const children = elimination.order.map((): Bag[] => []);
    const bags: Bag[] = [];
    let total = 0;
    if (this.known.size > mostKnown) this.known.clear();
    for (const variable of elimination.order) {
      if (variable === 0 || fixed.includes(variable)) continue;
      const kept = elimination.bags[variable].filter((one) => !fixed.includes(one)).sort((a, b) =>
        numbers[b] - numbers[a]
      );
      const shape = { variable, kept, children: children[variable] };
      const passing = Math.max(this.pairsOf(shape.children, tree, options), this.halfwayRowsOf(shape, tree, options));
      const bag = { ...shape, rows: this.rowsOf(shape, tree, options), passing };
      total += Math.min(bag.rows[1], denseShare * 2 ** (kept.length + fixed.length));
      this.ownTicks += ticksPerBagEntry * (kept.length + 8);
      if (total > options.mostRows || this.ticks > options.tickLimit) return undefined;
      bags.push(bag);
      if (kept.length > 0) children[kept.at(-1)!].push(bag);
    }
    return bags;
  }

  private rowsOf(bag: Omit<Bag, "rows" | "passing">, tree: Subtrees, options: TreeOptions): readonly number[] {
    const { variable, kept, children } = bag;
    const hasNothingNew = children.length === 1 && children[0].kept.length === kept.length + 1;
    if (hasNothingNew && children[0].rows.length > 2) return children[0].rows.slice(1);
    if (kept.length + 1 < options.leastSampled) {
      return [1, 0].map((own) => 2 ** (options.fixed.length + guessedBits * (kept.length + own)));
    }
    const rows = this.sampled([...kept, variable], trailing, [bag], tree, options);
    return hasNothingNew ? rows.map((some) => some * children[0].rows[1] / rows[0]) : rows;
  }

  /** Where a step adds many variables, few of its clauses apply until most of them are there. */
  private halfwayRowsOf(
    { variable, kept, children }: Omit<Bag, "rows" | "passing">,
    tree: Subtrees,
    options: TreeOptions,
  ): number {
    const old = new Set(children.flatMap((child) => child.kept));
    const added = kept.filter((one) => !old.has(one));
    if (added.length < TUNING.manyAdded) return 0;
    return [1 / 2, 3 / 4].reduce((sum, share) => {
      const present = [...old, ...added.slice(-share * added.length)].filter((one) => one !== variable);
      const [rows] = this.sampled([...present, variable], 0, [{ variable, kept: present }], tree, options);
      return sum + rows * added.length / 8;
    }, 0);
  }

  /** The most pairs of rows that the largest table forms with another. */
  private pairsOf(children: readonly Bag[], tree: Subtrees, options: TreeOptions): number {
    if (children.length < 2) return 0;
    const [first, ...others] = children.toSorted((left, right) => right.rows[1] - left.rows[1]);
    let pairs = first.rows[1];
    for (const other of others) {
      const union = [...first.kept, ...other.kept.filter((one) => !first.kept.includes(one))];
      const isSampled = union.length >= options.leastSampled && union.length > first.kept.length + 1;
      if (isSampled) pairs = Math.max(pairs, this.sampled(union, 0, [first, other], tree, options)[0]);
    }
    return pairs;
  }

  /**
   * The rows over some variables, and then without each of the `dropped` last ones in turn. The clauses that count lie
   * within one of the one or two `parts` or below it.
   */
  private sampled(
    variables: readonly number[],
    dropped: number,
    parts: readonly Pick<Bag, "variable" | "kept">[],
    tree: Subtrees,
    { fixed, batches }: TreeOptions,
  ): number[] {
    const { scopes } = this;
    const [head, tail] = [
      [...fixed, ...variables.slice(0, variables.length - dropped)],
      variables.slice(variables.length - dropped),
    ];
    const key = tail.reduce((sum, one, place) => sum + 64 * scramble(one << 3 | place), 0) +
      head.reduce((sum, one) => sum + 4096 * scramble(~one), 0) +
      parts.reduce((sum, { variable }) => 3 * sum + tree.hashes[variable], 0);
    const entry = this.known.get(key) ?? { sums: new Array<number>(dropped + 1).fill(0), batches: 0 };
    this.known.set(key, entry);
    if (entry.batches < batches) {
      parts.forEach(({ kept }, index) => [...kept, ...fixed].forEach((one) => scopes[one] |= 1 << index));
      const [first, second = first] = parts.map(({ variable }) => variable);
      const scopesOf = (one: number): number =>
        scopes[one] || (tree.has(first, one) ? 1 : tree.has(second, one) ? 2 : 0);
      this.sampler.addRows(entry.sums, { head, tail, scopesOf, batches: batches - entry.batches });
      entry.batches = batches;
      for (const one of [...head, ...tail]) scopes[one] = 0;
    }
    return entry.sums.map((sum) => sum / entry.batches);
  }
}
