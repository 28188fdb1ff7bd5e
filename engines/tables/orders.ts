/** Proposes orders of elimination: new starts, and changes to a good one. Hidden variables always go first. */
import type { Problem } from "../../trusted/kernel/formula/problem.ts";
import { anneal } from "../decompose/anneal.ts";
import { dissectedStart, noisyStart } from "../decompose/decomposer.ts";
import { eliminateInOrder, type Elimination, parentsOf } from "../decompose/elimination.ts";
import { type Graph, primalGraph } from "../decompose/graph.ts";
import { kingOrder } from "../decompose/king.ts";
import { minFill } from "../decompose/min_fill.ts";
import type { Bag } from "./tree.ts";
import { TUNING } from "./tuning.ts";

const { annealingTicks, denseShare, ticksPerVariable, widestBag } = TUNING;

export class Orders {
  ticks = 0;
  /** The most ticks for one proposal. */
  allowance = Infinity;
  private readonly graph: Graph;
  private readonly hasHidden: boolean;

  /** Pre: no clause is longer than `widestBag`. */
  constructor(private readonly problem: Problem, private readonly random: () => number) {
    this.graph = primalGraph(problem.clauses, problem.variables, Infinity);
    this.hasHidden = problem.shown.includes(0, 1);
    this.ticks = this.graph.reduce((sum, { length }) => sum + 4 * length + ticksPerVariable, 0);
  }

  /** Undefined if it has a bag that is too wide, as for all other proposals. */
  byMinFill(isNoisy: boolean): Elimination | undefined {
    const { graph, random, limits, problem: { shown } } = this;
    if (this.hasHidden) {
      return this.valid(minFill(graph, { ...limits, random, late: shown, noise: +isNoisy * random() }));
    }
    return this.valid(isNoisy ? noisyStart(graph, random, limits) : minFill(graph, { ...limits, random }));
  }

  byDissection(): Elimination | undefined {
    return this.valid(dissectedStart(this.graph, this.random, this.limits, widestBag));
  }

  inKingOrder(): Elimination | undefined {
    return this.inOrder(kingOrder(this.graph, this.random));
  }

  /** Annealing knows only the sizes of bags. How fast rows grow with those differs, so it is drawn at random. */
  annealed(start: Elimination, leastTicks: number): Elimination | undefined {
    const { graph, random } = this;
    const ticks = Math.min(Math.max(annealingTicks * graph.length, leastTicks) * 4 ** random(), this.allowance);
    const found = anneal(graph, start, { temperature: random(), doubling: 1 + 2 * random(), ticks, random });
    return found === start ? undefined : this.valid(found);
  }

  /** The same tree with a costly bag as its root. Clauses prune only the tables above them, so the direction matters. */
  rerooted(elimination: Elimination, bags: readonly Bag[]): Elimination | undefined {
    const parents = parentsOf(elimination);
    const path = new Set<number>();
    /** By variable: how far from the new root its nearest bag on the path to the old one is. */
    const distances = new Map<number, number>();
    for (let variable = this.costly(bags).variable; variable >= 0; variable = parents[variable]) {
      for (const one of [variable, ...elimination.bags[variable]]) {
        if (!distances.has(one)) distances.set(one, path.size);
      }
      path.add(variable);
    }
    const turned = [...path].sort((left, right) => distances.get(right)! - distances.get(left)!);
    return this.inOrder([...elimination.order.filter((variable) => !path.has(variable)), ...turned]);
  }

  /** Lets a variable of a costly bag go earlier, or one below that bag go later. */
  shifted({ order }: Elimination, bags: readonly Bag[]): Elimination | undefined {
    const bag = this.costly(bags);
    let below = bag;
    for (let depth = 8 * this.random(); depth > 1 && below.children.length > 0; depth--) {
      below = this.costly(below.children);
    }
    const above = bag.kept.at(-1 - Math.floor(bag.kept.length * this.random() ** 2));
    if (above === undefined) return undefined;
    const [moved, next] = this.random() < 0.5 ? [above, below.variable] : [below.variable, above];
    const others = order.filter((variable) => variable !== moved);
    return this.inOrder(others.toSpliced(others.indexOf(next) + +(next === above), 0, moved));
  }

  /** The same order, but for the variables that slices fix. They come last, where they join no others. */
  withFixed({ order }: Elimination, fixed: readonly number[]): Elimination {
    return eliminateInOrder(this.graph, [...order.filter((variable) => !fixed.includes(variable)), ...fixed]);
  }

  private get limits(): { tickLimit: number; widest: number } {
    return { tickLimit: this.allowance, widest: widestBag };
  }

  /** One of the bags, drawn by how many rows it has. */
  private costly(bags: readonly Bag[]): Bag {
    const weights = bags.map(({ rows, kept }) => Math.min(rows[0], 2 * denseShare * 2 ** kept.length) ** 0.7);
    let left = this.random() * weights.reduce((sum, weight) => sum + weight);
    return bags.find((_, index) => (left -= weights[index]) <= 0) ?? bags.at(-1)!;
  }

  private inOrder(order: readonly number[]): Elimination | undefined {
    const { shown } = this.problem;
    const graded = this.hasHidden ? order.toSorted((left, right) => shown[left] - shown[right]) : order;
    return this.charged(eliminateInOrder(this.graph, graded, widestBag));
  }

  private valid(found: Elimination): Elimination | undefined {
    const whole = this.charged(found);
    return whole && this.hasHidden ? this.inOrder(whole.order) : whole;
  }

  private charged(found: Elimination): Elimination | undefined {
    this.ticks += found.ticks + ticksPerVariable * this.graph.length;
    return found.isWhole && found.width <= widestBag ? found : undefined;
  }
}
